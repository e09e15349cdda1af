package evolve

import (
	"github.com/slimsat/slimsat/internal/engine/repair"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// newSolver returns a SAT solver that holds the hard clauses.
func (a *arena) newSolver() *sat.Solver {
	solver := repair.Load(a.formula)
	a.ticks += solver.Ticks()
	return solver
}

// solve runs the solver for about budget ticks. It moves to a model, or reports a refutation.
func (a *arena) solve(solver *sat.Solver, budget int64) wcnf.Status {
	before := solver.Ticks()
	status := solver.Solve(nil, budget)
	a.ticks += solver.Ticks() - before
	switch status {
	case wcnf.Satisfiable:
		a.moveToValues(solver.Model())
	case wcnf.Unsatisfiable:
		a.judge.RaiseBound(search.NoCost)
		a.finished = true
	}
	return status
}
