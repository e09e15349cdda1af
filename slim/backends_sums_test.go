//go:build unix

package slim_test

import (
	"context"
	"errors"
	"os"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// clauseReader is a program's own backend, from before there were sums.
type clauseReader struct {
	backends.Backend
	calls, sums *int
}

func (b clauseReader) Solve(ctx context.Context, p backends.Problem) (backends.Answer, error) {
	*b.calls++
	*b.sums += p.Formula.NumSums()
	return b.Backend.Solve(ctx, p)
}

// reachesOptimum runs until the brute-force optimum of each satisfiable formula.
func reachesOptimum(t *testing.T, seeds uint64, opts slim.Options) {
	t.Helper()
	opts.OnWarning = func(message string) { t.Error(message) }
	for seed := range seeds {
		f := brute.WithSums(seed, 10)
		best, optimum := brute.Optimum(f)
		if best == nil || f.SoftWeight() >= 1<<30 { // an external solver's word is no proof, and its range is small
			continue
		}
		opts.Target = &optimum
		result, err := slim.Solve(t.Context(), f, opts)
		if err != nil {
			t.Fatal(err)
		}
		if cost, feasible := brute.Evaluate(f, result.Model); !feasible || cost != optimum || result.Status == wcnf.Unknown {
			t.Fatalf("seed %d: %v at cost %d, but the optimum is %d", seed, result.Status, cost, optimum)
		}
	}
}

func TestOwnBackendIsNeverShownASum(t *testing.T) {
	p, err := configs.Load("default", "preprocess=false", "starters=sat", `stages=[{searches=["slim"]}]`)
	if err != nil {
		t.Fatal(err)
	}
	var calls, sums int
	reachesOptimum(t, 60, slim.Options{Pipeline: p, NewBackend: func() backends.Backend { return clauseReader{backends.Builtin(), &calls, &sums} }})
	if calls == 0 || sums > 0 {
		t.Errorf("it saw %d sums in %d calls", sums, calls)
	}
}

func TestPresetsAndRolesOfRealSolversOnSums(t *testing.T) {
	const alone = `stages=[{searches=["slim"]}]`
	for name, c := range map[string]struct {
		seeds    uint64
		preset   string
		settings []string
	}{
		"maxslim":     {8, "maxslim", []string{"stages.1.stall=0.01"}},
		"lns":         {8, "lns", []string{"stages.1.stall=0.01"}},
		"rc2":         {4, "rc2", nil},
		"clasp":       {8, "clasp", nil},
		"cadical":     {8, "cadical", nil},
		"cpsat":       {3, "cpsat", nil},
		"highs":       {3, "highs", nil},
		"OPB starter": {12, "default", []string{"preprocess=false", "starters=minisat+", "backend=minisat+", alone}},
		"OPB boosted": {12, "default", []string{"boost.backend=clasp-opb", "backend=clasp-opb", alone}},
		"SAT boosted": {8, "clasp", []string{"boost.backend=cadical"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, err := configs.Load(c.preset, c.settings...)
			if err != nil {
				t.Fatal(err)
			}
			for _, solver := range []string{p.Backend, p.Boost.Backend} {
				if d, used := p.Backends[solver]; used && os.Getenv("SLIMSAT_REQUIRE_BACKENDS") != "1" {
					if err := backends.Check(t.Context(), d); errors.Is(err, backends.ErrNotInstalled) {
						t.Skip(err)
					}
				}
			}
			reachesOptimum(t, c.seeds, slim.Options{Pipeline: p})
		})
	}
}
