package wcnf

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// MaxSum is the largest total of the magnitudes of one sum's coefficients.
const MaxSum int64 = 1<<62 - 1

// Term is a literal that adds its coefficient to a sum when true.
type Term struct {
	Coef int64
	Lit  Lit
}

// Sum is a linear constraint, or a parity.
//
// In a Formula it is in normal form: its coefficients are positive and descend, no variable
// repeats, and Min and Max lie between 0 and the coefficients' total, or are 1 and 0 if it never
// holds. A parity there has coefficients of 1, and a Min and Max that are both 0 or both 1.
type Sum struct {
	Terms []Term
	// The sum holds if its value is from Min to Max. Use math.MinInt64 or math.MaxInt64 for an open side.
	Min, Max int64
	// Parity makes it hold if its value and Min are both odd or both even.
	Parity bool
	// Weight is paid if it does not hold, or is Hard.
	Weight uint64
}

// Value adds up the coefficients of the literals that hold in a.
func (s *Sum) Value(a Assignment) (value int64) {
	for _, t := range s.Terms {
		if a.Holds(t.Lit) {
			value += t.Coef
		}
	}
	return value
}

// Total returns the value of a sum in normal form if all its literals hold.
func (s *Sum) Total() (total int64) {
	for _, t := range s.Terms {
		total += t.Coef
	}
	return total
}

// IsGroup reports whether a sum in normal form is hard, and lets at most one of its several literals hold.
func (s *Sum) IsGroup() bool {
	return s.Weight == Hard && !s.Parity && s.Max == 1 && len(s.Terms) > 1 && s.Terms[0].Coef == 1
}

// Violation returns how far a value is from one at which a sum in normal form holds: 0 if it holds.
func (s *Sum) Violation(value int64) int64 {
	if s.Parity {
		return (value ^ s.Min) & 1
	}
	return max(s.Min-value, value-s.Max, 0)
}

// normal returns a copy in normal form.
func (s Sum) normal() (Sum, error) {
	var magnitude, constant int64
	for _, t := range s.Terms {
		if t.Lit.Var() >= MaxVars {
			return s, errVars(int(t.Lit.Var()) + 1)
		}
		if t.Coef == math.MinInt64 || max(t.Coef, -t.Coef) > MaxSum-magnitude {
			return s, errors.New("the coefficients add up to 2^62 or more")
		}
		magnitude += max(t.Coef, -t.Coef)
	}
	sorted := slices.Clone(s.Terms)
	slices.SortFunc(sorted, func(a, b Term) int { return cmp.Compare(a.Lit, b.Lit) })
	s.Terms = sorted[:0]
	for i := 0; i < len(sorted); {
		v := sorted[i].Lit.Var()
		var adds [2]int64 // if v is true, and if it is false
		for ; i < len(sorted) && sorted[i].Lit.Var() == v; i++ {
			adds[sorted[i].Lit&1] += sorted[i].Coef
		}
		least := min(adds[0], adds[1])
		constant += least
		t := Term{max(adds[0], adds[1]) - least, v.Lit(adds[0] > adds[1])}
		if s.Parity {
			t.Coef &= 1
		}
		if t.Coef > 0 {
			s.Terms = append(s.Terms, t)
		}
	}
	slices.SortFunc(s.Terms, func(a, b Term) int { return cmp.Or(cmp.Compare(b.Coef, a.Coef), cmp.Compare(a.Lit, b.Lit)) })
	s.Terms = slices.Clip(s.Terms)
	switch total := s.Total(); {
	case s.Parity:
		s.Min = (s.Min ^ constant) & 1
		s.Max = s.Min
	case s.Min > s.Max || s.Max < constant || s.Min > constant+total:
		s.Terms, s.Min, s.Max = nil, 1, 0
	default:
		s.Min, s.Max = max(s.Min, constant)-constant, min(s.Max, constant+total)-constant
	}
	return s, nil
}

// NumSums returns the number of linear constraints and parities. They are numbered apart from the clauses.
func (f *Formula) NumSums() int { return len(f.sums) }

// NumTerms returns the summed length of all sums.
func (f *Formula) NumTerms() int { return f.numTerms }

// Sum returns sum i. The caller must not change it.
func (f *Formula) Sum(i int) *Sum { return &f.sums[i] }

// Membership is a variable's part in a sum.
type Membership struct {
	// Sum is the sum's number, and Term the variable's position in it.
	Sum, Term uint32
	// Delta is what the sum's value gains when the variable turns from false to true.
	Delta int64
}

// SumsOf returns the sums that contain v, in ascending order. The caller must not change them.
func (o *Occurrences) SumsOf(v Var) []Membership {
	if o.sumStarts == nil {
		return nil
	}
	return o.memberships[o.sumStarts[v]:o.sumStarts[v+1]]
}

// indexSums is a counting sort, like buildIndex.
func (f *Formula) indexSums() {
	starts, memberships := make([]uint32, f.numVars+1), make([]Membership, f.numTerms)
	for i := range f.sums {
		for _, t := range f.sums[i].Terms {
			starts[t.Lit.Var()]++
		}
	}
	for v := 1; v < len(starts); v++ {
		starts[v] += starts[v-1]
	}
	for i := len(f.sums) - 1; i >= 0; i-- {
		for k, t := range f.sums[i].Terms {
			if !t.Lit.IsPos() {
				t.Coef = -t.Coef
			}
			starts[t.Lit.Var()]--
			memberships[starts[t.Lit.Var()]] = Membership{uint32(i), uint32(k), t.Coef}
		}
	}
	f.index.sumStarts, f.index.memberships = starts, memberships
}
