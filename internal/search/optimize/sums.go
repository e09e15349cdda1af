package optimize

import (
	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// loadSums gives the sums to the built-in solver as they are, and encodes them for any other oracle.
func (r *Relaxation) loadSums() {
	f, next := r.formula, len(r.terms)
	for i := range f.NumSums() { // these variables must come before an encoding's
		if weight := f.Sum(i).Weight; weight != wcnf.Hard && weight > 0 {
			r.terms = append(r.terms, sat.Term{Lit: r.oracle.NewVar().Pos(), Weight: weight})
			r.relaxed = append(r.relaxed, uint32(f.NumClauses()+i))
		}
	}
	native, isNative := r.oracle.(*sat.Solver)
	for i := range f.NumSums() {
		sum, violated := f.Sum(i), sat.NoLit
		if sum.Weight == 0 {
			continue
		}
		if sum.Weight != wcnf.Hard {
			violated = r.terms[next].Lit
			next++
		}
		switch {
		case isNative:
			native.AddSum(sum, violated)
		case violated == sat.NoLit:
			encode.Require(r.oracle, sum)
		default:
			encode.RequireUnless(r.oracle, sum, violated)
		}
	}
}

// violates reports whether a pays for a soft sum or, numbered after the sums, a rung.
func (r *Relaxation) violates(a wcnf.Assignment, i int) bool {
	if rung := i - r.formula.NumSums(); rung >= 0 {
		return !a.Satisfies(r.rungs[rung])
	}
	sum := r.formula.Sum(i)
	return sum.Violation(sum.Value(a)) > 0
}
