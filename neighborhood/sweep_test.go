package neighborhood

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestAConfinedSweepKeepsToItsVariablesUntilThatIsLifted(t *testing.T) {
	const vars, size, from, to = 2000, 100, 500, 900
	var b wcnf.Builder
	var area []wcnf.Var
	for v := range vars {
		if b.Soft(1, v+1, (v+1)%vars+1); from <= v && v < to {
			area = append(area, wcnf.Var(v))
		}
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	var shared Sweep
	rng, r := rand.New(rand.NewPCG(1, 1)), NewRegion(wcnf.NewTally(f, make(wcnf.Assignment, vars)))
	r.Join(&shared)
	strays := func(rule string, reach wcnf.Var) (n int) {
		for range 30 {
			NewRule(rule, f).Select(r, size, rng)
			for _, v := range r.Vars() {
				if v < from-reach || v >= to+reach {
					n++
				}
			}
			r.Clear()
		}
		return n
	}
	shared.Confine(area)
	for rule, reach := range map[string]wcnf.Var{"sweep": 1, "bfs": 1, "random-walk": size} {
		if n := strays(rule, reach); n > 0 {
			t.Errorf("%s freed %d variables outside", rule, n)
		}
	}
	if shared.Confine(nil); strays("sweep", 1) == 0 {
		t.Error("the sweep is still confined")
	}
}
