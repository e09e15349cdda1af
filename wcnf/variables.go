package wcnf

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// variables numbers the names of an OPB file as they appear, and for good once all are known.
type variables struct {
	declaredVars int
	byNumber     []Var // for the usual names: x7 is at 7, and is one more than its Var
	byName       map[string]Var
	numbers      []int32 // by Var: 7 for x7, or otherName, or noName
	others       map[Var]string
}

const (
	otherName = 0
	noName    = -1
	// maxListed bounds the table that a single name can call for.
	maxListed = 1 << 24
)

var errManyVars = fmt.Errorf("the instance is above the limit of %d variables, counting one for each product; simplify or split it", MaxVars)

func (vs *variables) variable(name []byte) Var {
	n := numberInName(name)
	if 0 < n && n < maxListed {
		if n >= len(vs.byNumber) {
			vs.byNumber = append(vs.byNumber, make([]Var, n+1-len(vs.byNumber))...)
		}
		if vs.byNumber[n] == 0 {
			vs.numbers = append(vs.numbers, int32(n))
			vs.byNumber[n] = Var(len(vs.numbers))
		}
		return vs.byNumber[n] - 1
	}
	v, known := vs.byName[string(name)]
	if !known {
		if vs.byName == nil {
			vs.byName, vs.others = map[string]Var{}, map[Var]string{}
		}
		text := string(name)
		v, vs.numbers = Var(len(vs.numbers)), append(vs.numbers, int32(n))
		vs.byName[text], vs.others[v] = v, text
	}
	return v
}

func (vs *variables) unnamed() Var {
	vs.numbers = append(vs.numbers, noName)
	return Var(len(vs.numbers) - 1)
}

// renumber gives x7 the number 7. If there are other names, or the numbers are mostly unused,
// the variables stay in order of appearance. Either way the unnamed ones come last.
func (vs *variables) renumber(f *Formula) error {
	const sparse, few = 16, 1 << 16
	numNamed, highest := len(vs.numbers)-len(f.origin.added), 0
	for _, n := range vs.numbers {
		highest = max(highest, int(n))
	}
	numbered := !slices.Contains(vs.numbers, otherName) && highest <= max(vs.declaredVars, sparse*numNamed, few)
	if f.numVars = numNamed; numbered {
		f.numVars = max(highest, vs.declaredVars)
	}
	final := make([]Var, len(vs.numbers))
	for v, n := range vs.numbers {
		switch {
		case n == noName:
			final[v] = Var(f.numVars)
			f.numVars++
		case numbered:
			final[v] = Var(n - 1)
		default:
			final[v] = Var(len(f.origin.names))
			f.origin.names = append(f.origin.names, cmp.Or(vs.others[Var(v)], "x"+strconv.Itoa(int(n))))
		}
	}
	if f.numVars > MaxVars {
		return errManyVars
	}
	for i, l := range f.lits {
		f.lits[i] = final[l.Var()].Lit(l.IsPos())
	}
	for _, sums := range [][]Sum{f.sums, f.origin.added} {
		for _, s := range sums {
			for i, t := range s.Terms {
				s.Terms[i].Lit = final[t.Lit.Var()].Lit(t.Lit.IsPos())
			}
			slices.SortFunc(s.Terms, func(a, b Term) int { return cmp.Or(cmp.Compare(b.Coef, a.Coef), cmp.Compare(a.Lit, b.Lit)) })
		}
	}
	return nil
}
