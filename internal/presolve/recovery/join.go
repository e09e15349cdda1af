package recovery

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// ledger collects sums, and joins those with the same terms, such as the two halves of an equality.
type ledger struct {
	sums    []finding
	byTerms map[uint64]int
	lengths map[int]bool
}

// canonical returns a copy of a linear sum with its terms in the order of their variables, and the first positive.
func canonical(s wcnf.Sum) (_ wcnf.Sum, fingerprint uint64) {
	s.Terms = slices.SortedFunc(slices.Values(s.Terms), func(a, b wcnf.Term) int { return cmp.Compare(a.Lit, b.Lit) })
	if !s.Terms[0].Lit.IsPos() {
		negate(&s)
	}
	for _, t := range s.Terms {
		fingerprint = integer.Scramble(fingerprint ^ uint64(t.Lit) ^ uint64(t.Coef)<<32)
	}
	return s, fingerprint
}

// negate states s over the opposite literals.
func negate(s *wcnf.Sum) {
	for i := range s.Terms {
		s.Terms[i].Lit = s.Terms[i].Lit.Not()
	}
	total := s.Total()
	s.Min, s.Max = total-s.Max, total-s.Min
}

func (l *ledger) add(s finding) {
	if l.byTerms == nil {
		l.byTerms, l.lengths = map[uint64]int{}, map[int]bool{}
	}
	switch {
	case len(s.Terms) == 0:
	case s.Parity:
		s.Terms = slices.Clone(s.Terms)
		l.sums = append(l.sums, s)
	case !l.join(s):
		var fingerprint uint64
		s.Sum, fingerprint = canonical(s.Sum)
		l.byTerms[fingerprint], l.lengths[len(s.Terms)] = len(l.sums), true
		l.sums = append(l.sums, s)
	}
}

// join narrows the bounds of the sum with the same terms as s, if there is one.
func (l *ledger) join(s finding) bool {
	sum, fingerprint := canonical(s.Sum)
	i, ok := l.byTerms[fingerprint]
	if !ok || !slices.Equal(l.sums[i].Terms, sum.Terms) {
		return false
	}
	twin := &l.sums[i]
	twin.Min, twin.Max = max(twin.Min, sum.Min), min(twin.Max, sum.Max)
	twin.proved = twin.proved && s.proved
	return true
}

// joinClause makes a clause the lower bound of the count of its literals, if there is one.
func (l *ledger) joinClause(clause []wcnf.Lit, meter *meter) bool {
	if len(clause) < 3 || !l.lengths[len(clause)] {
		return false
	}
	s := wcnf.Sum{Terms: make([]wcnf.Term, len(clause)), Min: 1, Max: int64(len(clause))}
	for i, lit := range clause {
		s.Terms[i] = wcnf.Term{Coef: 1, Lit: lit}
	}
	meter.charge(40 + 8*len(clause))
	return l.join(finding{Sum: s, proved: true})
}

// makeNatural states a linear sum over the literals of which few may hold, as a modeller would.
func makeNatural(s *wcnf.Sum) {
	if !s.Parity && s.Min+s.Max > s.Total() {
		negate(s)
	}
}
