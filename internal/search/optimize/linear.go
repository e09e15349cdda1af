package optimize

import (
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Linear is solution-guided linear search: it asks for a model cheaper than the
// best, again and again, until there is none.
type Linear struct {
	*Relaxation
	judge   search.Judge
	guard   []wcnf.Lit
	ceiling ceiling
	best    wcnf.Assignment
	// target is the cost that models must get under.
	target uint64
	// sidestep lets the first model merely equal the best.
	sidestep bool

	// After boost, the objective that a core-guided search has reformulated is limited too.
	boosted ceiling
	floor   uint64
}

// NewLinear returns the search. It leaves the oracle's models as they are, so others can share it.
func NewLinear(env *search.Env) *Linear { return newLinear(&sharedWhole(env).Relaxation, env) }

func newLinear(r *Relaxation, judge search.Judge) *Linear {
	guard := r.oracle.NewVar().Pos()
	return &Linear{
		Relaxation: r, judge: judge, guard: []wcnf.Lit{guard}, target: search.NoCost, floor: r.constant,
		ceiling: newCeiling(r.oracle, costSlot, guard, r.terms), best: make(wcnf.Assignment, r.formula.NumVars()),
	}
}

// boost builds on the cores found so far (core-boosted linear search; Berg, Demirović and Stuckey, 2019).
func (s *Linear) boost(cores *CoreGuided) {
	cores.relax()
	var terms []sat.Term
	for _, g := range cores.goals {
		if g.weight > 0 {
			terms = append(terms, sat.Term{Lit: g.lit.Not(), Weight: g.weight})
			s.oracle.Prefer(g.lit)
		}
	}
	s.boosted, s.floor = newCeiling(s.oracle, reformulatedSlot, s.guard[0], terms), cores.bound
}

// Run implements search.Search.
func (s *Linear) Run(budget int64) (int64, bool) {
	start, more := s.oracle.Ticks(), true
	for more && s.oracle.Ticks()-start < budget {
		more = s.step(budget - (s.oracle.Ticks() - start))
	}
	return s.oracle.Ticks() - start, more
}

func (s *Linear) step(budget int64) bool {
	cost := s.judge.CopyBest(s.best)
	s.guide(s.best)
	if cost != search.NoCost && s.sidestep {
		cost++
	}
	s.sidestep = false
	if cost <= s.floor {
		s.judge.RaiseBound(s.floor)
		return false
	}
	if cost < s.target {
		s.target = cost
		s.ceiling(cost - 1 - s.constant)
		if s.boosted != nil {
			s.boosted(cost - 1 - s.floor)
		}
	}
	switch s.oracle.Solve(s.guard, budget) {
	case wcnf.Satisfiable:
		s.judge.Absorb(s.model())
	case wcnf.Unsatisfiable:
		s.judge.RaiseBound(s.target)
		return false
	}
	return true
}
