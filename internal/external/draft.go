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

// decides reports whether the missing values make no difference to any clause of f.
func (d *draft) decides(f *wcnf.Formula) bool {
	missing := func(l wcnf.Lit) bool { return !d.given[l.Var()] }
	holds := func(l wcnf.Lit) bool { return d.given[l.Var()] && d.values.Holds(l) }
	for c := range f.NumClauses() {
		if clause := f.Clause(c); slices.ContainsFunc(clause, missing) && !slices.ContainsFunc(clause, holds) && f.Weight(c) != 0 {
			return false
		}
	}
	return true
}

func (d *draft) reset() {
	clear(d.values)
	clear(d.given)
	d.count = 0
}
