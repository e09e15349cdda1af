package backends_test

import (
	"context"
	"errors"
	"math"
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

func TestInProcessBackendsSolveSums(t *testing.T) {
	for _, backend := range []backends.Backend{backends.Builtin(), backends.Gini(newGiniStandIn)} {
		for seed := range uint64(300) {
			f := brute.WithSums(seed, 9)
			best, optimum := brute.Optimum(f)
			answer := solve(t, backend, backends.Problem{Formula: f, Work: ampleWork, Seed: seed})
			wantOptimum(t, f, answer, best != nil, optimum)
		}
	}
}

// anySolution returns the first solution in counting order, or nil.
func anySolution(f *wcnf.Formula) wcnf.Assignment {
	a := make(wcnf.Assignment, f.NumVars())
	for bits := range 1 << len(a) {
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		if _, feasible := brute.Evaluate(f, a); feasible {
			return a
		}
	}
	return nil
}

// agrees holds a backend to brute force. Only a solver whose weights were scaled may fall short of the optimum.
func agrees(t *testing.T, backend backends.Backend, f *wcnf.Formula, seed, maxWeight uint64) {
	t.Helper()
	p := backends.Problem{Formula: f, Work: ampleWork, Time: ampleTime, Seed: seed}
	if seed%2 == 0 {
		p.Hint = anySolution(f)
	}
	best, optimum := brute.Optimum(f)
	answer := solve(t, backend, p)
	if best == nil {
		wantOptimum(t, f, answer, false, 0)
		return
	}
	if len(answer.Model) != f.NumVars() {
		t.Fatalf("seed %d: %v with %d of %d values", seed, answer.Status, len(answer.Model), f.NumVars())
	}
	cost, feasible := brute.Evaluate(f, answer.Model)
	excused := f.SoftWeight() >= maxWeight && answer.Status == wcnf.Satisfiable
	if !feasible || !excused && (answer.Status != wcnf.Optimal || cost != optimum) {
		t.Fatalf("seed %d: %v at cost %d (feasible: %v), but the optimum is %d", seed, answer.Status, cost, feasible, optimum)
	}
}

func TestRealSolversSolveSums(t *testing.T) {
	for name, c := range map[string]struct{ seeds, maxWeight uint64 }{
		"cpsat": {100, 1 << 48}, "highs": {100, 1 << 30}, "clasp-opb": {60, 1<<31 - 1}, "minisat+": {60, 1<<31 - 1},
		"rc2": {30, wcnf.MaxWeight}, "clasp": {15, 1<<31 - 1}, "z3": {6, 1<<31 - 1}, "cadical": {4, math.MaxUint64},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			backend, warnings := open(t, installed(t, name))
			defer func() {
				if len(*warnings) > 0 {
					t.Error(*warnings)
				}
			}()
			for seed := range c.seeds {
				agrees(t, backend, brute.WithSums(seed, 8), seed, c.maxWeight)
			}
		})
	}
}

// nearTies is a knapsack whose numbers add up to nearly the given powers of two, and differ only in their last digits.
func nearTies(seed uint64, weightBits, sumBits int) *wcnf.Formula {
	const numVars = 10
	rng := rand.New(rand.NewPCG(seed, 2))
	near := func(bits int) int64 { return (1<<bits)/(4*numVars)*(2+rng.Int64N(2)) + rng.Int64N(4) }
	var b wcnf.Builder
	for v := range wcnf.Var(numVars) {
		b.Add(uint64(near(weightBits)), v.Pos())
	}
	for row := range 3 {
		sum := wcnf.Sum{Weight: wcnf.Hard, Max: rng.Int64N(3) - 1}
		if row == 2 {
			sum.Weight = uint64(near(weightBits))
		}
		for v := range wcnf.Var(numVars) {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: near(sumBits), Lit: v.Pos()})
			sum.Max += rng.Int64N(2) * sum.Terms[v].Coef
		}
		b.AddSum(sum)
	}
	f, _ := b.Build()
	return f
}

func TestNoFalseOptimumAtTheEdgeOfASolversRange(t *testing.T) {
	for name, c := range map[string]struct{ weightBits, sumBits int }{"cpsat": {48, 30}, "highs": {30, 24}, "clasp-opb": {31, 30}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			backend, warnings := open(t, installed(t, name))
			for seed := range uint64(40) {
				beyond := 8 * int(seed%2)
				f := nearTies(seed, c.weightBits+beyond, c.sumBits)
				best, optimum := brute.Optimum(f)
				answer := solve(t, backend, backends.Problem{Formula: f, Time: ampleTime, Seed: seed})
				if cost, err := f.Cost(answer.Model); (best == nil) != (err != nil) || answer.Status == wcnf.Optimal && cost != optimum {
					t.Errorf("seed %d: %v at cost %d, but the optimum is %d: %v", seed, answer.Status, cost, optimum, err)
				}
			}
			if len(*warnings) > 0 {
				t.Error(*warnings)
			}
		})
	}
}

