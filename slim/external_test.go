//go:build unix

package slim_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// pathCover has the optimum 10101, of cost 7. The cover 01010 costs 10.
const pathCover = "h 1 2 0\nh 2 3 0\nh 3 4 0\nh 4 5 0\n2 -1 0\n6 -2 0\n3 -3 0\n4 -4 0\n2 -5 0\n"

// outcome is a run's result together with all that it said.
type outcome struct {
	slim.Result
	first    slim.Progress
	warnings string
}

// withStandIn returns a pipeline in which the backend "it" is a shell script.
func withStandIn(t *testing.T, script string, settings ...string) *configs.Pipeline {
	t.Helper()
	p, err := configs.Load("default", append([]string{"backends.it.command=sh", "backends.it.min_time=600", "preprocess=false"}, settings...)...)
	if err != nil {
		t.Fatal(err)
	}
	it := p.Backends["it"]
	it.Command = configs.Command{"sh", "-c", script, "sh", "{file}"}
	p.Backends["it"] = it
	return p
}

func coverPath(ctx context.Context, t *testing.T, opts slim.Options) (o outcome) {
	t.Helper()
	f, err := wcnf.Read(strings.NewReader(pathCover), wcnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	opts.OnWarning = func(message string) { o.warnings += message + "\n" }
	opts.OnImprove = func(p slim.Progress) {
		if o.first.Search == "" {
			o.first = p
		}
	}
	if o.Result, err = slim.Solve(ctx, f, opts); err != nil {
		t.Fatal(err)
	}
	return o
}

func TestBoost(t *testing.T) {
	for name, test := range map[string]struct {
		script  string
		start   uint64 // 0 if it gives none
		warning string
	}{
		"bits":             {`echo 'v 01010'`, 10, ""},
		"literals":         {`echo 'v 1 2 3 4 5 0'; echo 'v -1 2 -3 4 -5 0'`, 10, ""},
		"false optimum":    {`printf 'o 10\ns OPTIMUM FOUND\nv 01010\n'`, 10, ""},
		"false cost":       {`printf 'o 1\ns OPTIMUM FOUND\nv 01010\n'`, 10, "its model costs 10"},
		"false refutation": {`echo 's UNSATISFIABLE'`, 0, "not trusted"},
		"infeasible":       {`echo 'v 00000'`, 0, "wrong model"},
		"nothing":          {`exit 1`, 0, "gave no solution; carrying on"},
		"partial":          {`echo 'v 0101'`, 0, "partial model"},
		"late crash":       {`ulimit -c 0; echo 'v 01010'; kill -SEGV $$`, 10, "crashed (signal: segmentation fault"},
		"wrapped crash":    {`echo 's UNKNOWN'; exit 134`, 0, "crashed (exit status 134)"},
	} {
		t.Run(name, func(t *testing.T) {
			o := coverPath(t.Context(), t, slim.Options{Pipeline: withStandIn(t, test.script, "boost.backend=it")})
			if o.Status != wcnf.Optimal || o.Cost != 7 {
				t.Errorf("got %v at cost %d", o.Status, o.Cost)
			}
			if boosted := o.first.Search == "boost"; boosted != (test.start > 0) || boosted && o.first.Cost != test.start {
				t.Errorf("the first solution costs %d and is from %s", o.first.Cost, o.first.Search)
			}
			if !strings.Contains(o.warnings, test.warning) || test.warning == "" && o.warnings != "" {
				t.Errorf("got warnings %q, want %q", o.warnings, test.warning)
			}
		})
	}
}

// Its grace is 3 s or more, which would outlast the run.
func TestBoostedSolverThatIgnoresTheSignalLeavesUsTime(t *testing.T) {
	for _, settings := range [][]string{{}, {"backends.it.grace=60"}, {"backends.it.fallback=slow", "backends.slow.command=sleep 300", "backends.slow.min_time=60"}} {
		p := withStandIn(t, `trap '' TERM; sleep 300`, append(settings, "boost.backend=it", "boost.time=0.2")...)
		o := coverPath(t.Context(), t, slim.Options{Pipeline: p, Time: 3 * time.Second})
		if o.Status != wcnf.Optimal || !strings.Contains(o.warnings, "gave no solution in its time of 200ms") {
			t.Errorf("%v: got %v with warnings %q", settings, o.Status, o.warnings)
		}
	}
}

func TestBoostedModelSurvivesAnInterrupt(t *testing.T) {
	ready := filepath.Join(t.TempDir(), "ready")
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		for _, err := os.Stat(ready); err != nil && ctx.Err() == nil; _, err = os.Stat(ready) {
			time.Sleep(time.Millisecond)
		}
		interrupt()
	}()
	o := coverPath(ctx, t, slim.Options{Pipeline: withStandIn(t, `echo 'v 01010'; touch '`+ready+`'; sleep 300`, "boost.backend=it")})
	if o.Status != wcnf.Satisfiable || o.Cost != 10 {
		t.Errorf("got %v at cost %d", o.Status, o.Cost)
	}
}

