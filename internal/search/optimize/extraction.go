package optimize

import (
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// Extractor finds cores in one small instance after another, for their bound alone. It reuses its memory.
type Extractor struct {
	relaxation Relaxation
	cores      CoreGuided
	nobody     keeper // has no solution, so nothing is hardened
}

// Extract runs OLL on a solver that has a model, for about budget ticks, and lowers the terms' weights by what
// the cores have used. In every model, the terms cost at least the bound more than they do now.
// They must be over distinct variables. optimal says that no higher bound holds.
func (e *Extractor) Extract(solver *sat.Solver, terms []sat.Term, budget int64) (bound uint64, optimal bool) {
	s := &e.cores
	e.relaxation.oracle, e.relaxation.terms = solver, terms
	e.nobody.reset(nil, nil)
	s.reset(&e.relaxation, &e.nobody)
	s.effort = newEffort(solver.Ticks(), budget/8)
	s.adaptAtMostOnes()
	s.lowerStratum()
	_, more := s.repeat(budget, func(budget int64) bool {
		switch status := solver.Solve(s.assumptions, budget); {
		case status == wcnf.Unsatisfiable:
			s.process(s.minimized(solver.Core()))
		case status == wcnf.Satisfiable:
			return s.widen()
		}
		return true
	})
	for i := range terms {
		terms[i].Weight = s.goals[i].weight
	}
	return s.bound, !more
}
