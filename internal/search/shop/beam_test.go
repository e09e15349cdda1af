package shop

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/wcnf"
)

func TestTheBeamFindsTheProvedOptimum(t *testing.T) {
	for seed := range uint64(12) {
		s := styles[seed%4]
		env := started(t, jobShop(6, s, seed))
		status, model := new(optimize.Solver).Solve(sat.New(), env.Formula, nil, 1e9, 1)
		want, _ := env.Formula.Cost(model)
		w, ok := Open(env).(*widening)
		if !ok {
			t.Fatalf("seed %d, %+v: no timeline", seed, s)
		}
		if finish(w); status != wcnf.Optimal || env.Cost() != want {
			t.Errorf("seed %d, %+v: cost %d; the SAT search says %v at %d", seed, s, env.Cost(), status, want)
		}
	}
}

// pass returns the cost of the beam's schedule, as the clauses have it.
func pass(t *testing.T, w *widening, width int, guides ...[]int32) uint64 {
	for w.beam.begin(guides...); w.beam.time < w.beam.horizon; {
		w.beam.advance(width)
	}
	w.beam.end(w.schedule)
	w.write(w.solution)
	cost, err := w.f.Cost(w.solution)
	if err != nil || float64(cost) != w.total() {
		t.Fatalf("cost %d, counted as %g; error %v", cost, w.total(), err)
	}
	return cost
}

func TestANarrowBeamIsNoWorseThanItsGuides(t *testing.T) {
	needed := 0
	for seed := range uint64(15) {
		w := Open(started(t, jobShop(12, styles[seed%5], seed))).(*widening)
		start := slices.Clone(w.values)
		for step := range 20 {
			w.beam.adjust(mostCapacity, float64(step)/20)
		}
		w.beam.settle()
		narrow, wide := pass(t, w, 1, start), pass(t, w, 200, start)
		if guided := pass(t, w, 1, start, slices.Clone(w.values)); guided > wide {
			t.Errorf("seed %d: cost %d, with a guide at %d", seed, guided, wide)
		}
		if narrow > wide {
			needed++
		}
	}
	if needed < 5 {
		t.Errorf("the narrow beam needed its guide only %d times", needed)
	}
}

func TestAMachineWithSetupsOrWithoutSomeConflictsIsLeftToRuin(t *testing.T) {
	for name, s := range map[string]style{"setups": {horizon: 20, setups: true}, "sharing": {horizon: 20, sharing: true}} {
		if _, ok := Open(started(t, jobShop(12, s, 1))).(*annealing); !ok {
			t.Errorf("it read a timeline despite %s", name)
		}
	}
}
