// Package start finds a first solution with the SAT solver.
package start

import (
	"context"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	eliminationBudget = 2 * search.TicksPerSecond
	// eliminationGrowth is how many clauses eliminating a variable may add.
	eliminationGrowth = 8
	// A walk is promising while it falsifies at most this part of the clauses.
	promisingPart = 0.01
	// CDCL seldom gets anywhere with learnt clauses of a higher mean glue.
	hopelessGlue = 25
)

// SAT solves the hard clauses as a plain SAT problem. Ignoring the cost lets it eliminate
// any variable. CDCL and a random walk take turns, and now and then trade assignments.
type SAT struct {
	judge     search.Judge
	rng       *rand.Rand
	reduction *simplify.Reduction
	solver    *sat.Solver
	walker    *walk.ProbSAT
	phases    wcnf.Assignment
	turns     int
	charged   int64
}

// NewSAT simplifies the hard clauses of f.
func NewSAT(ctx context.Context, f *wcnf.Formula, judge search.Judge, rng *rand.Rand) *SAT {
	reduction := simplify.Preprocess(ctx, hardClauses(f), simplify.Options{Budget: eliminationBudget, Growth: eliminationGrowth})
	s := &SAT{judge: judge, rng: rng, reduction: reduction, solver: sat.New()}
	if !reduction.Unsatisfiable {
		s.solver.LoadHard(reduction.Formula)
		s.phases = make(wcnf.Assignment, reduction.Formula.NumVars())
		s.walker = walk.NewProbSAT(reduction.Formula, s.phases, rng)
	}
	return s
}

func hardClauses(f *wcnf.Formula) *wcnf.Formula {
	var b wcnf.Builder
	b.Declare(f.NumVars())
	b.Grow(f.NumHard(), f.NumLits())
	for c := range f.NumClauses() {
		if f.IsHard(c) {
			b.Add(wcnf.Hard, f.Clause(c)...)
		}
	}
	hard, _ := b.Build() // part of a valid formula is valid
	return hard
}

// Run implements search.Search.
func (s *SAT) Run(budget int64) (spent int64, more bool) {
	if s.reduction.Unsatisfiable {
		s.judge.RaiseBound(search.NoCost)
		return s.reduction.Work, false
	}
	status, model := s.turn(budget)
	report(s.judge, status, func() wcnf.Assignment { return s.reduction.Lift(model) })
	total := s.reduction.Work + s.solver.Ticks() + s.walker.Ticks()
	spent, s.charged = total-s.charged, total
	return spent, status == wcnf.Unknown
}

func (s *SAT) turn(budget int64) (wcnf.Status, wcnf.Assignment) {
	s.turns++
	walking := budget / 8
	if s.walkerLeads() {
		walking = budget * 3 / 4
	}
	if s.walker.Walk(walking) {
		return wcnf.Satisfiable, s.walker.Values()
	}
	// At doubling intervals, the solver lets the walk polish its phases.
	if s.turns&(s.turns-1) == 0 && !s.walkerLeads() {
		s.solver.CopyPhases(s.phases)
		s.walker.Restart(s.phases)
		s.walker.Walk(walking)
		for v, value := range s.walker.Values() {
			s.solver.Suggest(wcnf.Var(v).Lit(value))
		}
	}
	return s.solver.Solve(nil, budget-walking), s.solver.Model()
}

// walkerLeads reports whether the walk is close to a model while the solver learns little.
func (s *SAT) walkerLeads() bool {
	f := s.reduction.Formula
	return float64(s.walker.NumFalsified()) <= promisingPart*float64(f.NumClauses()) && s.solver.Glue() > hopelessGlue
}
