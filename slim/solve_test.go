package slim_test

import (
	"context"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/internal/testkit/example"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// solve fails the test on any warning, which is how a search that panics would show.
func solve(t testing.TB, f *wcnf.Formula, opts slim.Options) slim.Result {
	t.Helper()
	opts.OnWarning = func(message string) { t.Error(message) }
	result, err := slim.Solve(context.Background(), f, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// only returns the default pipeline with one stage of one search.
func only(search string, neighborhoods ...string) *configs.Pipeline {
	p := configs.Default()
	stage := p.Stages[len(p.Stages)-1]
	if stage.Searches = []string{search}; len(neighborhoods) > 0 {
		stage.Neighborhoods = neighborhoods
	}
	p.Preprocess, p.Stages = false, []configs.Stage{stage}
	return p
}

// checkAgainstBruteForce demands true claims of every run, and a proof if complete is set.
func checkAgainstBruteForce(t *testing.T, seed uint64, opts slim.Options, complete bool) (optimal bool) {
	t.Helper()
	f := brute.Formula(seed, 12)
	best, optimum := brute.Optimum(f)
	opts.Seed = seed
	return checkClaims(t, seed, f, solve(t, f, opts), best, optimum, complete)
}

func checkClaims(t *testing.T, seed uint64, f *wcnf.Formula, result slim.Result, best wcnf.Assignment, optimum uint64, complete bool) (optimal bool) {
	t.Helper()
	cost, err := f.Cost(result.Model)
	switch {
	case best == nil && result.Status == wcnf.Unsatisfiable:
	case result.Status == wcnf.Unknown && !complete && f.NumSums() > 0 && (best == nil || result.LowerBound <= optimum):
	case best != nil && err == nil && cost == result.Cost && result.LowerBound <= optimum &&
		(result.Status == wcnf.Optimal && cost == optimum || result.Status == wcnf.Satisfiable && !complete):
	default:
		t.Fatalf("seed %d: %v at cost %d (%v), bound %d; optimum %d", seed, result.Status, result.Cost, err, result.LowerBound, optimum)
	}
	return best == nil || cost == optimum
}

// seeds returns a third of n under -short, which suits the race detector's pace.
func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 3
	}
	return n
}

func TestTheDefaultPipelineProvesTheOptimum(t *testing.T) {
	for seed := range seeds(300) {
		p := configs.Default()
		p.Preprocess = seed%2 == 0
		checkAgainstBruteForce(t, seed, slim.Options{Pipeline: p, Threads: 1 + int(seed%3)}, true)
	}
}

func TestEachCompleteSearchProvesTheOptimum(t *testing.T) {
	pipelines := []*configs.Pipeline{only("core"), only("linear")}
	for _, name := range only("slim").Stages[0].Neighborhoods {
		pipelines = append(pipelines, only("slim", name))
	}
	for _, p := range pipelines {
		for seed := range uint64(60) {
			checkAgainstBruteForce(t, seed, slim.Options{Pipeline: p}, true)
		}
	}
}

// The searches that pass over so small a formula have tests of their own.
func TestEachHeuristicClaimsOnlyWhatIsTrue(t *testing.T) {
	const formulas = 20
	for _, name := range []string{"spb", "descend", "satlike", "anneal", "eject", "polosat", "beaver", "resolution", "bmo", "components", "restart"} {
		optimal := 0
		for seed := range uint64(formulas) {
			if checkAgainstBruteForce(t, seed, slim.Options{Pipeline: only(name), MaxWork: 200_000}, false) {
				optimal++
			}
		}
		if name == "spb" && optimal < formulas {
			t.Errorf("spb found only %d of %d tiny optima", optimal, formulas)
		}
	}
}

// sideBySide joins small random formulas until there are that many variables, and returns the sum of their optima.
func sideBySide(numVars int) (f *wcnf.Formula, want uint64) {
	var b wcnf.Builder
	for seed, vars := uint64(0), 0; vars < numVars; seed++ {
		part := brute.Formula(seed, 10)
		if best, optimum := brute.Optimum(part); best != nil && part.SoftWeight() < 1<<50 {
			for c := range part.NumClauses() {
				var shifted []wcnf.Lit
				for _, l := range part.Clause(c) {
					shifted = append(shifted, l+wcnf.Var(vars).Pos())
				}
				b.Add(part.Weight(c), shifted...)
			}
			vars, want = vars+part.NumVars(), want+optimum
		}
	}
	f, _ = b.Build()
	return f, want
}

func TestWindowsGainAndClaimOnlyWhatIsTrue(t *testing.T) {
	f, optimum := sideBySide(12_000)
	result := solve(t, f, slim.Options{Pipeline: only("windows"), MaxWork: 60_000_000})
	last := result.Searches[len(result.Searches)-1]
	if last.Name != "windows" || last.Gain < result.Cost-optimum || result.Cost < optimum || result.LowerBound > optimum {
		t.Errorf("cost %d and bound %d after %+v; the optimum is %d", result.Cost, result.LowerBound, last, optimum)
	}
}

func TestComponentsProveTheSumOfTheirOptima(t *testing.T) {
	f, want := sideBySide(400)
	if result := solve(t, f, slim.Options{Pipeline: only("components")}); want == 0 || result.Status != wcnf.Optimal || result.Cost != want {
		t.Errorf("%v at cost %d, want the optimum %d", result.Status, result.Cost, want)
	}
}

func TestEachStarterFindsASolution(t *testing.T) {
	for _, name := range []string{"cdcl", "sat", "spb", "satlike"} {
		for _, f := range []*wcnf.Formula{example.Exams(30, 1), example.Cut(50, 1)} {
			p := only("core")
			p.Starters = []string{name}
			anything := f.SoftWeight()
			if result := solve(t, f, slim.Options{Pipeline: p, Target: &anything, MaxWork: 1e9}); result.Model == nil {
				t.Errorf("%s: %v with %d hard clauses", name, result.Status, f.NumHard())
			}
		}
	}
}

func TestEachSearchImprovesAStructuredInstance(t *testing.T) {
	exams, cut := example.Exams(60, 1), example.Cut(10_000, 1)
	for _, test := range []struct {
		search string
		f      *wcnf.Formula
	}{
		{"slim", exams}, {"spb", exams}, {"descend", exams}, {"satlike", exams}, {"polosat", exams}, {"beaver", exams},
		{"linear", exams}, {"resolution", exams}, {"bmo", exams}, {"anneal", cut}, {"eject", exams},
		{"windows", cut}, {"windows", example.Exams(2400, 1)},
	} {
		result := solve(t, test.f, slim.Options{Pipeline: only(test.search), MaxWork: 10_000_000 + 200*int64(test.f.NumLits())})
		if last := result.Searches[len(result.Searches)-1]; last.Name != test.search || last.Gain == 0 {
			t.Errorf("%s gained nothing: %+v", test.search, result.Searches)
		}
	}
}

// Without neighbourhoods, the SLIM inside a window would have nothing to pick from.
func TestWindowsNeedNeighborhoods(t *testing.T) {
	if p, err := configs.Load("default", `stages=[{searches=["windows"]}]`); err != nil || len(p.Stages[0].Neighborhoods) == 0 {
		t.Errorf("loading left the neighbourhoods empty (%v)", err)
	}
	p := only("windows")
	p.Stages[0].Neighborhoods = nil
	if _, err := slim.Solve(t.Context(), example.Exams(30, 1), slim.Options{Pipeline: p}); err == nil {
		t.Error("Solve accepted a stage without neighbourhoods")
	}
}

func TestAWorkLimitRepeatsTheRun(t *testing.T) {
	f := example.Exams(120, 1)
	history := func(seed uint64) (costs []uint64, model string) {
		result := solve(t, f, slim.Options{Seed: seed, MaxWork: 30_000_000, OnImprove: func(p slim.Progress) { costs = append(costs, p.Cost) }})
		return append(costs, uint64(result.Work)), result.Model.String()
	}
	costs, model := history(1)
	if again, same := history(1); !slices.Equal(costs, again) || model != same {
		t.Errorf("one seed gave %v, then %v", costs, again)
	}
	if _, other := history(2); other == model {
		t.Error("another seed gave the same run")
	}
}

func TestCancellingKeepsTheBestSolution(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var announced []uint64
	f := example.Exams(600, 1)
	result, err := slim.Solve(ctx, f, slim.Options{Threads: 2, OnImprove: func(p slim.Progress) {
		if announced = append(announced, p.Cost); len(announced) == 3 {
			cancel()
		}
	}})
	if cost, _ := f.Cost(result.Model); err != nil || cost != announced[len(announced)-1] || cost != slices.Min(announced) {
		t.Errorf("announced %v, returned %d (%v)", announced, cost, err)
	}
}

// The compiler's profile, cmd/slimsat/default.pgo, is a CPU profile of this benchmark.
func BenchmarkSolve(b *testing.B) {
	formulas := []*wcnf.Formula{example.Exams(120, 1), example.Exams(2400, 1), example.Cut(20_000, 1), example.Assignment(150, 1)}
	for b.Loop() {
		for _, f := range formulas {
			solve(b, f, slim.Options{MaxWork: 400_000_000})
		}
	}
}

func TestNoSearchOverrunsItsTurnAroundAHub(t *testing.T) {
	const leaves = 20_000
	var b wcnf.Builder
	b.Soft(3*leaves, -1)
	for v := 2; v <= leaves+1; v++ {
		b.Hard(1, -v)
		b.Soft(uint64(1+v%7), v)
	}
	f, _ := b.Build()
	for _, name := range append(configs.Default().Stages[2].Searches, "descend", "bmo", "satlike") {
		var before int64
		solve(t, f, slim.Options{Pipeline: only(name), MaxWork: 10_000_000, OnTurn: func(turn slim.Turn) {
			if last := turn.Searches[len(turn.Searches)-1]; last.Name == name {
				// A turn this early is a million ticks. It may also pay for its setup, or finish a window.
				if spent := last.Work - before; spent > 15_000_000 {
					t.Errorf("a turn of %s took %d ticks", name, spent)
				}
				before = last.Work
			}
		}})
	}
}