// The stand-ins lie, so a run that ends on their word shows that they were believed.
func TestOnlyATrustedBackendEndsTheRun(t *testing.T) {
	const refute, settle = `echo 's UNSATISFIABLE'`, `printf 's OPTIMUM FOUND\nv 01010\n'`
	onlySLIM := "stages=[{searches=['slim']}]"
	for name, test := range map[string]struct {
		script   string
		settings []string
		believed wcnf.Status
	}{
		"boosted optimum":      {settle, []string{"boost.backend=it", "stages=[]"}, wcnf.Optimal},
		"boosted refutation":   {refute, []string{"boost.backend=it"}, wcnf.Unsatisfiable},
		"starter's refutation": {refute, []string{"starters=it"}, wcnf.Unsatisfiable},
		"local optimum":        {settle, []string{"starters=it", "backend=it", onlySLIM}, wcnf.Optimal},
	} {
		t.Run(name, func(t *testing.T) {
			trusted := withStandIn(t, test.script, append(test.settings, "backends.it.trusted=true")...)
			if o := coverPath(t.Context(), t, slim.Options{Pipeline: trusted, MaxWork: 1e10}); o.Status != test.believed {
				t.Errorf("trusted: got %v, want %v", o.Status, test.believed)
			}
			o := coverPath(t.Context(), t, slim.Options{Pipeline: withStandIn(t, test.script, test.settings...), MaxWork: 40_000_000})
			if o.Status == wcnf.Unsatisfiable || o.Status == wcnf.Optimal && o.Cost != 7 {
				t.Errorf("untrusted: got %v at cost %d", o.Status, o.Cost)
			}
		})
	}
}

// installedPreset skips the test, or in CI fails it, if the preset's backend is missing.
func installedPreset(t *testing.T, name string) *configs.Pipeline {
	t.Helper()
	p, err := configs.Load(name, "preprocess=false")
	if err != nil {
		t.Fatal(err)
	}
	if err := backends.Check(t.Context(), p.Backends[p.Backend]); err != nil && os.Getenv("SLIMSAT_REQUIRE_BACKENDS") != "1" {
		t.Skip(err)
	}
	return p
}

func TestSATSolverFindsTheFirstSolution(t *testing.T) {
	p := installedPreset(t, "cadical")
	p.Starters, p.Stages = []string{"cadical"}, nil
	if o := coverPath(t.Context(), t, slim.Options{Pipeline: p}); o.first.Search != "cadical" || o.Status != wcnf.Satisfiable {
		t.Errorf("got %+v", o)
	}
}

