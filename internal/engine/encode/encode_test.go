package encode

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

func inputs(s *sat.Solver, n int) []wcnf.Lit {
	lits := make([]wcnf.Lit, n)
	for i := range lits {
		lits[i] = s.NewVar().Lit(i%2 == 0)
	}
	return lits
}

// allows reports whether extra can hold when exactly the inputs in mask are true.
func allows(s *sat.Solver, lits []wcnf.Lit, mask int, extra wcnf.Lit) bool {
	assumptions := []wcnf.Lit{extra}
	for i, l := range lits {
		if mask>>i&1 == 0 {
			l = l.Not()
		}
		assumptions = append(assumptions, l)
	}
	return s.Solve(assumptions, math.MaxInt64) == wcnf.Satisfiable
}

func TestTotalizerCounts(t *testing.T) {
	for n := 1; n <= 7; n++ {
		s := sat.New()
		lits := inputs(s, n)
		counter := NewTotalizer(lits)
		for k := 1; k <= n; k++ {
			fewer := counter.AtLeast(s, k).Not()
			for mask := range 1 << n {
				if got, want := allows(s, lits, mask, fewer), bits.OnesCount(uint(mask)) < k; got != want {
					t.Fatalf("inputs %0*b, fewer than %d: got %v", n, mask, k, got)
				}
			}
		}
	}
}

func TestAdderBoundsTheSum(t *testing.T) {
	const n = 5
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		heaviest := []uint64{2, 20, math.MaxUint64 / n}[seed%3]
		s := sat.New()
		lits, weights := inputs(s, n), make([]uint64, n)
		for i := range weights {
			weights[i] = rng.Uint64N(heaviest)
		}
		guard, limit := s.NewVar().Pos(), rng.Uint64N(heaviest*n)
		NewAdder(s, lits, weights).AtMost(s, guard, limit)
		for mask := range 1 << n {
			var sum uint64
			for i, w := range weights {
				sum += w * uint64(mask>>i&1)
			}
			if got := allows(s, lits, mask, guard); got != (sum <= limit) {
				t.Fatalf("seed %d: sum %d, limit %d: got %v", seed, sum, limit, got)
			}
		}
	}
}
