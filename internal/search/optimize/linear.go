package optimize

import (
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Linear is solution-guided linear search: it asks for a model that is cheaper than the last,
// again and again. Its schedule says which costs count, and what follows when no model comes.
type Linear struct {
	*Relaxation
	schedule
	judge   search.Judge
	current wcnf.Assignment
	waited  int64 // ticks since the last model
}

type schedule interface {
	// demand returns the assumptions that make a model cheaper than the current one, or nil to give that up.
	demand(*Linear) []wcnf.Lit
	// advance follows a demand that was refuted or given up. It reports whether the search goes on.
	advance(*Linear) bool
}

func newLinear(r *Relaxation, judge search.Judge, s schedule) *Linear {
	return &Linear{Relaxation: r, schedule: s, judge: judge, current: make(wcnf.Assignment, r.formula.NumVars())}
}

// Run implements search.Search.
func (s *Linear) Run(budget int64) (int64, bool) { return s.repeat(budget, s.step) }

func (s *Linear) step(budget int64) bool {
	status, before := wcnf.Unsatisfiable, s.oracle.Ticks()
	if assumptions := s.demand(s); assumptions != nil {
		s.guide(s.current)
		status = s.oracle.Solve(assumptions, budget)
	}
	switch status {
	case wcnf.Unknown:
		s.waited += s.oracle.Ticks() - before
		return true
	case wcnf.Satisfiable:
		copy(s.current, s.model())
		s.judge.Absorb(s.current)
	}
	s.waited = 0
	return status == wcnf.Satisfiable || s.advance(s)
}

// wholeCost is the schedule that limits the true cost, and so ends in a proof.
type wholeCost struct {
	guard   []wcnf.Lit
	ceiling ceiling
	// target is the cost that models must get under.
	target uint64
	// sidestep lets the first model merely equal the best.
	sidestep bool

	// After boost, the objective that a core-guided search has reformulated is limited too.
	boosted ceiling
	floor   uint64
}

// NewLinear returns linear search on the true cost. It leaves the oracle's models as they are, so others can share it.
func NewLinear(env *search.Env) *Linear {
	r := &sharedWhole(env).Relaxation
	return newLinear(r, env, newWholeCost(r, costSlot))
}

func newWholeCost(r *Relaxation, slot int) *wholeCost {
	guard := r.oracle.NewVar().Pos()
	return &wholeCost{guard: []wcnf.Lit{guard}, target: search.NoCost, floor: r.constant, ceiling: newCeiling(r.oracle, slot, guard, r.terms)}
}

// boost builds on the cores found so far (core-boosted linear search; Berg, Demirović and Stuckey, 2019).
func (w *wholeCost) boost(cores *CoreGuided) {
	cores.relax()
	var terms []sat.Term
	for _, g := range cores.goals {
		if g.weight > 0 {
			terms = append(terms, sat.Term{Lit: g.lit.Not(), Weight: g.weight})
			cores.oracle.Prefer(g.lit)
		}
	}
	w.boosted, w.floor = newCeiling(cores.oracle, reformulatedSlot, w.guard[0], terms), cores.bound
	w.target = search.NoCost // the new ceiling has no limit yet
}

func (w *wholeCost) demand(s *Linear) []wcnf.Lit {
	cost := s.judge.CopyBest(s.current)
	if cost != search.NoCost && w.sidestep {
		cost++
	}
	if w.sidestep = false; cost <= w.floor {
		w.target = w.floor
		return nil
	}
	if cost < w.target {
		w.target = cost
		if w.ceiling(cost - 1 - s.constant); w.boosted != nil {
			w.boosted(cost - 1 - w.floor)
		}
	}
	return w.guard
}

func (w *wholeCost) advance(s *Linear) bool {
	s.judge.RaiseBound(w.target)
	return false
}
