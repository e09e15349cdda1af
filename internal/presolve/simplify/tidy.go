package simplify

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// tidyTicks is the cost of tidying, for each term.
const tidyTicks = 12

// sumList is hard sums in normal form, and the clauses that others have turned into.
// Their terms may belong to a formula, so they are copied before any change.
type sumList struct {
	sums    []wcnf.Sum
	clauses []weightedClause
	changed bool
}

type weightedClause struct {
	weight uint64
	lits   []wcnf.Lit
}

func (list *sumList) addClause(weight uint64, lits ...wcnf.Lit) {
	list.clauses, list.changed = append(list.clauses, weightedClause{weight, lits}), true
}

func (list *sumList) addTo(b *wcnf.Builder, rename func(wcnf.Lit) wcnf.Lit) {
	for _, c := range list.clauses {
		for i, l := range c.lits {
			c.lits[i] = rename(l)
		}
		b.Add(c.weight, c.lits...)
	}
	var terms []wcnf.Term
	for _, sum := range list.sums {
		terms = terms[:0]
		for _, t := range sum.Terms {
			terms = append(terms, wcnf.Term{Coef: t.Coef, Lit: rename(t.Lit)})
		}
		sum.Terms = terms
		b.AddSum(sum)
	}
}

// tidy tightens each sum, and joins those that this makes alike.
func (list *sumList) tidy() {
	const maxRounds = 4
	for round := 1; ; round++ {
		kept := list.sums[:0]
		for _, sum := range list.sums {
			if list.tighten(&sum) {
				kept = append(kept, sum)
			}
		}
		if list.sums = kept; round == maxRounds || !list.join() {
			return
		}
	}
}

// tighten makes a sum as simple as it can, and reports whether it is still needed.
func (list *sumList) tighten(sum *wcnf.Sum) bool {
	if sum.Parity {
		return list.tightenParity(sum)
	}
	for again := true; again; again = list.saturate(sum) {
		list.dropForced(sum)
		if list.divide(sum); sum.Min > sum.Max {
			list.addClause(wcnf.Hard)
			return false
		}
	}
	n, total := int64(len(sum.Terms)), sum.Total()
	switch {
	case sum.Min == 0 && sum.Max == total:
		list.changed = true
	case total != n:
		return true
	case sum.Min == 1 && sum.Max == n:
		list.addClause(wcnf.Hard, literalsOf(sum.Terms)...)
	case sum.Min == 0 && sum.Max == n-1:
		list.addClause(wcnf.Hard, literalsOf(negated(*sum).Terms)...)
	case sum.Min == n-1 && sum.Max > 1: // at most one is false
		*sum, list.changed = negated(*sum), true
		return true
	default:
		return true
	}
	return false
}

func (list *sumList) tightenParity(sum *wcnf.Sum) bool {
	switch even := wcnf.Lit(1 - sum.Min); len(sum.Terms) {
	case 0:
		if list.changed = true; sum.Min == 1 {
			list.addClause(wcnf.Hard)
		}
	case 1:
		list.addClause(wcnf.Hard, sum.Terms[0].Lit^even)
	case 2:
		x, y := sum.Terms[0].Lit^even, sum.Terms[1].Lit
		list.addClause(wcnf.Hard, x, y)
		list.addClause(wcnf.Hard, x.Not(), y.Not())
	default:
		return true
	}
	return false
}

// dropForced makes a unit clause of each term that has only one possible value.
func (list *sumList) dropForced(sum *wcnf.Sum) {
	for total := sum.Total(); len(sum.Terms) > 0 && sum.Min <= sum.Max; sum.Terms = sum.Terms[1:] {
		switch t := sum.Terms[0]; {
		case t.Coef > sum.Max:
			list.addClause(wcnf.Hard, t.Lit.Not())
		case t.Coef > total-sum.Min:
			list.addClause(wcnf.Hard, t.Lit)
			sum.Min, sum.Max = max(sum.Min-t.Coef, 0), sum.Max-t.Coef
		default:
			return
		}
		total -= sum.Terms[0].Coef
		sum.Max = min(sum.Max, total)
	}
}

// divide takes out the coefficients' greatest common divisor, and rounds the bounds inwards.
func (list *sumList) divide(sum *wcnf.Sum) {
	var divisor int64
	for _, t := range sum.Terms {
		if divisor = integer.GCD(divisor, t.Coef); divisor == 1 {
			break
		}
	}
	if divisor <= 1 {
		return
	}
	sum.Terms, list.changed = slices.Clone(sum.Terms), true
	for i := range sum.Terms {
		sum.Terms[i].Coef /= divisor
	}
	sum.Min, sum.Max = (sum.Min+divisor-1)/divisor, sum.Max/divisor
}

// saturate lowers the coefficients of a one-sided sum to the most that one term can contribute,
// and reports whether any was higher.
func (list *sumList) saturate(sum *wcnf.Sum) bool {
	total := sum.Total()
	degree := sum.Min + total - sum.Max
	if sum.Min > 0 && sum.Max < total || degree == 0 || sum.Terms[0].Coef <= degree {
		return false
	}
	sum.Terms, list.changed = slices.Clone(sum.Terms), true
	for i, t := range sum.Terms {
		sum.Terms[i].Coef = min(t.Coef, degree)
		sum.Max -= t.Coef - sum.Terms[i].Coef
	}
	sortTerms(sum.Terms)
	return true
}

// negated returns the same linear constraint over the opposite literals.
func negated(sum wcnf.Sum) wcnf.Sum {
	total := sum.Total()
	sum.Terms, sum.Min, sum.Max = slices.Clone(sum.Terms), total-sum.Max, total-sum.Min
	for i := range sum.Terms {
		sum.Terms[i].Lit ^= 1
	}
	return sum
}

// sortTerms restores the order of the normal form.
func sortTerms(terms []wcnf.Term) {
	slices.SortFunc(terms, func(a, b wcnf.Term) int { return cmp.Or(cmp.Compare(b.Coef, a.Coef), cmp.Compare(a.Lit, b.Lit)) })
}

func literalsOf(terms []wcnf.Term) []wcnf.Lit {
	lits := make([]wcnf.Lit, len(terms))
	for i, t := range terms {
		lits[i] = t.Lit
	}
	return lits
}
