package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// A carry is an equation that was a parity: its spare terms, which occur nowhere else, can make up any even shortfall.
type carry struct {
	rest  wcnf.Sum
	spare []wcnf.Term
}

// fill sets the spare terms so that the equation holds.
func (c carry) fill(a wcnf.Assignment) {
	missing := c.rest.Min - c.rest.Value(a)
	for _, t := range c.spare {
		if a.Set(t.Lit.Not()); t.Coef <= missing {
			a.Set(t.Lit)
			missing -= t.Coef
		}
	}
}

// recoverParities finds the parities that were written as equations. The list joins the clauses of f.
func (list *sumList) recoverParities(f *wcnf.Formula, numVars int) (carries []carry) {
	seen, shared := newVarSet(numVars), newVarSet(numVars)
	for c := range f.NumClauses() {
		shared.addAll(f.Clause(c))
	}
	for _, c := range list.clauses {
		shared.addAll(c.lits)
	}
	for _, sum := range list.sums {
		for _, t := range sum.Terms {
			if seen.has(t.Lit.Var()) {
				shared.add(t.Lit.Var())
			}
			seen.add(t.Lit.Var())
		}
	}
	isSpare := func(t wcnf.Term) bool { return t.Coef%2 == 0 && !shared.has(t.Lit.Var()) }
	for i, sum := range list.sums {
		if sum.Parity || sum.Min != sum.Max || !slices.ContainsFunc(sum.Terms, isSpare) {
			continue
		}
		c := carry{rest: wcnf.Sum{Min: sum.Min}}
		parity := wcnf.Sum{Parity: true, Min: sum.Min & 1, Max: sum.Min & 1, Weight: wcnf.Hard}
		for _, t := range sum.Terms {
			if isSpare(t) {
				c.spare = append(c.spare, t)
				continue
			}
			if c.rest.Terms = append(c.rest.Terms, t); t.Coef%2 == 1 {
				parity.Terms = append(parity.Terms, wcnf.Term{Coef: 1, Lit: t.Lit})
			}
		}
		if c.alwaysFits() {
			sortTerms(parity.Terms)
			list.sums[i], list.changed, carries = parity, true, append(carries, c)
		}
	}
	return carries
}

// alwaysFits reports whether every value of the rest that has the right parity can be made up.
func (c carry) alwaysFits() bool {
	var reach int64 // every even number up to this is a sum of spare terms
	for _, t := range slices.Backward(c.spare) {
		if t.Coef > reach+2 {
			return false
		}
		reach += t.Coef
	}
	return c.rest.Total() <= c.rest.Min+1 && c.rest.Min <= reach+1
}
