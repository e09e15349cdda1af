// Package brute makes small random formulas and solves them by enumeration:
// the independent truth that tests compare every engine against.
package brute

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

// Optimum returns a cheapest solution of f and its cost, or nil if there is none.
func Optimum(f *wcnf.Formula) (best wcnf.Assignment, cost uint64) {
	a := make(wcnf.Assignment, f.NumVars())
	for bits := range 1 << len(a) {
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		if c, ok := Evaluate(f, a); ok && (best == nil || c < cost) {
			best, cost = append(wcnf.Assignment{}, a...), c
		}
	}
	return best, cost
}

// Evaluate returns the cost of a, and whether it is a solution.
func Evaluate(f *wcnf.Formula, a wcnf.Assignment) (cost uint64, feasible bool) {
	for c := range f.NumClauses() {
		if a.Satisfies(f.Clause(c)) {
			continue
		}
		if f.IsHard(c) {
			return 0, false
		}
		cost += f.Weight(c)
	}
	for i := range f.NumSums() {
		if s := f.Sum(i); Holds(*s, a) {
			continue
		} else if s.Weight == wcnf.Hard {
			return 0, false
		}
		cost += f.Sum(i).Weight
	}
	return cost, true
}

// Formula returns a seeded random formula of up to maxVars variables. Seeds vary
// the density and the scale of the weights, up to a sum near 2^64. Clauses may be
// tautologies or repeat a literal, and soft ones may be empty or weigh nothing.
func Formula(seed uint64, maxVars int) *wcnf.Formula {
	rng := rand.New(rand.NewPCG(seed, 0))
	numVars := 1 + rng.IntN(maxVars)
	numHard, numSoft := rng.IntN(3*numVars), 2+rng.IntN(4*numVars)
	heaviest := []uint64{1, 5, 1000, wcnf.MaxTotalWeight / uint64(numSoft)}[rng.IntN(4)]

	var b wcnf.Builder
	b.Declare(numVars)
	for range numHard {
		b.Add(wcnf.Hard, Clause(rng, numVars, 2+rng.IntN(3))...)
	}
	for range numSoft {
		weight, size := 1+rng.Uint64N(heaviest), 1+rng.IntN(3)
		switch rng.IntN(50) {
		case 0:
			weight = 0
		case 1:
			size = 0
		}
		b.Add(weight, Clause(rng, numVars, size)...)
	}
	f, err := b.Build()
	if err != nil {
		panic(err)
	}
	return f
}

// Clause returns size random literals.
func Clause(rng *rand.Rand, numVars, size int) []wcnf.Lit {
	lits := make([]wcnf.Lit, size)
	for i := range lits {
		lits[i] = wcnf.Lit(rng.IntN(2 * numVars))
	}
	return lits
}
