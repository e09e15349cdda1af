package external

import (
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// Portable rewrites f so that every solver accepts it, and keeps its variables' numbers.
// It drops empty soft clauses, and what is soft and can cost nothing, and leaves something soft.
// If the top weight would exceed maxWeight, it scales the weights down: the
// solutions stay the same, but exact is false because the optimum may move.
func Portable(f *wcnf.Formula, maxWeight uint64) (portable *wcnf.Formula, exact bool) {
	matters := func(c int) bool {
		return f.IsHard(c) || f.Weight(c) > 0 && len(f.Clause(c)) > 0 && !isTautology(f.Clause(c))
	}
	var numSoft, sum, unit uint64
	drops := false
	count := func(weight uint64, matters bool) {
		if drops = drops || !matters; matters && weight != wcnf.Hard {
			numSoft, sum, unit = numSoft+1, sum+weight, integer.GCD(unit, weight)
		}
	}
	for c := range f.NumClauses() {
		count(f.Weight(c), matters(c))
	}
	for i := range f.NumSums() {
		count(f.Sum(i).Weight, binds(f.Sum(i)))
	}
	divisor, exact := uint64(1), true
	switch {
	case sum < maxWeight:
	case sum/unit < maxWeight:
		divisor = unit
	default: // rounding adds at most 1 to each weight, so leave room for that
		divisor, exact = sum/max(1, maxWeight-min(maxWeight, numSoft+1))+1, false
	}
	if divisor == 1 && numSoft > 0 && !drops {
		return f, true
	}

	scaled := func(weight uint64) uint64 {
		if weight == wcnf.Hard {
			return weight
		}
		return max(1, weight/divisor)
	}
	var b wcnf.Builder
	b.Declare(f.NumVars())
	b.Grow(f.NumClauses(), f.NumLits())
	for c := range f.NumClauses() {
		if matters(c) {
			b.Add(scaled(f.Weight(c)), f.Clause(c)...)
		}
	}
	for i := range f.NumSums() {
		if s := *f.Sum(i); binds(&s) {
			s.Weight = scaled(s.Weight)
			b.AddSum(s)
		}
	}
	if numSoft == 0 {
		b.Add(1, wcnf.Var(f.NumVars()).Pos()) // a new variable, so it costs nothing
	}
	portable, err := b.Build()
	if err != nil { // f has no room for a new variable
		return f, true
	}
	return portable, exact
}

// splitEquations states each weighted equation as two inequalities, since clasp 3.3.5 can violate the former.
func splitEquations(f *wcnf.Formula) *wcnf.Formula {
	var b wcnf.Builder
	b.Declare(f.NumVars())
	for i := range f.NumSums() {
		s := *f.Sum(i)
		if s.Weight == wcnf.Hard && s.Min == s.Max && len(s.Terms) > 1 && s.Terms[0].Coef > 1 {
			b.AddSum(wcnf.Sum{Terms: s.Terms, Min: s.Min, Max: wcnf.MaxSum, Weight: wcnf.Hard})
			s.Min = 0
		}
		b.AddSum(s)
	}
	for c := range f.NumClauses() {
		b.Add(f.Weight(c), f.Clause(c)...)
	}
	split, err := b.Build()
	if err != nil { // f has no room for more sums
		return f
	}
	return split
}

func binds(s *wcnf.Sum) bool {
	return s.Weight > 0 && (s.Min > 0 || s.Max < s.Total())
}
