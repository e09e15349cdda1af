package optimize

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Resolution is linear search at varying resolution. It minimises the heaviest soft
// clauses alone, and admits the next level of weights when that is done or stalls.
// Giving up light clauses for a while lets it leave solutions that trap the others.
type Resolution struct {
	*Whole
	current wcnf.Assignment
	sorted  []sat.Term
	level   []sat.Term // the heaviest terms, being minimised
	guard   []wcnf.Lit
	ceiling ceiling

	patience, waited int64
}

// NewResolution returns the search, which needs a solution to start from.
func NewResolution(env *search.Env) *Resolution {
	w := sharedWhole(env)
	sorted := w.heaviestFirst(slices.Clone(w.terms))
	return &Resolution{
		Whole: w, sorted: sorted, level: sorted, patience: env.Params.Linear.Patience / 2,
		current: make(wcnf.Assignment, w.formula.NumVars()),
	}
}

// Run implements search.Search.
func (s *Resolution) Run(budget int64) (int64, bool) {
	if len(s.sorted) == 0 || s.sorted[len(s.sorted)-1].Weight > s.sorted[0].Weight/2 {
		return 0, false // one level is plain linear search
	}
	return s.repeat(budget, s.step)
}

func (s *Resolution) step(budget int64) bool {
	cost := s.price(s.current, s.level)
	if s.guard == nil || cost == 0 || s.waited > s.patience {
		s.refine()
		return true
	}
	s.ceiling(cost - 1)
	s.guide(s.current)
	before := s.solver.Ticks()
	switch s.solver.Solve(s.guard, budget) {
	case wcnf.Satisfiable:
		copy(s.current, s.model())
		s.env.Absorb(s.current)
		s.waited = 0
	case wcnf.Unsatisfiable:
		s.refine()
	default:
		s.waited += s.solver.Ticks() - before
	}
	return true
}

// refine admits the terms down to half the next weight. After the last level it
// starts again from the best solution, with more patience.
func (s *Resolution) refine() {
	if len(s.level) == len(s.sorted) {
		s.follow(s.current)
		s.level, s.patience = nil, min(2*s.patience, 64*s.env.Params.Linear.Patience)
	}
	size := len(s.level)
	for lightest := s.sorted[size].Weight/2 + 1; size < len(s.sorted) && s.sorted[size].Weight >= lightest; {
		size++
	}
	if s.guard != nil {
		s.solver.AddClause(s.guard[0].Not())
	}
	s.level, s.guard, s.waited = s.sorted[:size], []wcnf.Lit{s.solver.NewVar().Pos()}, 0
	s.ceiling = newCeiling(s.solver, resolutionSlot, s.guard[0], s.level)
}
