package reformulate

import (
	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// encoding is a formula's sums as clauses, in the normal form that searches need.
type encoding struct {
	*encode.Encoding
	normal *simplify.Reduction
}

// encoded runs a search that knows only clauses on an encoding. The two trade their best solutions.
type encoded struct {
	search.Search
	encoding
	env, sub    *search.Env
	outer, best wcnf.Assignment
}

// OnEncoding returns the search that create makes for the encoding of env's sums, or nil if it makes none.
func OnEncoding(env *search.Env, create func(*search.Env) search.Search) search.Search {
	e := search.Common(env, "encoding", func() encoding {
		e, err := encode.Clauses(env.Formula)
		if err != nil {
			panic(err)
		}
		env.Overhead += int64(8 * e.Formula.NumLits())
		return encoding{e, simplify.Normalize(e.Formula)}
	})
	if e.normal.Unsatisfiable {
		env.RaiseBound(search.NoCost)
		return nil
	}
	s := &encoded{encoding: e, env: env, sub: env.Sub(e.normal.Formula)}
	s.outer, s.best = make(wcnf.Assignment, env.Formula.NumVars()), make(wcnf.Assignment, e.normal.Formula.NumVars())
	s.pull()
	if s.Search = create(s.sub); s.Search == nil {
		return nil
	}
	return s
}

func (s *encoded) pull() {
	if s.env.Cost() < shift(s.sub.Cost(), s.normal.Offset, 0) {
		s.env.CopyBest(s.outer)
		s.sub.Offer(s.normal.Project(s.Extend(s.outer)))
		s.env.Overhead += int64(2 * s.Formula.NumLits())
	}
}

// Run implements search.Search.
func (s *encoded) Run(budget int64) (spent int64, more bool) {
	s.pull()
	spent, more = s.Search.Run(budget)
	if shift(s.sub.Cost(), s.normal.Offset, 0) < s.env.Cost() {
		s.sub.CopyBest(s.best)
		s.env.Absorb(s.normal.Lift(s.best)[:len(s.outer)])
	}
	s.env.RaiseBound(shift(s.sub.Bound, s.normal.Offset, 0))
	spent, s.sub.Overhead = spent+s.sub.Overhead, 0
	return spent, more
}
