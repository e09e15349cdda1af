package slim

import (
	"slices"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// components is SLIM on the formula's independent parts, one at a time and smallest first.
// A part that is solved is done for good, and its cost adds to the lower bound.
type components struct {
	*improver
	backend    backends.Backend
	open, hard [][]wcnf.Var // those that budget has yet to try, and those it did not solve
	budget     int64
	proved     uint64
}

// newComponents returns nil if one part is most of the formula. The other searches then do as well.
func newComponents(env *search.Env) search.Search {
	labels, count := simplify.Components(env.Formula)
	parts := make([][]wcnf.Var, count)
	for v, label := range labels {
		if parts[label] = append(parts[label], wcnf.Var(v)); len(parts[label]) > len(labels)*3/4 {
			return nil
		}
	}
	slices.SortStableFunc(parts, func(a, b []wcnf.Var) int { return len(a) - len(b) })
	return &components{improver: newImprover(env, new(plans)), backend: backends.Builtin(), open: parts, budget: env.Params.SLIM.Budget}
}

// Run implements search.Search.
func (s *components) Run(budget int64) (spent int64, more bool) {
	for ; spent < budget && len(s.open) > 0 && !s.Done(); s.open = s.open[1:] {
		spent += s.catchUp() + s.attempt(s.open[0])
	}
	s.RaiseBound(s.proved)
	if len(s.open) == 0 {
		s.open, s.hard, s.budget = s.hard, nil, s.budget*s.Params.SLIM.TierFactor
	}
	return spent, len(s.open) > 0 && s.budget <= s.Params.Components.MaxBudget
}

func (s *components) attempt(part []wcnf.Var) (work int64) {
	work = -s.region.Work()
	for _, v := range part {
		s.region.Free(v)
	}
	local := s.region.Extract()
	s.region.Clear()
	settled := s.costOf(part) - local.Cost // by unit propagation
	answer := s.solve(local, s.backend, s.budget)
	s.merge(local, answer.Model, true)
	if cost, err := local.Formula.Cost(answer.Model); err == nil && answer.Status == wcnf.Optimal {
		s.proved += cost + settled
	} else {
		s.hard = append(s.hard, part)
	}
	return work + s.region.Work() + answer.Work
}

// costOf returns what the current solution pays in a part.
func (s *components) costOf(part []wcnf.Var) (cost uint64) {
	for _, v := range part {
		for _, c := range s.Formula.Occurrences().OfVar(v) {
			if s.solution.TrueCount(c) == 0 && s.Formula.Clause(int(c))[0].Var() == v {
				cost += s.Formula.Weight(int(c))
			}
		}
	}
	return cost
}
