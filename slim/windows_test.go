package slim

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

func TestADescentUsesWindowsOnlyWhereTheirBoundaryIsThin(t *testing.T) {
	const vars = 30_000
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

func TestTheCourseOfADescentSuitsTheFormula(t *testing.T) {
	const side = 24
	rng := rand.New(rand.NewPCG(1, 1))
	var glass, easy, code, nearlySolved wcnf.Builder
	for v := 1; v <= side*side*side; v++ {
		easy.Soft(1, v, v+1)
		for _, signs := range [][3]int{{-1, 1, 1}, {1, -1, 1}, {1, 1, -1}, {-1, -1, -1}} {
			code.Hard(signs[0]*v, signs[1]*(v+1), signs[2]*(v+2))
		}
		for _, stride := range []int{1, side, side * side} {
			weight, u := 1+rng.Uint64N(100), (v+stride)*(1-2*rng.IntN(2))
			glass.Soft(weight, v, -u)
			glass.Soft(weight, -v, u)
			nearlySolved.Soft(weight, v, -v-stride)
			nearlySolved.Soft(weight, -v, v+stride)
		}
	}
	nearlySolved.Soft(50, 1)
	for b, want := range map[*wcnf.Builder]course{&nearlySolved: byWeighting, &glass: byAnnealing, &easy: bySmallWindows, &code: byParities} {
		f, _ := b.Build()
		if got := chooseCourse(envAt(t, f, make(wcnf.Assignment, f.NumVars()))); got != want {
			t.Errorf("course %d, want %d", got, want)
		}
	}
}

func TestWindowsArePreprocessedWhileThatShrinksThem(t *testing.T) {
	const visits = 20
	var b wcnf.Builder
	for v := 1; v <= 50; v++ {
		next := v%50 + 1
		b.Soft(1, -v)
		b.Hard(v, next)
	}
	tight, _ := b.Build()
	b = wcnf.Builder{}
	for v := 1; v <= 50; v++ {
		b.Soft(1, -v)
		b.Hard(v, v%50+1)
		b.Hard(v, v%50+1, (v+9)%50+1)
	}
	loose, _ := b.Build()
	for f, want := range map[*wcnf.Formula]int{loose: visits, tight: 3} {
		var s shrinking
		tried := 0
		for range visits {
			if s.reduce(t.Context(), backends.Problem{Formula: f, Work: 1e6}).Work > simplify.Normalize(f).Work {
				tried++
			}
		}
		if tried != want {
			t.Errorf("%d of %d windows were preprocessed, want %d", tried, visits, want)
		}
	}
}

func TestNoSearchEndsAtTheSizeOfALargeFormula(t *testing.T) {
	below, above := chain(t, search.LargeFormula-3000), chain(t, search.LargeFormula+3000)
	for _, name := range []string{"eject", "restart"} {
		if catalog(above)[name].Create(envAt(t, above, make(wcnf.Assignment, above.NumVars())), session.Stage{}) == nil {
			t.Errorf("there is no %s", name)
		}
	}
	for _, pair := range [][2]*wcnf.Formula{{below, above}, {chain(t, search.LargeFormula*3/4-3000), chain(t, search.LargeFormula*3/4+3000)}} {
		price := func(f *wcnf.Formula) float64 { return search.WholePrice(f, f.SoftWeight()) }
		if ratio := price(pair[1]) / price(pair[0]); ratio > 1.1 {
			t.Errorf("1%% more literals than %d cost %.1f times as much", pair[0].NumLits(), ratio)
		}
	}
}

func TestARushedDescentGainsWithoutACopyOfTheWhole(t *testing.T) {
	const vars = 200_000
	var b wcnf.Builder
	for v := 1; v < vars; v += 2 { // the fixed variables decide most of a small window
		b.Hard(-v, v+1)
		b.Hard(v, -(v + 1))
		b.Hard(-v, -((v+1)%vars + 1), -((7*v+2)%vars + 1))
		b.Soft(1, v)
		b.Soft(1, v+1)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for seconds, copies := range map[float64]bool{0.2: false, 60: true} {
		env := envAt(t, f, make(wcnf.Assignment, f.NumVars()))
		env.SecondsLeft = func() float64 { return seconds }
		if newDescent(env).Run(10_000_000); env.Holds(walk.SharedName) != copies || env.Cost() >= vars {
			t.Errorf("with %v s left, it has a copy: %v; cost %d", seconds, !copies, env.Cost())
		}
	}
}

func TestSmallWindowsGiveWayIfTheirSweepLeavesMuch(t *testing.T) {
	const vars = 60_000
	var b wcnf.Builder
	for v := 1; v <= vars; v++ {
		b.Hard(-v, -(v + 1))
		b.Soft(1, v)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for budget, givesWay := range map[int64]bool{2: true, 200_000: false} {
		env := envAt(t, f, make(wcnf.Assignment, f.NumVars()))
		p := *env.Params
		env.Params, p.Windows.ShortBudget, p.Windows.LongBudget = &p, budget, 100_000
		env.SecondsLeft = func() float64 { return 0 } // or the first visits would grow
		d := newDescent(env)
		for turn, more := 0, true; more && turn < 60; turn++ {
			_, more = d.Run(1)
		}
		if env.Holds(walk.SharedName) != givesWay {
			t.Errorf("after visits of %d ticks, it gives way: %v; cost %d", budget, !givesWay, env.Cost())
		}
	}
}
