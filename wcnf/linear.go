package wcnf

import (
	"errors"
	"math"
	"math/big"
	"slices"
)

// relation compares a linear expression with a bound.
type relation int

const (
	atLeast relation = iota
	atMost
	above
	below
	equal
	unequal
)

var relations = map[string]relation{
	">=": atLeast, "=>": atLeast, "≥": atLeast, "<=": atMost, "=<": atMost, "≤": atMost,
	">": above, "<": below, "=": equal, "==": equal, "!=": unequal, "≠": unequal,
}

// amount is a number as a file gives it. Nearly all are small and whole.
type amount struct {
	small int64
	exact *big.Rat // if not nil, the number
}

// maxSmall leaves room to add two amounts.
const maxSmall = MaxSum / 2

func amountOf(r *big.Rat) amount {
	if r.IsInt() && r.Num().CmpAbs(big.NewInt(maxSmall)) <= 0 {
		return amount{small: r.Num().Int64()}
	}
	return amount{exact: r}
}

// rat returns a copy.
func (a amount) rat() *big.Rat {
	if a.exact != nil {
		return new(big.Rat).Set(a.exact)
	}
	return new(big.Rat).SetInt64(a.small)
}

func (a amount) sign() int {
	if a.exact != nil {
		return a.exact.Sign()
	}
	return int(min(max(a.small, -1), 1))
}

func (a amount) negated() amount {
	if a.exact != nil {
		return amount{exact: new(big.Rat).Neg(a.exact)}
	}
	return amount{small: -a.small}
}

func (a amount) plus(b amount) amount {
	if sum := a.small + b.small; a.exact == nil && b.exact == nil && max(sum, -sum) <= maxSmall {
		return amount{small: sum}
	}
	sum := a.rat()
	return amountOf(sum.Add(sum, b.rat()))
}

// expression is a linear expression as a file gives it, with numbers of any size.
type expression struct {
	lits     []Lit
	coefs    []amount
	constant amount
	terms    []Term // room for compare's result
}

func (e *expression) reset() { e.lits, e.coefs, e.constant = e.lits[:0], e.coefs[:0], amount{} }

func (e *expression) add(coef amount, l Lit) {
	e.lits, e.coefs = append(e.lits, l), append(e.coefs, coef)
}

// merge rewrites e with positive coefficients and each variable at most once, in order of appearance.
func (e *expression) merge() {
	position, n := make(map[Var]int, len(e.lits)), 0
	for i, l := range e.lits {
		coef := e.coefs[i]
		if !l.IsPos() {
			e.constant, coef = e.constant.plus(coef), coef.negated()
		}
		if at, seen := position[l.Var()]; seen {
			e.coefs[at] = e.coefs[at].plus(coef)
		} else {
			position[l.Var()], e.lits[n], e.coefs[n] = n, l.Var().Pos(), coef
			n++
		}
	}
	lits, coefs := e.lits[:n], e.coefs[:n]
	e.lits, e.coefs = lits[:0], coefs[:0]
	for i, coef := range coefs {
		switch coef.sign() {
		case 1:
			e.add(coef, lits[i])
		case -1:
			e.constant = e.constant.plus(coef)
			e.add(coef.negated(), lits[i].Not())
		}
	}
}

var errLargeSum = errors.New("the coefficients add up to 2^62 or more, even without their common factor; scale them down and round them")

// compare returns the sum that holds when e stands in that relation to the bound, and for unequal
// the one that holds when it does not. The result is valid until e is used again.
func (e *expression) compare(rel relation, bound amount) (Sum, error) {
	rest := bound.plus(e.constant.negated())
	small, magnitude := rest.exact == nil, int64(0)
	e.terms = e.terms[:0]
	for i := 0; small && i < len(e.lits); i++ {
		coef := e.coefs[i]
		magnitude += max(coef.small, -coef.small)
		small = coef.exact == nil && magnitude <= maxSmall
		e.terms = append(e.terms, Term{coef.small, e.lits[i]})
	}
	if !small {
		return e.compareExactly(rel, bound)
	}
	s := Sum{Terms: e.terms, Min: rest.small, Max: rest.small}
	switch rel {
	case atLeast:
		s.Max = math.MaxInt64
	case atMost:
		s.Min = math.MinInt64
	case above:
		s.Min, s.Max = s.Min+1, math.MaxInt64
	case below:
		s.Min, s.Max = math.MinInt64, s.Max-1
	}
	return s, nil
}

// compareExactly is compare for numbers that are large or not whole.
func (e *expression) compareExactly(rel relation, bound amount) (Sum, error) {
	e.merge()
	numbers, _ := wholeMultiples(append(slices.Clone(e.coefs), bound.plus(e.constant.negated())))
	w := wideSum{lits: e.lits, coefs: numbers[:len(e.lits)], min: new(big.Int)}
	w.max = w.total()
	switch rest := numbers[len(e.lits)]; rel {
	case atLeast:
		w.min.Set(rest)
	case atMost:
		w.max.Set(rest)
	case above:
		w.min.Add(rest, one)
	case below:
		w.max.Sub(rest, one)
	default:
		w.min.Set(rest)
		w.max.Set(rest)
	}
	for range 4 { // twice from each side, as one step may open the way for another
		if s, ok := w.narrow(); ok {
			return s, nil
		}
		w.negate()
	}
	return Sum{}, errLargeSum
}

