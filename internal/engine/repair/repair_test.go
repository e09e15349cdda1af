package repair

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

const ample = 1 << 40

func TestFindsASolutionWheneverThereIsOne(t *testing.T) {
	for seed := range uint64(600) {
		f, rng := brute.Formula(seed, 10), rand.New(rand.NewPCG(seed, 1))
		if seed >= 300 {
			f = brute.WithSums(seed, 10)
		}
		values, given := make(wcnf.Assignment, f.NumVars()), make([]bool, f.NumVars())
		for v := range values {
			values[v], given[v] = rng.IntN(2) == 0, rng.IntN(4) > 0
		}
		best, _ := brute.Optimum(f)
		model, _ := Nearest(t.Context(), f, values, given, ample)
		if _, err := f.Cost(model); (err == nil) != (best != nil) {
			t.Fatalf("seed %d: got %v, while the optimum is %v", seed, model, best)
		}
		if best == nil {
			continue
		}
		model, _ = Nearest(t.Context(), f, best, given, ample)
		for v := range model {
			if given[v] && model[v] != best[v] {
				t.Fatalf("seed %d: variable %d of a consistent partial assignment changed", seed, v+1)
			}
		}
	}
}

func TestManyClashesLeaveTheRestAlone(t *testing.T) {
	const pairs, bystanders = 4 * maxCores, 100
	var b wcnf.Builder
	for i := range pairs {
		b.Hard(-(2*i + 1), -(2*i + 2))
	}
	for i := range bystanders {
		b.Soft(1, -(2*pairs + i + 1))
	}
	f, _ := b.Build()
	allTrue := slices.Repeat([]bool{true}, f.NumVars())
	model, _ := Nearest(t.Context(), f, allTrue, allTrue, ample)
	if cost, err := f.Cost(model); err != nil || cost != bystanders {
		t.Errorf("got cost %d, %v", cost, err)
	}
}
