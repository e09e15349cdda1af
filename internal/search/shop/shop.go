// Package shop descends on a schedule in the order encoding, such as a job shop with due dates. It places whole
// operations, where a search on the clauses would have to flip every rung on the way: by beam search if the
// schedule has plain machines, and else by ruin and recreate (Schrimpf et al., 2000).
package shop

import (
	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/repair"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Reading the model takes about this many passes over the formula. Mending what a schedule breaks may take so many.
const setupPasses, repairPasses = 10, 20

// shop is a schedule in its environment.
type shop struct {
	*schedule
	env      *search.Env
	rng      random.Source
	solution wcnf.Assignment // of the input
}

// Open returns the search, or nil unless the input is such a schedule. It reads the input, since preprocessing blurs it.
func Open(env *search.Env) search.Search {
	s := newShop(env)
	if s == nil {
		return nil
	}
	if l := newTimeline(s.model); l != nil {
		return newWidening(s, l)
	}
	if env.Helper { // it would only repeat the first thread
		return nil
	}
	return newAnnealing(s)
}

func newShop(env *search.Env) *shop {
	m := newModel(env.Input)
	if env.Overhead += int64(env.Input.NumClauses()); m == nil {
		return nil
	}
	env.Overhead += int64(setupPasses * env.Input.NumLits())
	s := &shop{schedule: newSchedule(m), env: env, rng: random.From(env.Rand)}
	s.pull()
	return s
}

// pull moves to the best solution.
func (s *shop) pull() {
	best := make(wcnf.Assignment, s.env.Formula.NumVars())
	s.env.CopyBest(best)
	s.solution = s.env.Reduction.Lift(best)
	s.read(s.solution)
}

// offer hands the schedule to the judge. It first mends the clauses that the model leaves out.
func (s *shop) offer() {
	s.write(s.solution)
	values := s.env.Reduction.Project(s.solution)
	if s.strays > 0 {
		mended, ticks := repair.Locally(s.env.Context, s.env.Formula, values, repairPasses*int64(s.f.NumLits()))
		if s.env.Overhead += ticks; mended != nil {
			values = mended
		}
	}
	s.env.Absorb(values)
}
