package slim

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

// idle is a search that spends its budget and finds nothing.
type idle struct{}

func (idle) Run(budget int64) (int64, bool) { return budget, true }

func TestADescentIsMorePatientUntilItHasWarmedUp(t *testing.T) {
	const vars = 100
	var b wcnf.Builder
	for v := 1; v <= vars; v++ {
		b.Soft(1, v)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for gain, wantTurns := range map[int]int{5: 9, 20: 3} {
		r := newRun(t.Context(), f, Options{Pipeline: new(configs.Pipeline)})
		r.prepare()
		w, a := newWorker(r, 0), make(wcnf.Assignment, vars)
		w.judge.Offer(a)
		d := newWalkDescent(w).(*descent)
		d.Search = idle{}
		for v := range gain {
			a[v] = true
		}
		w.judge.Offer(a)
		d.Run(0)
		turns := 0
		for more := true; more; turns++ {
			_, more = d.Run(d.patience / 3)
		}
		if turns != wantTurns {
			t.Errorf("after a gain of %d%%, it waited for %d turns, want %d", gain, turns, wantTurns)
		}
	}
}

func TestADescentIsNotProlongedByTheGainsOfOthers(t *testing.T) {
	w, _ := workerWithSolution(t)
	d := &descent{Search: trailer{lowest: w.judge.Cost()}, judge: &w.judge, warm: math.Inf(1), patience: 10}
	d.Run(0)
	before := w.judge.Cost()
	w.turn("spb", configs.Stage{})
	if _, more := d.Run(10); more || float64(w.judge.Cost()) > float64(before)*(1-descentGain) {
		t.Errorf("the incumbent went from %d to %d, and the descent goes on: %v", before, w.judge.Cost(), more)
	}
}

func TestADescentUsesWindowsOnlyWhereTheyAreRoomy(t *testing.T) {
	const vars = largeFormula/3 + 100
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
		r := newRun(t.Context(), f, Options{Pipeline: new(configs.Pipeline)})
		r.prepare()
		w := newWorker(r, 0)
		w.judge.Offer(make(wcnf.Assignment, w.formula.NumVars()))
		d := newWalkDescent(w).(*descent)
		if _, windows := d.Search.(*improver); windows != test.windows {
			t.Errorf("%s: windows are used: %v", name, windows)
		}
		if test.windows {
			// Enough for every kind of window to have a turn.
			if d.Run(6 * longWindow); w.judge.Cost() >= vars {
				t.Errorf("%s: the cost stays at %d", name, w.judge.Cost())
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
	p := &configs.Pipeline{Starters: []string{"cdcl"}, Stages: []configs.Stage{{Searches: []string{"descend"}}}}
	result, err := Solve(t.Context(), f, Options{Pipeline: p, Initial: &wcnf.Solution{Values: make(wcnf.Assignment, leaves+1)}})
	if err != nil || result.Work < minIdle || result.Work > 2*minIdle {
		t.Errorf("it took %d ticks; error %v", result.Work, err)
	}
}
