package brute

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

// Holds evaluates a sum as it stands, in normal form or not.
func Holds(s wcnf.Sum, a wcnf.Assignment) bool {
	var value int64
	for _, t := range s.Terms {
		if a.Holds(t.Lit) {
			value += t.Coef
		}
	}
	if s.Parity {
		return (value-s.Min)%2 == 0
	}
	return s.Min <= value && value <= s.Max
}

// WithSums returns a seeded random formula of up to maxVars variables, with clauses
// and with sums of every kind, hard and soft.
func WithSums(seed uint64, maxVars int) *wcnf.Formula {
	rng := rand.New(rand.NewPCG(seed, 1))
	numVars := 1 + rng.IntN(maxVars)
	heaviest := []uint64{1, 5, 1000, wcnf.MaxTotalWeight / uint64(8*numVars)}[rng.IntN(4)]

	var b wcnf.Builder
	b.Declare(numVars)
	for range rng.IntN(numVars) {
		b.Add(wcnf.Hard, Clause(rng, numVars, 2+rng.IntN(3))...)
	}
	for range 1 + rng.IntN(2*numVars) {
		b.Add(1+rng.Uint64N(heaviest), Clause(rng, numVars, 1+rng.IntN(2))...)
	}
	for range 1 + rng.IntN(numVars/2+1) {
		s := Sum(rng, numVars)
		if rng.IntN(3) == 0 {
			s.Weight = rng.Uint64N(heaviest + 1)
		}
		b.AddSum(s)
	}
	f, err := b.Build()
	if err != nil {
		panic(err)
	}
	return f
}

// Sum returns a random hard sum that some assignment satisfies: a count, a weighted
// sum with both signs or with huge coefficients, or a parity. Variables may repeat.
func Sum(rng *rand.Rand, numVars int) wcnf.Sum {
	lits := Clause(rng, numVars, 1+rng.IntN(numVars+1))
	largest := []int64{1, 1, 4, 100, wcnf.MaxSum / int64(len(lits))}[rng.IntN(5)]
	s := wcnf.Sum{Weight: wcnf.Hard, Parity: rng.IntN(6) == 0}
	for _, l := range lits {
		coef := 1 + rng.Int64N(largest)
		if largest > 1 && rng.IntN(4) == 0 {
			coef = -coef
		}
		s.Terms = append(s.Terms, wcnf.Term{Coef: coef, Lit: l})
	}
	witness := make(wcnf.Assignment, numVars)
	for v := range witness {
		witness[v] = rng.IntN(2) == 0
	}
	s.Min = s.Value(witness)
	switch s.Max = s.Min; rng.IntN(6) {
	case 0, 1:
		s.Max = math.MaxInt64
	case 2, 3:
		s.Min = math.MinInt64
	case 4:
		s.Max += rng.Int64N(largest + 1)
	}
	return s
}
