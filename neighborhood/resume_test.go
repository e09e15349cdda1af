package neighborhood

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestAResumedSweepGoesWhereItHasNotBeen(t *testing.T) {
	const vars, size, passed = 2000, 50, 1000
	var b wcnf.Builder
	for v := 1; v < vars; v++ {
		b.Soft(1, v, v+1)
	}
	f, _ := b.Build()
	var resumed Sweep
	resumed.Resume(vars, func(v wcnf.Var) bool { return v < passed })
	if reached := resumed.Reached(); len(reached) != passed || slices.Max(reached) != passed-1 {
		t.Fatalf("it has reached %v", reached)
	}
	rng, r := rand.New(rand.NewPCG(1, 1)), NewRegion(wcnf.NewTally(f, make(wcnf.Assignment, vars)))
	r.Join(&resumed)
	for range 6 {
		if NewRule("sweep", f).Select(r, size, rng); slices.Min(r.Vars()) < passed-1 {
			t.Errorf("it went back to %d", slices.Min(r.Vars()))
		}
		r.Clear()
	}
}
