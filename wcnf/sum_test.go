package wcnf_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestNormalFormKeepsASumsMeaning(t *testing.T) {
	const numVars = 5
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		stated := brute.Sum(rng, numVars)
		if rng.IntN(4) == 0 { // any bounds, also ones that nothing meets
			stated.Min, stated.Max = rng.Int64N(30)-15, rng.Int64N(30)-15
		}
		var b wcnf.Builder
		b.Declare(numVars)
		b.AddSum(stated)
		f, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		a := make(wcnf.Assignment, numVars)
		for bits := range 1 << numVars {
			for v := range a {
				a[v] = bits>>v&1 == 1
			}
			if _, err := f.Cost(a); brute.Holds(stated, a) != (err == nil) {
				t.Fatalf("%+v became %+v, which differs at %v", stated, *f.Sum(0), a)
			}
		}
	}
}

func TestTallyFollowsSums(t *testing.T) {
	for seed := range uint64(300) {
		f, rng := brute.WithSums(seed, 8), rand.New(rand.NewPCG(seed, 2))
		tally := wcnf.NewTally(f, make(wcnf.Assignment, f.NumVars()))
		for range 50 {
			cost, err := f.Cost(tally.Values())
			if tally.Feasible() != (err == nil) || err == nil && tally.Cost() != cost {
				t.Fatalf("seed %d: the tally has cost %d, feasible %v; want %d, %v", seed, tally.Cost(), tally.Feasible(), cost, err)
			}
			for i := range uint32(f.NumSums()) {
				sum, values := f.Sum(int(i)), tally.Values()
				holds := func(k uint32) bool { return values.Holds(sum.Terms[k].Lit) }
				holding, failing := tally.SumTerms(i)
				if len(holding)+len(failing) != len(sum.Terms) || slices.ContainsFunc(failing, holds) || len(slices.DeleteFunc(slices.Clone(holding), holds)) > 0 {
					t.Fatalf("seed %d: sum %d is split into %v and %v at %v", seed, i, holding, failing, values)
				}
				if slices.Contains(tally.ViolatedSums(), i) != (sum.Weight != wcnf.Hard && !brute.Holds(*sum, values)) {
					t.Fatalf("seed %d: the violated sums %v are wrong about %d", seed, tally.ViolatedSums(), i)
				}
			}
			tally.Set(wcnf.Lit(rng.IntN(2 * f.NumVars())))
		}
	}
}

func TestOversizedSumIsRefused(t *testing.T) {
	var b wcnf.Builder
	b.AddSum(wcnf.Sum{Terms: []wcnf.Term{{Coef: wcnf.MaxSum, Lit: 0}, {Coef: -1, Lit: 2}}, Weight: wcnf.Hard})
	if _, err := b.Build(); err == nil || !strings.Contains(err.Error(), "sum 1: the coefficients") {
		t.Fatalf("got %v", err)
	}
}
