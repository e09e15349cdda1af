package brute

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

// WithGroups returns a seeded random assignment of three jobs to three machines, with prices and
// capacities. One machine may take extra load, as a priced integer of two binary digits.
func WithGroups(seed uint64) *wcnf.Formula {
	const size = 3
	rng := rand.New(rand.NewPCG(seed, 2))
	var b wcnf.Builder
	for i := range size {
		job := wcnf.Sum{Min: min(rng.Int64N(6), 1), Max: 1, Weight: wcnf.Hard}
		machine := wcnf.Sum{Min: -wcnf.MaxSum, Max: 3 + rng.Int64N(8), Weight: wcnf.Hard}
		for k := range size {
			job.Terms = append(job.Terms, wcnf.Term{Coef: 1, Lit: wcnf.Var(size*i + k).Pos()})
			machine.Terms = append(machine.Terms, wcnf.Term{Coef: 1 + rng.Int64N(7), Lit: wcnf.Var(size*k + i).Pos()})
			b.Add(1+rng.Uint64N(20), wcnf.Var(size*i+k).Lit(rng.IntN(8) == 0))
		}
		for digit := 0; i == 0 && digit < 2; digit++ {
			v := wcnf.Var(size*size + digit)
			machine.Terms = append(machine.Terms, wcnf.Term{Coef: -1 << digit, Lit: v.Pos()})
			b.Add(3<<digit, v.Neg())
		}
		b.AddSum(job)
		b.AddSum(machine)
	}
	x, y := wcnf.Var(rng.IntN(size)), wcnf.Var(size+rng.IntN(2*size))
	b.Add([]uint64{wcnf.Hard, 5}[rng.IntN(2)], x.Neg(), y.Lit(rng.IntN(2) == 0))
	f, err := b.Build()
	if err != nil {
		panic(err)
	}
	return f
}
