package slim

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/bandit"
)

// lesson is what SLIM has learnt of its plans. It holds nothing of the formula, so that it can outlive it.
type lesson struct {
	plans            []plan
	byPlan, byMethod bandit.Bandit
	numMethods       int
	seconds          float64
	nextBudget       int64
}

// Lesson implements session.Learner.
func (s *improver) Lesson() any {
	ps := s.plans
	l := &lesson{byPlan: ps.byPlan, byMethod: ps.byMethod, numMethods: len(ps.methods), seconds: ps.seconds, nextBudget: ps.nextBudget}
	for _, p := range ps.all {
		l.plans = append(l.plans, plan{name: p.name, budget: p.budget, sizes: p.sizes})
	}
	return l
}

// Learn implements session.Learner.
func (s *improver) Learn(from any) {
	ps, l := s.plans, from.(*lesson)
	for ps.seconds = l.seconds; ps.nextBudget < l.nextBudget; {
		ps.openTier()
	}
	former := func(i int) int {
		return slices.IndexFunc(l.plans, func(p plan) bool { return p.name == ps.all[i].name && p.budget == ps.all[i].budget })
	}
	for i, p := range ps.all {
		if j := former(i); j >= 0 {
			p.sizes = l.plans[j].sizes
		}
	}
	if ps.byPlan.Inherit(&l.byPlan, former); l.numMethods == len(ps.methods) {
		ps.byMethod.Inherit(&l.byMethod, func(i int) int { return i })
	}
}
