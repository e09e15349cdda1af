package optimize

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// Each turn is one call to the solver. The plain linear search shares that solver, as it does on a large formula.
func TestCoresAndLinearSearchInAnyOrderAgreeWithBruteForce(t *testing.T) {
	boosted, beyondFloats := 0, 0
	for seed := range uint64(400) {
		for i, f := range []*wcnf.Formula{brute.Formula(seed, 10), brute.WithSums(seed, 8), brute.WithGroups(seed)} {
			f = simplify.Normalize(f).Formula
			best, optimum := brute.Optimum(f)
			if best == nil {
				optimum = search.NoCost
			}
			env, rng := search.NewEnv(t.Context(), f, seed), rand.New(rand.NewPCG(seed, 1))
			s, plain := &proving{CoreGuided: &CoreGuided{}}, NewLinear(env)
			s.reset(plain.Relaxation, env)
			s.params = env.Params.Core
			_, more := s.CoreGuided.Run(1)
			for turn := 0; more && turn < 10_000; turn++ {
				_, more = []func(int64) (int64, bool){s.CoreGuided.Run, s.CoreGuided.Run, s.descend, plain.Run}[rng.IntN(4)](1)
			}
			if more || env.Cost() != optimum || env.Bound != optimum {
				t.Fatalf("seed %d, formula %d: from %d to %d, and the optimum is %d", seed, i, env.Bound, env.Cost(), optimum)
			}
			if s.cost != nil && s.cost.boosted != nil {
				if boosted++; optimum > 1<<53 {
					beyondFloats++
				}
			}
		}
	}
	if boosted < 100 || beyondFloats < 10 {
		t.Errorf("only %d runs were boosted, %d of them beyond 2^53", boosted, beyondFloats)
	}
}
