package neighborhood

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Local is the instance that remains when the variables outside a region are fixed.
// For each of its solutions, the cost plus Constant is the cost of the lifted solution.
type Local struct {
	Formula *wcnf.Formula
	// Hint is the current solution, restricted to the local variables.
	Hint wcnf.Assignment
	// Cost is the hint's cost, and Constant that of the clauses and sums which no local variable can satisfy.
	Cost, Constant uint64
	// Vars holds the global variable behind each local one.
	Vars []wcnf.Var

	number  []wcnf.Var // the inverse of Vars
	builder wcnf.Builder
	clause  []wcnf.Lit
	units   []wcnf.Var
}

// Extract builds the region's local instance: it drops satisfied clauses, removes false
// literals, moves the fixed terms of sums into their bounds, propagates units and renumbers.
// The result is valid until the next call.
// Free no more variables before the region is cleared.
func (r *Region) Extract() *Local {
	r.cutSums()
	r.propagate()
	local := &r.local
	local.Vars, local.Hint, local.Cost = local.Vars[:0], local.Hint[:0], 0
	for _, v := range r.vars {
		if r.free[v] {
			local.Vars = append(local.Vars, v)
		}
	}
	slices.Sort(local.Vars) // the order of variables says much about their roles
	for i, v := range local.Vars {
		local.number[v], local.Hint = wcnf.Var(i), append(local.Hint, r.solution.Values()[v])
	}

	local.builder.Reset()
	local.builder.Declare(len(local.Vars))
	for _, c := range r.open {
		if r.isOpen(c) {
			r.restrict(c)
		}
	}
	for i := range r.cuts.all {
		r.restrictSum(&r.cuts.all[i])
	}
	local.Formula, _ = local.builder.Build() // part of a valid formula is valid
	local.Constant = r.solution.Cost() - local.Cost
	r.work += int64(8 * len(local.Vars))
	return local
}

// restrict adds the free literals of an open clause to the local instance.
func (r *Region) restrict(c uint32) {
	local, lits := &r.local, r.formula.Clause(int(c))
	clause := local.clause[:0]
	for _, l := range lits {
		if r.free[l.Var()] {
			clause = append(clause, local.number[l.Var()].Lit(l.IsPos()))
		}
	}
	local.clause = clause
	r.work += int64(4 + len(lits))
	if len(clause) == 0 {
		return
	}
	local.builder.Add(r.weight(c), clause...)
	if r.solution.TrueCount(c) == 0 {
		local.Cost += r.formula.Weight(int(c))
	}
}

// propagate is unit propagation. The solution satisfies the local instance, so
// whatever is implied has its current value: propagating is fixing it again.
func (r *Region) propagate() {
	for _, c := range r.open {
		r.fixIfUnit(c)
		r.followUnits()
	}
	for i := range r.cuts.all {
		r.fixForced(&r.cuts.all[i])
		r.followUnits()
	}
}

func (r *Region) followUnits() {
	for units := &r.local.units; len(*units) > 0; {
		v := (*units)[len(*units)-1]
		*units = (*units)[:len(*units)-1]
		for _, shortened := range r.index.Of(r.solution.Values().Lit(v).Not()) {
			r.fixIfUnit(shortened)
		}
		r.narrowCuts(v)
	}
}

func (r *Region) fixIfUnit(c uint32) {
	r.work++
	if r.lost[c] != 1 || r.solution.TrueCount(c) != 1 || r.weight(c) != wcnf.Hard {
		return
	}
	var last wcnf.Var
	free := 0
	for _, l := range r.formula.Clause(int(c)) {
		if r.work++; r.free[l.Var()] {
			if last, free = l.Var(), free+1; free > 1 {
				return
			}
		}
	}
	r.fix(last)
	r.local.units = append(r.local.units, last)
}

// Lift appends to dst the global literals that change if model replaces the hint.
func (l *Local) Lift(dst []wcnf.Lit, model wcnf.Assignment) []wcnf.Lit {
	for i, v := range l.Vars {
		if model[i] != l.Hint[i] {
			dst = append(dst, v.Lit(model[i]))
		}
	}
	return dst
}
