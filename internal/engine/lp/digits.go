package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Digits finds the integers that were written in binary: sets of variables that are in no clause but
// soft units, and whose coefficients and prices are different multiples of the same ones. It goes by a
// hash, and may be wrong. The relaxation cannot tell one digit from another, and one digit alone can seldom change.
type Digits struct {
	of    []int32 // by variable: 1 + its integer, or 0; nil if there are none
	lists [][]wcnf.Term
}

// FindDigits returns the integers of f.
func FindDigits(f *wcnf.Formula) (d Digits) {
	if f.NumSums() == 0 {
		return d
	}
	columns := make([]digit, f.NumVars())
	for i := range f.NumSums() {
		for _, t := range f.Sum(i).Terms {
			coef, c := float64(t.Coef), &columns[t.Lit.Var()]
			if c.Coef == 0 {
				c.Term = t
			}
			if t.Lit != c.Lit {
				coef = -coef
			}
			c.mix(uint64(i), coef)
		}
	}
	for i := range f.NumClauses() {
		for _, l := range f.Clause(i) {
			switch c := &columns[l.Var()]; {
			case c.Coef == 0:
			case f.IsHard(i) || len(f.Clause(i)) > 1:
				c.Coef = 0
			default:
				c.mix(math.MaxUint64-uint64(l^c.Lit), float64(f.Weight(i)))
			}
		}
	}
	// Most variables have coefficients of 1, and matter only beside a larger one.
	large := map[uint64]bool{}
	for _, c := range columns {
		if c.Coef > 1 {
			large[c.hash] = true
		}
	}
	columns = slices.DeleteFunc(columns, func(c digit) bool { return c.Coef == 0 || !large[c.hash] })
	slices.SortFunc(columns, func(a, b digit) int {
		return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(b.Coef, a.Coef), cmp.Compare(a.Lit, b.Lit))
	})
	for len(columns) > 0 {
		n, doubles := 1, true
		for ; n < len(columns) && columns[n].hash == columns[0].hash; n++ {
			doubles = doubles && columns[n-1].Coef%columns[n].Coef == 0 && columns[n-1].Coef > columns[n].Coef
		}
		if n > 1 && doubles {
			d.add(columns[:n], f.NumVars())
		}
		columns = columns[n:]
	}
	return d
}

// A digit is a variable's first term, with a hash of its column as a multiple of that.
type digit struct {
	wcnf.Term
	hash uint64
}

func (c *digit) mix(row uint64, coef float64) {
	for _, word := range [...]uint64{row, math.Float64bits(coef / float64(c.Coef))} {
		c.hash = (c.hash ^ c.hash>>32 ^ word + 1) * 0x9E3779B97F4A7C15
	}
}

func (d *Digits) add(digits []digit, numVars int) {
	if d.of == nil {
		d.of = make([]int32, numVars)
	}
	terms := make([]wcnf.Term, len(digits))
	for i, c := range digits {
		terms[i], d.of[c.Lit.Var()] = c.Term, int32(len(d.lists)+1)
	}
	d.lists = append(d.lists, terms)
}

// Of returns the digits of v's integer, the largest first, or nil if v is no digit.
func (d *Digits) Of(v wcnf.Var) []wcnf.Term {
	if d.of == nil || d.of[v] == 0 {
		return nil
	}
	return d.lists[d.of[v]-1]
}