// marketSplit asks for equations that a planted solution meets, and that no solver here solves or optimizes in time.
func marketSplit() (*wcnf.Formula, wcnf.Assignment) {
	rng := rand.New(rand.NewPCG(1, 3))
	planted := make(wcnf.Assignment, 70)
	var b wcnf.Builder
	for v := range planted {
		planted[v] = rng.IntN(2) == 0
		b.Soft(1, v+1)
	}
	for range 8 {
		sum := wcnf.Sum{Weight: wcnf.Hard}
		for v := range planted {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1 + rng.Int64N(99), Lit: wcnf.Var(v).Pos()})
		}
		sum.Min = sum.Value(planted)
		sum.Max = sum.Min
		b.AddSum(sum)
	}
	f, _ := b.Build()
	return f, planted
}

func TestWorkersStartFromTheHintAndKeepItOnATimeOut(t *testing.T) {
	f, planted := marketSplit()
	for _, name := range []string{"cpsat", "highs"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := installed(t, name)
			d.Grace = ampleTime.Seconds()
			backend, warnings := open(t, d)
			var answer backends.Answer
			for limit := ampleTime / 512; answer.Model == nil && limit < ampleTime/4; limit *= 2 {
				answer = solve(t, backend, backends.Problem{Formula: f, Hint: planted, Time: limit})
			}
			if answer.Status != wcnf.Satisfiable || !slices.Equal(answer.Model, planted) || len(*warnings) > 0 {
				t.Errorf("got %v %v with warnings %q", answer.Status, answer.Model, *warnings)
			}
		})
	}
}

func TestAWorkerNamesThePackageThatIsMissing(t *testing.T) {
	installed(t, "rc2") // so there is a Python
	for name, advice := range map[string]string{"cpsat": "pip install ortools", "highs": "pip install highspy"} {
		d := shipped()[name]
		d.Command = append(d.Command, "-I", "-S") // without any package
		err := backends.Check(t.Context(), d)
		if module := strings.Fields(advice)[2]; !errors.Is(err, backends.ErrNotInstalled) ||
			!strings.Contains(err.Error(), "No module named '"+module) || !strings.HasSuffix(err.Error(), advice) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// clauseBackend was written before there were sums.
type clauseBackend struct {
	backends.Backend
	t *testing.T
}

func (b clauseBackend) Solve(ctx context.Context, p backends.Problem) (backends.Answer, error) {
	if p.Formula.NumSums() > 0 {
		b.t.Fatal("it was shown a sum")
	}
	if _, err := p.Formula.Cost(p.Hint); p.Hint != nil && err != nil {
		b.t.Fatal("its hint is no solution:", err)
	}
	return b.Backend.Solve(ctx, p)
}

func TestWithSumsEncodesForABackendOfClauses(t *testing.T) {
	builtin := backends.Builtin()
	if backends.WithSums(builtin) != builtin {
		t.Error("a SumSolver was wrapped")
	}
	backend := backends.WithSums(clauseBackend{builtin, t})
	for seed := range uint64(200) {
		agrees(t, backend, brute.WithSums(seed, 8), seed, math.MaxUint64)
	}
}

func TestLimitsCountWhatTheSolverGets(t *testing.T) {
	var b wcnf.Builder
	half := wcnf.Sum{Min: 10, Max: 10, Weight: wcnf.Hard}
	for v := range wcnf.Var(20) {
		half.Terms = append(half.Terms, wcnf.Term{Coef: 1, Lit: v.Pos()})
	}
	b.AddSum(half)
	b.AddSum(half)
	f, _ := b.Build()
	for _, c := range []struct {
		d      configs.Backend
		called bool
	}{
		{configs.Backend{}, true},
		{configs.Backend{MaxVars: 20}, false},
		{configs.Backend{MaxClauses: 20}, false},
		{configs.Backend{Dialect: "opb", MaxVars: 20, MaxClauses: 2}, true},
		{configs.Backend{Dialect: "opb", MaxClauses: 1}, false},
		{configs.Backend{Dialect: "opb", MaxVars: 20, MaxWeight: 30}, false},
	} {
		if _, err := os.Stat("/bin/sh"); err != nil {
			t.Skip(err)
		}
		mark := filepath.Join(t.TempDir(), "called")
		c.d.Command, c.d.Fallback = configs.Command{"sh", "-c", `: >"$0"`, mark}, "builtin"
		backend, _ := open(t, c.d)
		wantOptimum(t, f, solve(t, backend, backends.Problem{Formula: f, Work: ampleWork, Time: ampleTime}), true, 0)
		if _, err := os.Stat(mark); c.called != (err == nil) {
			t.Errorf("%+v: called is %v", c.d, err == nil)
		}
	}
}
