package optimize

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestCoresLeaveWeightsThatCanBeUsedAgain(t *testing.T) {
	const numVars = 9
	var e Extractor
	finished := map[bool]int{}
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var b wcnf.Builder
		var before []sat.Term
		for v := range wcnf.Var(numVars) {
			before = append(before, sat.Term{Lit: v.Pos(), Weight: 1 + rng.Uint64N([]uint64{1, 9, 1 << 60}[seed%3])})
			b.Add(before[v].Weight, v.Neg())
			b.Add(wcnf.Hard, append(brute.Clause(rng, numVars, 1+rng.IntN(2)), v.Pos())...)
		}
		f, _ := b.Build()
		solver, after := sat.New(), slices.Clone(before)
		solver.LoadHard(f)
		bound, optimal := e.Extract(solver, after, 1+rng.Int64N(600))
		if _, optimum := brute.Optimum(f); optimal && bound != optimum {
			t.Fatalf("seed %d: a final bound of %d on an optimum of %d", seed, bound, optimum)
		}
		finished[optimal]++
		for bits := range 1 << numVars {
			a, left := make(wcnf.Assignment, numVars), uint64(0)
			for v := range a {
				if a[v] = bits>>v&1 == 1; a[v] {
					left += after[v].Weight
				}
			}
			if cost, ok := brute.Evaluate(f, a); ok && cost < bound+left {
				t.Fatalf("seed %d: %v costs %d, less than a bound of %d and %d that is left", seed, a, cost, bound, left)
			}
		}
	}
	if min(finished[true], finished[false]) < 20 {
		t.Errorf("finished: %v; want many of each", finished)
	}
}
