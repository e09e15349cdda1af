package slim

import (
	"context"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// A search reports to the window's incumbent after this many passes over it, and at least this often.
const passesPerTurn, leastTurns = 8, 4

// window is a backend that runs a search on the local instance.
type window struct {
	env       *search.Env
	create    windowSearch
	shrinking *shrinking
}

func (b *window) Solve(ctx context.Context, p backends.Problem) (backends.Answer, error) {
	reduction := b.shrinking.reduce(ctx, p)
	sub, values := b.env.Sub(reduction.Formula), reduction.Project(p.Hint)
	var spent int64
	if sub.Offer(values) && !sub.Done() {
		s, budget := b.create(sub, p.Work), min(p.Work/leastTurns, passesPerTurn*int64(search.Size(sub.Formula)))
		for more := s != nil; more && spent < p.Work && !sub.Done(); {
			var turn int64
			turn, more = s.Run(budget + 1)
			spent += turn
		}
	}
	sub.CopyBest(values)
	work := max(reduction.Work, int64(4*p.Formula.NumLits())) + spent + sub.Overhead
	return backends.Answer{Status: wcnf.Satisfiable, Model: reduction.Lift(values), Work: work}, nil
}

func (*window) Close() error { return nil }

const (
	// Preprocessing a window has a budget of this many passes, of which it uses few. It is tried if the search has this many.
	shrinkPasses, leastSearchPasses = 160, 70
	// It pays if it leaves at most this part of the literals.
	shrunk = 0.7
)

// shrinking preprocesses windows for as long as that pays, and tries again ever more rarely where it does not.
// The budget for the whole formula does not go far on a large one, while a window is in the cache.
type shrinking struct{ pause, wait int }

func (s *shrinking) reduce(ctx context.Context, p backends.Problem) *simplify.Reduction {
	size := int64(search.Size(p.Formula))
	if p.Work < leastSearchPasses*size {
		return simplify.Normalize(p.Formula)
	}
	if s.wait > 0 {
		s.wait--
		return simplify.Normalize(p.Formula)
	}
	// These keep each variable's role, so the searches and the hint stay as good as they were.
	const kept = simplify.Units | simplify.Dominance | simplify.Subsumption
	reduction := simplify.Preprocess(ctx, p.Formula, simplify.Options{Budget: shrinkPasses * size, Skip: ^kept})
	if s.pause = 2*s.pause + 4; float64(search.Size(reduction.Formula)) <= shrunk*float64(size) {
		s.pause = 0
	}
	s.wait = s.pause
	return reduction
}
