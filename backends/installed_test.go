package backends_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// required lists the real solvers that CI installs. The others are tested where they happen to be.
var (
	required = []string{"rc2", "rc2-command", "clasp", "toulbar2", "z3", "cadical", "cpsat", "highs", "clasp-opb", "minisat+"}
	optional = []string{"aperture", "evalmaxsat", "gini", "kissat", "loandra", "maxhs", "open-wbo", "uwrmaxsat"}
)

func installed(t testing.TB, name string) configs.Backend {
	t.Helper()
	d := shipped()[name]
	switch err := backends.Check(t.Context(), d); {
	case err == nil:
	case !errors.Is(err, backends.ErrNotInstalled):
		t.Fatal(err)
	case os.Getenv("SLIMSAT_REQUIRE_BACKENDS") == "1" && slices.Contains(required, name):
		t.Fatalf("SLIMSAT_REQUIRE_BACKENDS is set, but %s is %v", name, err)
	default:
		t.Skip(err)
	}
	return d
}

// localInstance has the shape of a small neighbourhood: short hard clauses that
// a known solution satisfies, and a weighted wish for each variable.
func localInstance(seed uint64, numVars int) backends.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	hint := make(wcnf.Assignment, numVars)
	var b wcnf.Builder
	for v := range hint {
		hint[v] = rng.IntN(2) == 0
		b.Add(1+rng.Uint64N(20), wcnf.Var(v).Lit(rng.IntN(2) == 0))
	}
	for range 2 * numVars {
		if clause := brute.Clause(rng, numVars, 2+rng.IntN(2)); hint.Satisfies(clause) {
			b.Add(wcnf.Hard, clause...)
		}
	}
	f, _ := b.Build()
	return backends.Problem{Formula: f, Hint: hint, Work: ampleWork, Time: ampleTime, Seed: seed}
}

func TestRealSolversAgreeWithTheBuiltin(t *testing.T) {
	for _, name := range slices.Concat(required, optional) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			backend, warnings := open(t, installed(t, name))
			builtin := backends.Builtin()
			for seed := range uint64(4) {
				p := localInstance(seed, 30)
				optimum, err := p.Formula.Cost(solve(t, builtin, p).Model)
				if err != nil {
					t.Fatal(err)
				}
				wantOptimum(t, p.Formula, solve(t, backend, p), true, optimum)
			}
			if len(*warnings) > 0 {
				t.Error(*warnings)
			}
		})
	}
}

// The random formulas have empty and weightless clauses, tautologies, and weights beyond every solver's limit.
func TestRealSolversOnCornerCases(t *testing.T) {
	var onlyHard, contradiction wcnf.Builder
	onlyHard.Hard(1, -2)
	contradiction.Hard(1)
	contradiction.Hard(-1)
	contradiction.Soft(2, 2)
	var formulas []*wcnf.Formula
	for _, b := range []wcnf.Builder{{}, onlyHard, contradiction} {
		f, _ := b.Build()
		formulas = append(formulas, f)
	}
	for seed := range uint64(8) {
		formulas = append(formulas, brute.Formula(seed, 7))
	}
	for _, name := range slices.Concat(required, optional) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := installed(t, name)
			backend, warnings := open(t, d)
			for i, f := range formulas {
				best, optimum := brute.Optimum(f)
				answer := solve(t, backend, backends.Problem{Formula: f, Time: ampleTime})
				if len(*warnings) > 0 {
					t.Fatalf("formula %d: %v", i, *warnings)
				}
				if scaled := d.Kind != configs.KindSAT && f.SoftWeight() >= 1<<30; scaled && answer.Status == wcnf.Satisfiable {
					continue
				}
				wantOptimum(t, f, answer, best != nil, optimum)
			}
		})
	}
}

// pigeons asks for n+1 pigeons in n holes, which no solver here can refute.
func pigeons(n int) *wcnf.Formula {
	var b wcnf.Builder
	for p := range n + 1 {
		holes := make([]int, n)
		for h := range n {
			holes[h] = p*n + h + 1
			for q := range p {
				b.Hard(-holes[h], -(q*n + h + 1))
			}
		}
		b.Soft(uint64(1+p%2), holes...)
	}
	f, _ := b.Build()
	return f
}

func TestRealSolversOutOfTimeAreNotBlamed(t *testing.T) {
	for _, name := range slices.Concat(required, optional) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := installed(t, name)
			d.MinTime, d.Grace = 0.3, ampleTime.Seconds()
			backend, warnings := open(t, d)
			if answer := solve(t, backend, backends.Problem{Formula: pigeons(20)}); answer.Status == wcnf.Unsatisfiable {
				t.Error("a time-out was read as unsatisfiability")
			}
			wantOptimum(t, choice(t), solve(t, backend, backends.Problem{Formula: choice(t), Time: ampleTime}), true, 3)
			if len(*warnings) > 0 {
				t.Error(*warnings)
			}
		})
	}
}

func TestRC2WorkerNamesThePySATThatItNeeds(t *testing.T) {
	d, hooks := installed(t, "rc2"), t.TempDir()
	t.Setenv("PYTHONPATH", hooks)
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	for version, recent := range map[string]bool{"0.1.8.dev30": false, "1.8.dev9": false, "1.8.dev26": true, "1.8": true, "1.10.dev1": true} {
		disguise := "import pysat\npysat.__version__ = '" + version + "'\n"
		if err := os.WriteFile(filepath.Join(hooks, "sitecustomize.py"), []byte(disguise), 0o600); err != nil {
			t.Fatal(err)
		}
		err := backends.Check(t.Context(), d)
		if recent != (err == nil) || !recent && !strings.Contains(err.Error(), "1.8.dev26 or later, not "+version) {
			t.Errorf("%s: got %v", version, err)
		}
	}
}

// z3 is given no limit of its own, so only the signal can make it print.
func TestZ3PrintsItsModelOnItsSignal(t *testing.T) {
	d := installed(t, "z3")
	d.Command, d.Grace = configs.Command{"z3", "-wcnf", "-model", "{file}"}, ampleTime.Seconds()
	for d.MinTime = 0.3; d.MinTime < 20; d.MinTime *= 2 {
		backend, _ := open(t, d)
		if solve(t, backend, backends.Problem{Formula: pigeons(20)}).Model != nil {
			return
		}
	}
	t.Error("no model")
}

// BenchmarkLocalInstances solves instances of 50 variables to optimality.
func BenchmarkLocalInstances(b *testing.B) {
	problems := make([]backends.Problem, 10)
	for i := range problems {
		problems[i] = localInstance(uint64(i), 50)
	}
	for _, name := range slices.Concat([]string{"builtin"}, required) {
		b.Run(name, func(b *testing.B) {
			backend, _ := open(b, installed(b, name))
			for b.Loop() {
				for _, p := range problems {
					if answer := solve(b, backend, p); answer.Status != wcnf.Optimal {
						b.Fatal(answer.Status)
					}
				}
			}
			b.ReportMetric(float64(b.N*len(problems))/b.Elapsed().Seconds(), "instances/s")
		})
	}
}
