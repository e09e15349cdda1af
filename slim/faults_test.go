package slim

import (
	"context"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/internal/testkit/example"
	"github.com/slimsat/slimsat/wcnf"
)

func TestANilFormulaIsAnError(t *testing.T) {
	if _, err := Solve(t.Context(), nil, Options{}); err == nil {
		t.Error("Solve accepted it")
	}
}

func TestUnusedVariablesNeedNoMemory(t *testing.T) {
	var b wcnf.Builder
	b.Hard(1, 50_000_000)
	b.Soft(3, -1)
	f, _ := b.Build()
	result, err := Solve(t.Context(), f, Options{Memory: memory.Used() + 1<<30, OnWarning: func(message string) { t.Error(message) }})
	if err != nil || result.Status != wcnf.Optimal || result.Cost != 0 {
		t.Errorf("got %v at cost %d, %v", result.Status, result.Cost, err)
	}
}

// overtaken is a backend during whose solves another thread changes the incumbent.
type overtaken struct {
	backends.Backend
	meanwhile func()
}

func (b overtaken) Solve(ctx context.Context, p backends.Problem) (backends.Answer, error) {
	b.meanwhile()
	return b.Backend.Solve(ctx, p)
}

func TestAProvedOptimumSurvivesAnotherThreadsChange(t *testing.T) {
	// Exactly one of three holds. The solve goes from the first to the last, the other thread to the second.
	var b wcnf.Builder
	b.Hard(1, 2, 3)
	b.Hard(-1, -2)
	b.Hard(-1, -3)
	b.Hard(-2, -3)
	b.Soft(3, -1)
	b.Soft(2, -2)
	b.Soft(1, -3)
	f, _ := b.Build()
	for name, run := range map[string]func(*search.Env, backends.Backend){
		"slim": func(env *search.Env, b backends.Backend) {
			plans := newPlans(env, b, "bfs")
			whole := plans.pick()
			whole.keep = false
			newImprover(env, plans).improve(whole)
		},
		"components": func(env *search.Env, b backends.Backend) {
			(&components{improver: newImprover(env, nil), backend: b, open: [][]wcnf.Var{{0, 1, 2}}, budget: 100_000}).Run(1)
		},
	} {
		env := envAt(t, f, wcnf.Assignment{true, false, false})
		run(env, overtaken{backends.Builtin(), func() { env.Offer(wcnf.Assignment{false, true, false}) }})
		if env.Cost() != 1 || env.Bound != 1 {
			t.Errorf("%s: cost %d with bound %d", name, env.Cost(), env.Bound)
		}
	}
}

func TestAnImproverAfterAPanicHasAClearRegion(t *testing.T) {
	f := example.Cut(50, 1)
	env := envAt(t, f, make(wcnf.Assignment, f.NumVars()))
	failed, other := newImprover(env, nil), newImprover(env, nil)
	failed.region.Free(0)
	if other.catchUp(); len(other.region.Vars()) > 0 {
		t.Errorf("%v are still free", other.region.Vars())
	}
}

func TestWithoutRoomTheRunEndsWithWhatItHas(t *testing.T) {
	f := example.Cut(300, 1)
	start := make(wcnf.Assignment, f.NumVars())
	cost, _ := f.Cost(start)
	result, err := Solve(t.Context(), f, Options{Memory: 1, Threads: 2, Initial: &wcnf.Solution{Values: start}})
	if err != nil || result.Status != wcnf.Satisfiable || result.Cost > cost {
		t.Errorf("from cost %d, got %v at cost %d and error %v", cost, result.Status, result.Cost, err)
	}
}
