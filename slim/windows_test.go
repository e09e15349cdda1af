package slim

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/wcnf"
)

func TestADescentUsesWindowsOnlyWhereTheirBoundaryIsThin(t *testing.T) {
	const vars = search.LargeFormula/3 + 100
	rng := rand.New(rand.NewPCG(1, 1))
	for name, test := range map[string]struct {
		hard    func(b *wcnf.Builder, v int)
		windows bool
	}{
		"a path":                      {func(b *wcnf.Builder, v int) { b.Hard(-v, -(v + 1)) }, true},
		"a path that its ends decide": {func(b *wcnf.Builder, v int) { b.Hard(-v, v+1); b.Hard(v, -(v + 1)) }, false},
		"a random graph": {func(b *wcnf.Builder, v int) {
			for range 4 {
				b.Hard(-v, -(1 + rng.IntN(vars)), -(1 + rng.IntN(vars)))
			}
		}, false},
	} {
		var b wcnf.Builder
		for v := 1; v <= vars; v++ {
			test.hard(&b, v)
			b.Soft(1, v)
		}
		f, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		env := envAt(t, f, make(wcnf.Assignment, f.NumVars()))
		d := newDescent(env)
		if windows := !env.Holds(walk.SharedName); windows != test.windows {
			t.Errorf("%s: windows are used: %v", name, windows)
		}
		helper := env.Fork(0, 1)
		helper.Helper = true
		if joins := newDescent(helper) != nil; joins != test.windows || helper.Overhead > 0 {
			t.Errorf("%s: a helper joins: %v, after sampling for %d ticks", name, joins, helper.Overhead)
		}
		if test.windows {
			// Enough for every kind of window to have a turn.
			if d.Run(6 * env.Params.Windows.LongBudget); env.Cost() >= vars {
				t.Errorf("%s: the cost stays at %d", name, env.Cost())
			}
		}
	}
}

func TestADescentWithoutAnyGainSoonMakesWay(t *testing.T) {
	const leaves = 300_000
	var b wcnf.Builder // every leaf needs the hub, which is not worth its price
	b.Soft(2*leaves, -1)
	for v := 2; v <= leaves+1; v++ {
		b.Hard(1, -v)
		b.Soft(1, v)
	}
	f, _ := b.Build()
	const minIdle = 60_000_000
	p := &configs.Pipeline{Starters: []string{"cdcl"}, Stages: []configs.Stage{{Searches: []string{"descend"}}}}
	result, err := Solve(t.Context(), f, Options{Pipeline: p, Initial: &wcnf.Solution{Values: make(wcnf.Assignment, leaves+1)}})
	if err != nil || result.Work < minIdle || result.Work > 2*minIdle {
		t.Errorf("it took %d ticks; error %v", result.Work, err)
	}
}