var one = big.NewInt(1)

// wholeMultiples returns the numbers as multiples of the largest unit that makes them all whole.
func wholeMultiples(numbers []amount) (multiples []*big.Int, unit *big.Rat) {
	numerator, denominator := new(big.Int), big.NewInt(1)
	for _, n := range numbers {
		r := n.rat()
		numerator.GCD(nil, nil, numerator, r.Num())
		shared := new(big.Int).GCD(nil, nil, denominator, r.Denom())
		denominator.Mul(denominator, shared.Quo(r.Denom(), shared))
	}
	if numerator.Sign() == 0 {
		numerator.Set(one)
	}
	unit = new(big.Rat).SetFrac(numerator, denominator)
	for _, n := range numbers {
		r := n.rat()
		multiples = append(multiples, r.Quo(r, unit).Num())
	}
	return multiples, unit
}

func totalOf(numbers []*big.Int) *big.Int {
	total := new(big.Int)
	for _, n := range numbers {
		total.Add(total, n)
	}
	return total
}

// wideSum is a Sum with positive coefficients of any size.
type wideSum struct {
	lits     []Lit
	coefs    []*big.Int
	min, max *big.Int
}

func (w *wideSum) total() *big.Int { return totalOf(w.coefs) }

// negate states the same constraint on the opposite literals.
func (w *wideSum) negate() {
	for i := range w.lits {
		w.lits[i] = w.lits[i].Not()
	}
	total := w.total()
	w.min, w.max = new(big.Int).Sub(total, w.max), new(big.Int).Sub(total, w.min)
}

// narrow makes the numbers smaller without changing the solutions, and returns the Sum if they then fit.
func (w *wideSum) narrow() (Sum, bool) {
	w.divide()
	switch total := w.total(); {
	case w.min.Cmp(w.max) > 0 || w.max.Sign() < 0 || w.min.Cmp(total) > 0:
		return Sum{Min: 1}, true
	case w.min.Sign() <= 0 && w.max.Cmp(total) >= 0:
		return Sum{}, true
	case w.max.Cmp(total) >= 0: // a term that reaches the minimum alone need be no larger
		w.clip(w.min)
		w.max = w.total()
	default: // nor need one that passes the maximum alone
		w.clip(new(big.Int).Add(w.max, one))
	}
	w.divide()
	if w.total().Cmp(big.NewInt(MaxSum)) > 0 {
		return Sum{}, false
	}
	s := Sum{Max: int64(min(capped(w.max), math.MaxInt64))}
	if w.min.Sign() > 0 {
		s.Min = int64(min(capped(w.min), math.MaxInt64))
	}
	for i, coef := range w.coefs {
		s.Terms = append(s.Terms, Term{coef.Int64(), w.lits[i]})
	}
	return s, true
}

func (w *wideSum) clip(most *big.Int) {
	for _, coef := range w.coefs {
		if coef.Cmp(most) > 0 {
			coef.Set(most)
		}
	}
}

// divide takes out the coefficients' common factor, and rounds the bounds inwards.
func (w *wideSum) divide() {
	factor := new(big.Int)
	for _, coef := range w.coefs {
		factor.GCD(nil, nil, factor, coef)
	}
	if factor.Sign() == 0 {
		return
	}
	for _, coef := range w.coefs {
		coef.Quo(coef, factor)
	}
	w.max.Div(w.max, factor)
	w.min.Neg(w.min.Div(w.min.Neg(w.min), factor))
}

// appendClause appends the literals of the clause that says the same as a linear sum in normal form, if one does.
func (s *Sum) appendClause(lits []Lit) ([]Lit, bool) {
	if len(s.Terms) == 0 {
		return lits, s.Min > 0
	}
	least, total := s.Terms[len(s.Terms)-1].Coef, s.Total()
	anyTrue := 0 < s.Min && s.Min <= least && s.Max == total
	if anyFalse := s.Min == 0 && total-least <= s.Max && s.Max < total; !anyTrue && !anyFalse {
		return lits, false
	}
	for _, t := range s.Terms {
		lits = append(lits, t.Lit.Var().Lit(t.Lit.IsPos() == anyTrue))
	}
	return lits, true
}

// implied returns hard sums that make a linear sum in normal form hold if l does.
func (s *Sum) implied(l Lit) (sums []Sum) {
	with := func(coef int64) []Term { return append(slices.Clip(s.Terms), Term{coef, l.Not()}) }
	if s.Min > 0 {
		sums = append(sums, Sum{Terms: with(s.Min), Min: s.Min, Max: math.MaxInt64, Weight: Hard})
	}
	if excess := s.Total() - s.Max; excess > 0 {
		sums = append(sums, Sum{Terms: with(-excess), Min: math.MinInt64, Max: s.Max, Weight: Hard})
	}
	return sums
}
