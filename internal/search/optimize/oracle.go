// Package optimize holds the MaxSAT searches that run on a SAT oracle.
package optimize

import "github.com/slimsat/slimsat/wcnf"

// Oracle is an incremental SAT solver.
type Oracle interface {
	// NewVar returns the next unused variable, counting from 0.
	NewVar() wcnf.Var
	// AddClause adds a clause for good. It does not keep the slice.
	AddClause(lits ...wcnf.Lit)
	// Solve looks for a model in which the assumptions hold, for about budget ticks.
	// It returns Satisfiable, Unsatisfiable or Unknown.
	Solve(assumptions []wcnf.Lit, budget int64) wcnf.Status
	// Model returns a value for every variable, after Satisfiable.
	Model() wcnf.Assignment
	// Core returns assumptions that cannot all hold, after Unsatisfiable.
	Core() []wcnf.Lit
	// Prefer asks that decisions on l's variable make l true. It may be ignored.
	Prefer(l wcnf.Lit)
	// Ticks returns the work done so far. Every call to Solve adds to it.
	Ticks() int64
}

// repeat calls step until the budget is spent or step returns false.
func (r *Relaxation) repeat(budget int64, step func(budget int64) bool) (spent int64, more bool) {
	start := r.oracle.Ticks()
	for more = true; more && spent < budget; spent = r.oracle.Ticks() - start {
		more = step(budget - spent)
	}
	return spent, more
}