func TestMissingBackendIsAnErrorAtOnce(t *testing.T) {
	for _, use := range []string{"backend=it", "starters=it", "boost.backend=it"} {
		p, _ := configs.Load("default", "backends.it.command=no-such-solver", use)
		if _, err := slim.Solve(t.Context(), brute.Formula(1, 5), slim.Options{Pipeline: p}); !errors.Is(err, backends.ErrNotInstalled) {
			t.Errorf("%s: got %v", use, err)
		}
	}
}

type countingBackend struct {
	backends.Backend
	solves, closes *atomic.Int64
}

func (c countingBackend) Solve(ctx context.Context, p backends.Problem) (backends.Answer, error) {
	c.solves.Add(1)
	return c.Backend.Solve(ctx, p)
}

func (c countingBackend) Close() error {
	c.closes.Add(1)
	return nil
}

func TestProgramSuppliesTheBackend(t *testing.T) {
	var solves, closes atomic.Int64
	p, _ := configs.Load("default", "preprocess=false", "stages=[{searches=['slim']}]")
	o := coverPath(t.Context(), t, slim.Options{
		Pipeline: p, Threads: 2,
		NewBackend: func() backends.Backend { return countingBackend{backends.Builtin(), &solves, &closes} },
	})
	if o.Cost != 7 || solves.Load() == 0 || closes.Load() != 2 {
		t.Errorf("got cost %d after %d solves and %d closes", o.Cost, solves.Load(), closes.Load())
	}
}

func TestInitial(t *testing.T) {
	for text, want := range map[string]struct {
		start   uint64
		warning string
	}{
		"v 01010":         {10, ""},
		"v -1 -3 -5 0":    {10, "completed 2 of its 5 values"},
		"v -1 2 -3 4 0":   {10, "completed 1 of its 5 values"},
		"v 1 2 3 -4 -5 0": {0, "repaired it by changing 1 of its values"},
	} {
		initial, err := wcnf.ReadSolution(strings.NewReader(text), 5, wcnf.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		o := coverPath(t.Context(), t, slim.Options{Initial: initial})
		if o.first.Search != "initial" || want.start > 0 && o.first.Cost != want.start || o.Cost != 7 {
			t.Errorf("%s: started from %s at %d, and reached %d", text, o.first.Search, o.first.Cost, o.Cost)
		}
		if !strings.Contains(o.warnings, want.warning) || want.warning == "" && o.warnings != "" {
			t.Errorf("%s: got warnings %q", text, o.warnings)
		}
	}
}

func TestAnyInitialAssignmentLeadsToTheOptimum(t *testing.T) {
	for seed := range uint64(100) {
		f := brute.Formula(seed, 10)
		initial := &wcnf.Solution{Values: slices.Repeat(wcnf.Assignment{seed%2 == 0}, f.NumVars()-int(seed%3/2))}
		best, optimum := brute.Optimum(f)
		result, err := slim.Solve(t.Context(), f, slim.Options{Initial: initial, Seed: seed})
		if err != nil || (best == nil) != (result.Status == wcnf.Unsatisfiable) || best != nil && (result.Status != wcnf.Optimal || result.Cost != optimum) {
			t.Fatalf("seed %d: got %v at cost %d, want %d: %v", seed, result.Status, result.Cost, optimum, err)
		}
	}
}

func TestSLIMReachesTheOptimumUnderEachBackend(t *testing.T) {
	for _, name := range []string{"mse", "maxslim", "lns", "rc2", "clasp", "cadical"} {
		t.Run(name, func(t *testing.T) {
			p, target := installedPreset(t, name), uint64(7)
			p.Stages = p.Stages[len(p.Stages)-1:]
			p.Stages[0].Searches = []string{"slim"}
			everyVertex := &wcnf.Solution{Values: slices.Repeat(wcnf.Assignment{true}, 5)}
			if o := coverPath(t.Context(), t, slim.Options{Pipeline: p, Target: &target, Initial: everyVertex}); o.Cost != target {
				t.Errorf("got %+v", o)
			}
		})
	}
}
