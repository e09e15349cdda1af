// Package repair turns a partial or infeasible assignment into a solution close to it.
package repair

import (
	"context"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// maxCores bounds the calls with assumptions, each of which costs a pass over the formula.
const maxCores = 30

// Nearest returns a solution of f that keeps the given values where it can, or nil
// if it finds none within about budget ticks. It also returns the ticks spent.
func Nearest(ctx context.Context, f *wcnf.Formula, values wcnf.Assignment, given []bool, budget int64) (wcnf.Assignment, int64) {
	s := Load(f)
	s.Interrupt(ctx.Done())
	var kept []wcnf.Lit
	for v := range wcnf.Var(f.NumVars()) {
		if given[v] {
			kept = append(kept, values.Lit(v))
			s.Suggest(values.Lit(v))
		}
	}
	// Insist on the given values, less those that are shown to clash. If that
	// takes too long, they remain only as the first choice of each decision.
	status := wcnf.Unsatisfiable
	for cores := 0; status == wcnf.Unsatisfiable && cores < maxCores && s.Ticks() < budget/2; cores++ {
		if status = s.Solve(kept, budget/2-s.Ticks()); status == wcnf.Unsatisfiable {
			kept = without(kept, s.Core())
		}
	}
	if status != wcnf.Satisfiable {
		for _, l := range kept {
			s.Suggest(l)
		}
		status = s.Solve(nil, max(1, budget-s.Ticks()))
	}
	if status != wcnf.Satisfiable {
		return nil, s.Ticks()
	}
	return append(wcnf.Assignment{}, s.Model()[:f.NumVars()]...), s.Ticks()
}

// Load returns a solver for the hard clauses and sums that leans towards the soft units.
func Load(f *wcnf.Formula) *sat.Solver {
	s := sat.New()
	s.LoadHard(f)
	for c := range f.NumClauses() {
		if clause := f.Clause(c); !f.IsHard(c) && len(clause) == 1 {
			s.Suggest(clause[0])
		}
	}
	return s
}

func without(lits, unwanted []wcnf.Lit) []wcnf.Lit {
	unwanted = slices.Sorted(slices.Values(unwanted))
	return slices.DeleteFunc(lits, func(l wcnf.Lit) bool {
		_, found := slices.BinarySearch(unwanted, l)
		return found
	})
}
