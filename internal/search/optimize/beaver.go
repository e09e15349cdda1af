package optimize

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Beaver is Mrs Beaver (Nadel, 2018). Each pass takes the soft clauses in a new order,
// heaviest first, and keeps every one that can hold together with those kept before.
type Beaver struct {
	*Whole
	current wcnf.Assignment
	waiting []sat.Term
	kept    []wcnf.Lit
	paid    uint64
}

// NewBeaver returns the search, which needs a solution to start from.
func NewBeaver(env *search.Env) *Beaver {
	w := sharedWhole(env)
	return &Beaver{Whole: w, current: make(wcnf.Assignment, w.formula.NumVars())}
}

// Run implements search.Search.
func (s *Beaver) Run(budget int64) (int64, bool) { return s.repeat(budget, s.step) }

func (s *Beaver) step(int64) bool {
	for len(s.waiting) > 0 && !s.pays(s.current, s.waiting[0]) {
		s.kept, s.waiting = append(s.kept, s.waiting[0].Lit.Not()), s.waiting[1:]
	}
	if len(s.waiting) == 0 || s.paid >= s.env.Cost() {
		s.follow(s.current)
		s.waiting, s.kept, s.paid = s.heaviestFirst(slices.Clone(s.terms)), s.kept[:0], s.constant
		return len(s.waiting) > 0
	}
	term := s.waiting[0]
	s.kept, s.waiting = append(s.kept, term.Lit.Not()), s.waiting[1:]
	s.guide(s.current)
	s.solver.Charge(len(s.current) / 2)
	if s.solver.SolveLimited(s.kept, s.env.Params.Polosat.Budget, s.env.Params.Polosat.Conflicts) == wcnf.Satisfiable {
		copy(s.current, s.model())
		s.env.Absorb(s.current)
	} else {
		s.kept[len(s.kept)-1] = term.Lit
		s.paid += term.Weight
	}
	return true
}
