// Package start finds a first solution with the SAT solver.
package start

import (
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/wcnf"
)

// SAT solves the hard clauses as a plain SAT problem. Ignoring the cost lets it eliminate
// any variable. CDCL and a random walk take turns, and now and then trade assignments.
type SAT struct {
	judge     search.Judge
	params    params.SAT
	reduction *simplify.Reduction
	solver    *sat.Solver
	walker    *walk.ProbSAT
	phases    wcnf.Assignment
	turns     int
	charged   int64
}

// NewSAT simplifies the hard clauses of f.
func NewSAT(env *search.Env) *SAT {
	p := env.Params.SAT
	reduction := simplify.Preprocess(env.Context, simplify.HardPart(env.Formula), simplify.Options{Budget: p.Budget, Growth: p.Growth})
	s := &SAT{judge: env, params: p, reduction: reduction, solver: sat.New()}
	if !reduction.Unsatisfiable {
		s.solver.LoadHard(reduction.Formula)
		s.phases = make(wcnf.Assignment, reduction.Formula.NumVars())
		if reduction.Formula.NumSums() == 0 { // the walk knows only clauses
			s.walker = walk.NewProbSAT(reduction.Formula, s.phases, env.Rand)
		}
	}
	return s
}

// Run implements search.Search.
func (s *SAT) Run(budget int64) (spent int64, more bool) {
	if s.reduction.Unsatisfiable {
		s.judge.RaiseBound(search.NoCost)
		return s.reduction.Work, false
	}
	status, model := s.turn(budget)
	report(s.judge, status, func() wcnf.Assignment { return s.reduction.Lift(model) })
	total := s.reduction.Work + s.solver.Ticks()
	if s.walker != nil {
		total += s.walker.Ticks()
	}
	spent, s.charged = total-s.charged, total
	return spent, status == wcnf.Unknown
}

func (s *SAT) turn(budget int64) (wcnf.Status, wcnf.Assignment) {
	if s.walker == nil {
		return s.solver.Solve(nil, budget), s.solver.Model()
	}
	s.turns++
	walking := budget / int64(min(8+s.turns/8, 64)) // a walk that does not come close loses its share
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
		s.walker.Walk(budget / 8)
		for v, value := range s.walker.Values() {
			s.solver.Suggest(wcnf.Var(v).Lit(value))
		}
	}
	return s.solver.Solve(nil, budget-walking), s.solver.Model()
}

// walkerLeads reports whether the walk is close to a model while the solver learns little.
func (s *SAT) walkerLeads() bool {
	f := s.reduction.Formula
	return float64(s.walker.NumFalsified()) <= s.params.Nearly*float64(f.NumClauses()) && s.solver.Glue() > s.params.MaxGlue
}
