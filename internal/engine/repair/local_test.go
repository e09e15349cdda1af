package repair

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestLocallyFindsASolutionWheneverThereIsOne(t *testing.T) {
	for seed := range uint64(900) {
		input := []func(uint64, int) *wcnf.Formula{brute.Formula, brute.WithSums}[seed%2](seed, 10)
		normal := simplify.Normalize(input)
		if normal.Unsatisfiable {
			continue
		}
		f, rng := normal.Formula, rand.New(rand.NewPCG(seed, 1))
		values := make(wcnf.Assignment, f.NumVars())
		for v := range values {
			values[v] = rng.IntN(2) == 0
		}
		best, _ := brute.Optimum(input)
		model, _ := Locally(t.Context(), f, values, ample)
		if _, err := f.Cost(model); (model != nil && err == nil) != (best != nil) {
			t.Fatalf("seed %d: got %v, while the optimum is %v", seed, model, best)
		}
		if _, feasible := brute.Evaluate(f, values); feasible && !slices.Equal(model, values) {
			t.Fatalf("seed %d: changed the solution %v to %v", seed, values, model)
		}
	}
}

// chains returns a formula in which variable 1 drags ten others along for free, while 2 costs something alone.
// Far from both lie other clauses, which all hold if every variable is false.
func chains(others int, violated ...[]int) *wcnf.Formula {
	var b wcnf.Builder
	b.Soft(5, -2)
	b.Hard(-1, 3)
	for v := 3; v < 12; v++ {
		b.Hard(-v, v+1)
	}
	for v := 13; v < 13+others; v++ {
		b.Hard(-v, v+1)
	}
	for _, clause := range violated {
		b.Hard(clause...)
	}
	f, _ := b.Build()
	return f
}

func TestLocallyTakesTheCheapRepairAndReadsTheRestOnce(t *testing.T) {
	for _, clause := range [][]int{{1, 2}, {2, 1}} {
		f := chains(50_000, clause)
		model, work := Locally(t.Context(), f, make(wcnf.Assignment, f.NumVars()), ample)
		if cost, err := f.Cost(model); err != nil || cost != 0 || slices.Contains(model[12:], true) || work > 2*int64(f.NumClauses()) {
			t.Errorf("got cost %d after %d ticks: %v", cost, work, err)
		}
	}
}

func TestLocallyRepairsManyViolationsAtOnce(t *testing.T) {
	var violated [][]int
	for v := 20; v < 20+3*fewViolations; v++ {
		violated = append(violated, []int{v, v + 200})
	}
	f := chains(400, violated...)
	model, _ := Locally(t.Context(), f, make(wcnf.Assignment, f.NumVars()), ample)
	if _, err := f.Cost(model); err != nil {
		t.Error(err)
	}
}

// late has a deadline in the past, but never ends.
type late struct{ context.Context }

func (late) Deadline() (time.Time, bool) { return time.Unix(0, 0), true }

func TestLocallyTakesAnyRepairNearItsDeadline(t *testing.T) {
	f := chains(50_000, []int{2, 1})
	_, leisurely := Locally(t.Context(), f, make(wcnf.Assignment, f.NumVars()), ample)
	model, hurried := Locally(late{t.Context()}, f, make(wcnf.Assignment, f.NumVars()), ample)
	if _, err := f.Cost(model); err != nil || hurried >= leisurely {
		t.Errorf("it took %d ticks, and %d at leisure: %v", hurried, leisurely, err)
	}
}
