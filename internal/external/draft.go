package external

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// draft is a model that is being read.
type draft struct {
	values wcnf.Assignment // false where not given
	given  []bool
	count  int // of the values given
}

func newDraft(numVars int) draft {
	return draft{values: make(wcnf.Assignment, numVars), given: make([]bool, numVars)}
}

// has reports whether the variable that files call n has its value.
func (d *draft) has(n int) bool { return 1 <= n && n <= len(d.given) && d.given[n-1] }

// set ignores a variable beyond the formula's, which is the solver's own.
func (d *draft) set(n int, value bool) {
	if n < 1 || n > len(d.values) {
		return
	}
	if !d.given[n-1] {
		d.count++
	}
	d.values[n-1], d.given[n-1] = value, true
}

func (d *draft) complete() bool { return d.count == len(d.values) }

// decides reports whether the missing values make no difference to f.
// An OPB solver leaves out the variables that its input does not mention.
func (d *draft) decides(f *wcnf.Formula) bool {
	missing := func(l wcnf.Lit) bool { return !d.given[l.Var()] }
	holds := func(l wcnf.Lit) bool { return d.given[l.Var()] && d.values.Holds(l) }
	units := map[wcnf.Lit]uint64{} // their weights may cancel
	for c := range f.NumClauses() {
		switch clause := f.Clause(c); {
		case f.Weight(c) == 0 || !slices.ContainsFunc(clause, missing) || slices.ContainsFunc(clause, holds):
		case len(clause) == 1 && !f.IsHard(c):
			units[clause[0]] += f.Weight(c)
		case !isTautology(clause):
			return false
		}
	}
	for l, weight := range units {
		if units[l.Not()] != weight {
			return false
		}
	}
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.Weight != 0 && !d.decidesSum(sum) {
			return false
		}
	}
	return true
}

func (d *draft) decidesSum(sum *wcnf.Sum) bool {
	var value, open int64
	for _, t := range sum.Terms {
		if !d.given[t.Lit.Var()] {
			open += t.Coef
		} else if d.values.Holds(t.Lit) {
			value += t.Coef
		}
	}
	return open == 0 || !sum.Parity && sum.Min <= value && value+open <= sum.Max
}

func isTautology(clause []wcnf.Lit) bool {
	var short [8]wcnf.Lit
	sorted := append(short[:0], clause...)
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1].Not() {
			return true
		}
	}
	return false
}

func (d *draft) reset() {
	clear(d.values)
	clear(d.given)
	d.count = 0
}
