package session

import (
	"context"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestABoundAboveTheCostProvesNothing(t *testing.T) {
	for name, bound := range map[string]func(cost uint64) uint64{
		"a bound":      func(cost uint64) uint64 { return cost + 1 },
		"a refutation": func(uint64) uint64 { return noCost },
	} {
		t.Run(name, func(t *testing.T) {
			w, warnings := workerWithSolution(t)
			w.env.RaiseBound(bound(w.env.Cost()))
			improveWith(t, w, "spb")
			wantOneWarning(t, *warnings, "no optimum is claimed")
			if result, _ := w.conclude(); result.Bound != 0 || slices.ContainsFunc(w.observer.(*record).bounds, func(b uint64) bool { return b > result.Cost }) {
				t.Errorf("the bound is %d, after %v", result.Bound, w.observer.(*record).bounds)
			}
		})
	}
}

func TestARunSurvivesAPanicBeforeTheSearches(t *testing.T) {
	run := func(s *Session, want string) {
		heard := new(record)
		if answer, err := s.Run(t.Context(), Limits{}, heard); err != nil || answer.Model == nil {
			t.Errorf("got %v, %v", answer.Status, err)
		}
		wantOneWarning(t, heard.warnings, want)
	}
	realPreprocess, realRepair := preprocess, repairNearest
	defer func() { preprocess, repairNearest = realPreprocess, realRepair }()
	repairNearest = func(context.Context, *wcnf.Formula, wcnf.Assignment, []bool, int64) (wcnf.Assignment, int64) {
		panic("oops")
	}
	preprocess = func(context.Context, *wcnf.Formula, simplify.Options) *simplify.Reduction { panic("oops") }

	s := newSession(tooHard())
	s.Initial = new(wcnf.Solution)
	run(s, "repairing the initial assignment failed; carrying on without it: oops")
	s = newSession(tooHard())
	s.Pipeline.Preprocess = true
	run(s, "preprocessing failed; carrying on without it: oops")
}

func TestShortRunsAddUpToAProof(t *testing.T) {
	resumed := 0
	for seed := range uint64(200) {
		f := brute.Formula(seed, 14)
		best, optimum := brute.Optimum(f)
		s, last := newSession(f, []string{"spb", "core"}), Answer{Cost: noCost}
		s.Pipeline.Params.Scheduler.MinTurn = 1e-6
		for runs := 0; last.Status != wcnf.Optimal && last.Status != wcnf.Unsatisfiable; runs++ {
			answer, err := s.Run(t.Context(), Limits{MaxWork: 1}, new(record))
			if err != nil || runs > 10_000 || last.Model != nil && (answer.Bound < last.Bound || answer.Cost > last.Cost) {
				t.Fatalf("seed %d, run %d: %+v after %+v; error %v", seed, runs, answer, last, err)
			}
			if last = answer; runs == 3 {
				resumed++
			}
		}
		if (best == nil) != (last.Model == nil) || last.Cost != optimum {
			t.Errorf("seed %d: %v at %d, want %d", seed, last.Status, last.Cost, optimum)
		}
	}
	if resumed == 0 {
		t.Error("no proof took several runs")
	}
}

func TestASecondRunKeepsItsStageAndSearches(t *testing.T) {
	created := 0
	addToCatalog(t, "counted", func() func() { created++; return func() {} })
	s := newSession(tooHard(), []string{"polosat"}, []string{"counted"})
	s.Pipeline.Stages[0].Share = 0.5
	ctx, cancel := context.WithCancel(t.Context())
	first, _ := s.Run(ctx, Limits{MaxWork: 10_000_000}, new(record))
	cancel()
	heard := new(record)
	second, err := s.Run(t.Context(), Limits{MaxWork: 3_000_000}, heard)
	if err != nil || second.Cost != first.Cost || created != 1 || !slices.Equal(slices.Compact(heard.turns), []string{"counted"}) {
		t.Errorf("cost %d, then %d; created %d times; turns %v; error %v", first.Cost, second.Cost, created, heard.turns, err)
	}
}

func TestAPriorSetsASearchsShare(t *testing.T) {
	for _, name := range []string{"a", "b"} {
		addToCatalog(t, name, func() func() { return func() {} })
	}
	s, heard := newSession(tooHard(), []string{"a", "b"}), new(record)
	s.Pipeline.Params.Priors = map[string]float64{"b": 9}
	s.Run(t.Context(), Limits{MaxWork: 100_000_000}, heard)
	if a := len(slices.DeleteFunc(slices.Clone(heard.turns), func(name string) bool { return name != "a" })); a < 5 || a > 15 {
		t.Errorf("a had %d of %d turns, want a tenth", a, len(heard.turns))
	}
}
