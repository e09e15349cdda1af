// Package neighborhood chooses the variables that SLIM frees, builds the local
// instance over them, and lifts its solutions back.
package neighborhood

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// Region is a set of free variables of a solution. All others are fixed.
//
// It counts the true literals that each clause has lost to free variables. A clause
// is open once it has lost them all, or had none: nothing fixed satisfies it.
// So the work on a region depends on its own size, not on the formula's.
type Region struct {
	formula  *wcnf.Formula
	index    *wcnf.Occurrences
	solution *wcnf.Tally

	vars []wcnf.Var // every variable freed since Clear, some perhaps fixed again
	free []bool     // by variable
	lost []int32    // by clause
	open []uint32   // in the order they opened, some perhaps closed again
	kept marks      // soft clauses that the local instance makes hard
	cuts cuts
	work int64

	local Local

	// The rules keep their state here, so that one rule can serve many regions.
	scanned    marks // clauses, then sums
	sweep      *Sweep
	sampler    *sampler
	pins       *pins
	propagator *sat.Solver
	decisions  *decisions
	relaxation *relaxation
	digits     *lp.Digits
}

// NewRegion returns an empty region of a solution that satisfies all hard clauses and sums. Its formula must
// not repeat a variable within a clause. Clear the region before changing the solution.
func NewRegion(solution *wcnf.Tally) *Region {
	f := solution.Formula()
	return &Region{
		formula: f, index: f.Occurrences(), solution: solution,
		free: make([]bool, f.NumVars()), lost: make([]int32, f.NumClauses()), sweep: new(Sweep),
		kept: newMarks(f.NumClauses()), scanned: newMarks(f.NumClauses() + f.NumSums()),
		cuts: cuts{of: make([]uint32, f.NumSums())}, local: Local{number: make([]wcnf.Var, f.NumVars())},
	}
}

// Vars returns the variables freed since the region was last cleared.
func (r *Region) Vars() []wcnf.Var { return r.vars }

// Work returns the ticks spent on the region so far.
func (r *Region) Work() int64 { return r.work }

// Free adds v to the region.
func (r *Region) Free(v wcnf.Var) {
	if r.free[v] {
		return
	}
	r.free[v], r.vars = true, append(r.vars, v)
	l := r.solution.Values().Lit(v)
	for _, c := range r.index.Of(l) {
		if r.lost[c]++; r.lost[c] == r.solution.TrueCount(c) {
			r.open = append(r.open, c)
		}
	}
	// A falsified clause has nothing to lose, so its count just notes that it is listed.
	for _, c := range r.index.Of(l.Not()) {
		if r.solution.TrueCount(c) == 0 && r.lost[c] == 0 {
			r.lost[c], r.open = 1, append(r.open, c)
		}
	}
	r.work += int64(4 + len(r.index.OfVar(v)))
}

func (r *Region) isOpen(c uint32) bool { return r.lost[c] >= max(r.solution.TrueCount(c), 1) }

// fix takes v out of the region again.
func (r *Region) fix(v wcnf.Var) {
	r.free[v] = false
	satisfied := r.index.Of(r.solution.Values().Lit(v))
	for _, c := range satisfied {
		r.lost[c]--
	}
	r.work += int64(len(satisfied))
}

// Interior returns the share of the freed variables that have no clause or sum with a fixed one.
func (r *Region) Interior() float64 {
	isFixed := func(l wcnf.Lit) bool { return !r.free[l.Var()] }
	crossing, interior := newMarks(len(r.lost)), 0
	r.scanned.clear()
	r.cutSums()
	for _, v := range r.vars {
		inside := r.insideSums(v)
		for _, c := range r.index.OfVar(v) {
			if r.scanned.add(c) && slices.ContainsFunc(r.formula.Clause(int(c)), isFixed) {
				crossing.add(c)
			}
			inside = inside && !crossing.has[c]
		}
		if r.work += int64(2 * len(r.index.OfVar(v))); inside {
			interior++
		}
	}
	return float64(interior) / float64(max(len(r.vars), 1))
}

// Clear fixes every variable.
func (r *Region) Clear() {
	for _, v := range r.vars {
		if r.free[v] {
			r.fix(v)
		}
	}
	for _, c := range r.open {
		r.lost[c] = 0
	}
	r.vars, r.open = r.vars[:0], r.open[:0]
	r.kept.clear()
	r.scanned.clear()
}

// marks is a set of indices that is cleared in time proportional to its size.
type marks struct {
	has    []bool
	listed []uint32
}

func newMarks(n int) marks { return marks{has: make([]bool, n)} }

// add reports whether i is new.
func (m *marks) add(i uint32) bool {
	if m.has[i] {
		return false
	}
	m.has[i], m.listed = true, append(m.listed, i)
	return true
}

func (m *marks) clear() {
	for _, i := range m.listed {
		m.has[i] = false
	}
	m.listed = m.listed[:0]
}
