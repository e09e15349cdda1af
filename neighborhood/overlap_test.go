package neighborhood

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestOverlappingBallsAreWholeAndSoonCoverTheFormula(t *testing.T) {
	const vars, size = 2000, 100
	var b wcnf.Builder
	for v := 1; v < vars; v++ {
		b.Soft(1, v, v+1)
	}
	f, _ := b.Build()
	r, rng := NewRegion(wcnf.NewTally(f, make(wcnf.Assignment, vars))), rand.New(rand.NewPCG(1, 1))
	covered := map[wcnf.Var]bool{}
	for range 3 * vars / size / 2 {
		Overlapping().Select(r, size, rng)
		if span := slices.Max(r.Vars()) - slices.Min(r.Vars()) + 1; span != size {
			t.Fatalf("a ball spans %d variables of a path", span)
		}
		for _, v := range r.Vars() {
			covered[v] = true
		}
		r.Clear()
	}
	if len(covered) < vars*85/100 { // balls placed at random would cover 78%
		t.Errorf("they cover %d of %d variables", len(covered), vars)
	}
}
