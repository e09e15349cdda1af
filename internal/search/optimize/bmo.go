package optimize

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// counterShare is how many clauses a level's counter may take, per literal of the formula.
const counterShare = 2

// BMO is Boolean multilevel optimisation (Argelich, Lynce and Marques-Silva, 2009). It
// falsifies as few as it can of the heaviest soft clauses, holds that count, and goes on
// to the next weight. A counter per weight propagates far more than a bound on the sum.
type BMO struct {
	*Whole
	current wcnf.Assignment
	lighter []sat.Term // the levels to come
	level   []sat.Term
	counter *encode.Totalizer
	held    []wcnf.Lit // keeps the heavier levels at their counts
	waited  int64
}

// HasLevels reports whether f has several distinct weights, but few enough for BMO.
func HasLevels(f *wcnf.Formula, maxLevels int) bool {
	weights := map[uint64]bool{}
	for c := 0; c < f.NumClauses() && len(weights) <= maxLevels; c++ {
		if !f.IsHard(c) {
			weights[f.Weight(c)] = true
		}
	}
	return len(weights) > 1 && len(weights) <= maxLevels
}

// NewBMO returns the search, which needs a solution to start from.
// It has a solver to itself, since its counters would slow down other searches.
func NewBMO(env *search.Env) *BMO {
	w := NewWhole(env)
	s := &BMO{Whole: w, current: make(wcnf.Assignment, w.formula.NumVars()), lighter: w.terms}
	w.solver.SetMode(sat.Stable)
	s.follow(s.current)
	return s
}

// Run implements search.Search.
func (s *BMO) Run(budget int64) (int64, bool) { return s.repeat(budget, s.step) }

func (s *BMO) step(budget int64) bool {
	if s.level == nil {
		return s.nextLevel()
	}
	count := int(s.price(s.current, s.level) / s.level[0].Weight)
	if count*len(s.level) > counterShare*s.formula.NumLits() {
		return false
	}
	if count == 0 || s.waited > s.env.Params.Linear.BMOPatience {
		s.hold(count)
		return true
	}
	s.guide(s.current)
	before := s.solver.Ticks()
	switch s.solver.Solve(append(s.held, s.counter.AtLeast(s.solver, count).Not()), budget) {
	case wcnf.Satisfiable:
		copy(s.current, s.model())
		s.env.Absorb(s.current)
		s.waited = 0
	case wcnf.Unsatisfiable:
		s.hold(count)
	default:
		s.waited += s.solver.Ticks() - before
	}
	return true
}

// nextLevel takes on the heaviest remaining terms, and reports whether there were any.
func (s *BMO) nextLevel() bool {
	if len(s.lighter) == 0 {
		return false
	}
	var lits []wcnf.Lit
	for len(lits) < len(s.lighter) && s.lighter[len(lits)].Weight == s.lighter[0].Weight {
		lits = append(lits, s.lighter[len(lits)].Lit)
	}
	slices.Sort(lits) // so that the counter's branches group related terms
	s.level, s.lighter, s.counter, s.waited = s.lighter[:len(lits)], s.lighter[len(lits):], encode.NewTotalizer(lits), 0
	return true
}

// hold ends the level.
func (s *BMO) hold(count int) {
	if count < len(s.level) {
		s.held = append(s.held, s.counter.AtLeast(s.solver, count+1).Not())
	}
	s.level = nil
}
