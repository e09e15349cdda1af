package slim

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/bandit"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/reformulate"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

// lesson is what SLIM has learnt of its plans. It holds nothing of the formula, so that it can outlive it.
type lesson struct {
	plans            []plan
	byPlan, byMethod bandit.Bandit
	numMethods       int
	seconds          float64
	nextBudget       int64
}

// Lesson implements search.Learner.
func (s *improver) Lesson() any {
	ps := s.plans
	l := &lesson{byPlan: ps.byPlan, byMethod: ps.byMethod, numMethods: len(ps.methods), seconds: ps.seconds, nextBudget: ps.nextBudget}
	for _, p := range ps.all {
		l.plans = append(l.plans, plan{name: p.name, budget: p.budget, sizes: p.sizes})
	}
	return l
}

// Learn implements search.Learner.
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

// carry keeps the recovered model through a change, and the windows' progress.
func carry(from *search.Env) session.Carried {
	sweep, descent := carrySweep(from), carryDescent(from)
	return session.Carried{Begin: reformulate.Carry(from), Resume: func(to *search.Env) {
		sweep(to)
		descent(to)
	}}
}

// carrySweep keeps the windows from starting over. A second visit to one gains far less than the first.
func carrySweep(from *search.Env) (restore func(to *search.Env)) {
	swept := make([]bool, from.Input.NumVars())
	for _, v := range commonSweep(from).Reached() {
		if origin := from.Reduction.Origin(v); int(origin) < len(swept) {
			swept[origin] = true
		}
	}
	return func(to *search.Env) {
		commonSweep(to).Resume(to.Formula.NumVars(), func(v wcnf.Var) bool {
			origin := to.Reduction.Origin(v)
			return int(origin) < len(swept) && swept[origin]
		})
	}
}

// carryDescent keeps a descent by small windows on its course, and at the length of visit that it has come to.
func carryDescent(from *search.Env) (restore func(to *search.Env)) {
	if !from.Holds(sweepsName) || search.Shared(from, sweepsName, newSweeps).isHampered() {
		return func(*search.Env) {}
	}
	former := search.Shared(from, sweepsName, newSweeps)
	visits, lesson := former.visits, former.long.(search.Learner).Lesson()
	return func(to *search.Env) {
		s := newSweeps(to)
		if s.long == nil { // the formula has become too small for windows
			return
		}
		s.visits = visits
		s.long.(search.Learner).Learn(lesson)
		search.Shared(to, sweepsName, func(*search.Env) *sweeps { return s })
		search.Common(to, courseName, func() course { return bySmallWindows })
	}
}
