package slim

import (
	"context"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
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

func TestABoundAboveTheCostProvesNothing(t *testing.T) {
	for name, bound := range map[string]func(cost uint64) uint64{
		"a bound":      func(cost uint64) uint64 { return cost + 1 },
		"a refutation": func(uint64) uint64 { return noCost },
	} {
		t.Run(name, func(t *testing.T) {
			w, warnings := workerWithSolution(t)
			w.opts.OnBound = func(p Progress) { t.Errorf("heard of the bound %d", p.LowerBound) }
			w.judge.RaiseBound(bound(w.judge.Cost()))
			improveWith(t, w, "spb")
			wantOneWarning(t, *warnings, "no optimum is claimed")
			if result, _ := w.conclude(); result.LowerBound != 0 {
				t.Errorf("the bound is %d", result.LowerBound)
			}
		})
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
	for name, run := range map[string]func(*worker, backends.Backend){
		"slim": func(w *worker, b backends.Backend) {
			plans := newPlans([]string{"bfs"}, f, b)
			whole := plans.pick()
			whole.keep = false
			newImprover(w, plans).improve(whole)
		},
		"components": func(w *worker, b backends.Backend) {
			(&components{improver: newImprover(w, nil), backend: b, open: [][]wcnf.Var{{0, 1, 2}}, budget: firstBudget}).Run(1)
		},
	} {
		r := newRun(t.Context(), f, Options{Pipeline: new(configs.Pipeline)})
		r.prepare()
		w := newWorker(r, 0)
		w.judge.Offer(wcnf.Assignment{true, false, false})
		run(w, overtaken{backends.Builtin(), func() { w.judge.Offer(wcnf.Assignment{false, true, false}) }})
		if result, err := r.conclude(); err != nil || result.Status != wcnf.Optimal || result.Cost != 1 {
			t.Errorf("%s: %v at cost %d with bound %d, %v", name, result.Status, result.Cost, result.LowerBound, err)
		}
	}
}

func TestARunSurvivesAPanicBeforeTheSearches(t *testing.T) {
	f := example.Exams(30, 1)
	solve := func(t *testing.T, opts Options, want string) {
		var warnings []string
		opts.MaxWork, opts.OnWarning = 20_000_000, func(message string) { warnings = append(warnings, message) }
		if result, err := Solve(t.Context(), f, opts); err != nil || result.Model == nil {
			t.Errorf("got %v, %v", result.Status, err)
		}
		wantOneWarning(t, warnings, want)
	}
	realPreprocess, realRepair := preprocess, repairNearest
	defer func() { preprocess, repairNearest = realPreprocess, realRepair }()

	repairNearest = func(context.Context, *wcnf.Formula, wcnf.Assignment, []bool, int64) (wcnf.Assignment, int64) {
		panic("oops")
	}
	solve(t, Options{Initial: &wcnf.Solution{}}, "repairing the initial assignment failed; carrying on without it: oops")
	preprocess = func(context.Context, *wcnf.Formula, simplify.Options) *simplify.Reduction { panic("oops") }
	solve(t, Options{}, "preprocessing failed; carrying on without it: oops")
}
