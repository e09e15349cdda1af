package slim_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/search/evolve"
	"github.com/slimsat/slimsat/internal/search/reformulate"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/internal/testkit/example"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

func TestTheDefaultPipelineProvesTheOptimumWithSums(t *testing.T) {
	for seed := range seeds(400) {
		f, p := brute.WithSums(seed, 11), configs.Default()
		best, optimum := brute.Optimum(f)
		p.Preprocess = seed%2 == 0
		checkClaims(t, seed, f, solve(t, f, slim.Options{Pipeline: p, Seed: seed, Threads: 1 + int(seed%3)}), best, optimum, true)
	}
}

func TestEverySearchRespectsSums(t *testing.T) {
	const formulas = 25
	names := slices.Concat(configs.Default().Stages[2].Searches, []string{"descend", "bmo", "satlike"}, slices.Collect(evolve.Names()))
	for _, name := range names {
		optimal, p := 0, only(name)
		p.Evolve.Preamble.Population, p.Evolve.Novelty.Cutoff = 5, 20
		for seed := range uint64(formulas) {
			f := brute.WithSums(seed, 8)
			best, optimum := brute.Optimum(f)
			if checkClaims(t, seed, f, solve(t, f, slim.Options{Pipeline: p, Seed: seed, MaxWork: 500_000, Target: &optimum}), best, optimum, false) {
				optimal++
			}
		}
		if slices.Contains([]string{"jump", "dive", "branch", "slim", "core", "linear", "spb"}, name) && optimal < formulas {
			t.Errorf("%s found only %d of %d tiny optima", name, optimal, formulas)
		}
	}
}

func TestAnyAssignmentIsRepairedUnderSums(t *testing.T) {
	for seed := range uint64(200) {
		f, p := brute.WithSums(seed, 10), &configs.Pipeline{Starters: []string{"recover"}} // which offers nothing
		best, _ := brute.Optimum(f)
		start := &wcnf.Solution{Values: make(wcnf.Assignment, f.NumVars()), Given: make([]bool, f.NumVars())}
		for v := range start.Given {
			start.Values[v], start.Given[v] = v%3 == 0, v%2 == 0
		}
		result, err := slim.Solve(t.Context(), f, slim.Options{Pipeline: p, Initial: start, OnWarning: func(message string) {
			if strings.Contains(message, "failed") {
				t.Errorf("seed %d: %s", seed, message)
			}
		}})
		if err != nil || (result.Model == nil) != (best == nil) {
			t.Errorf("seed %d: %v, %v", seed, result.Status, err)
		}
	}
}

// encodedProblem returns a small problem with long sums, and the clauses that encode it.
func encodedProblem(t *testing.T, seed uint64) (model, clauses *wcnf.Formula) {
	const numVars = 13
	var b wcnf.Builder
	rng := rand.New(rand.NewPCG(seed, 4))
	for v := 1; v <= numVars; v++ {
		b.Soft(1+rng.Uint64N(20), v*(1-2*rng.IntN(2)))
	}
	for range 1 + rng.IntN(3) {
		sum := wcnf.Sum{Weight: wcnf.Hard, Min: math.MinInt64, Parity: rng.IntN(5) == 0}
		largest := []int64{1, 9, 200}[rng.IntN(3)]
		for _, v := range rng.Perm(numVars)[:8+rng.IntN(numVars-7)] {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1 + rng.Int64N(largest), Lit: wcnf.Var(v).Lit(rng.IntN(3) > 0)})
		}
		sum.Max = sum.Total() / 3
		b.AddSum(sum)
	}
	model, _ = b.Build()
	e, err := encode.Clauses(model)
	if err != nil {
		t.Fatal(err)
	}
	return model, e.Formula
}

func TestRecoveryNeverCostsCorrectness(t *testing.T) {
	formulas := seeds(60)
	defer func() { reformulate.Mislead = false }()
	for _, reformulate.Mislead = range []bool{false, true} {
		var used uint64
		for seed := range formulas {
			model, f := encodedProblem(t, seed)
			best, optimum := brute.Optimum(model)
			p := configs.Default()
			p.Preprocess, p.Starters = seed%2 == 0, []string{"recover", "recovered", "cdcl"}
			result := solve(t, f, slim.Options{Pipeline: p, Seed: seed, Threads: 1 + int(seed%3/2), MaxWork: 1e10})
			checkClaims(t, seed, f, result, best, optimum, true)
			if slices.ContainsFunc(result.Searches, func(s slim.SearchStats) bool { return s.Name == "recovered" && s.Improvements > 0 }) {
				used++
			}
		}
		if used < formulas/4 {
			t.Errorf("misled %v: the recovered model gave solutions to only %d of %d formulas", reformulate.Mislead, used, formulas)
		}
	}
}

func TestABackendKeepsANameThatASearchTookLater(t *testing.T) {
	p, err := configs.Load("default", "backends.jump.kind=builtin", "starters=jump", "stages=[]")
	if err != nil {
		t.Fatal(err)
	}
	f := example.Cut(12, 1) // the search would stop at its first solution
	_, optimum := brute.Optimum(f)
	if result := solve(t, f, slim.Options{Pipeline: p}); result.Cost != optimum {
		t.Errorf("got %v at cost %d, want %d", result.Status, result.Cost, optimum)
	}
}
