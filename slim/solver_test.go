package slim_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search/reformulate"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

func solverOf(t testing.TB, f *wcnf.Formula, opts slim.Options) *slim.Solver {
	s := must(slim.NewSolver(opts))
	t.Cleanup(func() { s.Close() })
	must(s.AddFormula(f))
	return s
}

// beyondProof returns soft clauses whose optimum no test reaches.
func beyondProof(seed uint64) *wcnf.Formula {
	const numVars = 300
	var b wcnf.Builder
	rng := rand.New(rand.NewPCG(seed, 1))
	for range 8 * numVars {
		b.Add(1+rng.Uint64N(100), brute.Clause(rng, numVars, 2)...)
	}
	return must(b.Build())
}

func searchesOf(answer slim.Answer) (names []string) {
	for _, s := range answer.Searches {
		names = append(names, s.Name)
	}
	return names
}

func errorOf[T any](_ T, err error) error { return err }

func TestMisuseIsAnErrorAndChangesNothing(t *testing.T) {
	ctx, s := t.Context(), must(slim.NewSolver(slim.Options{}))
	hard, soft, removed := must(s.AddHard("", 1, 2)), must(s.AddSoft("", wcnf.MaxWeight, -1)), must(s.AddSoft("", 1, 1))
	must(0, s.Remove(removed))
	must(s.AddSoft("", wcnf.MaxWeight, -2))
	top := func(k int, distinctOn ...int) error {
		for _, err := range s.Top(ctx, slim.Query{}, k, distinctOn...) {
			return err
		}
		return nil
	}
	var noContext context.Context
	var fromCallback error
	must(s.Solve(ctx, slim.Query{OnImprove: func(slim.Progress) { fromCallback = errorOf(s.AddHard("", 9)) }}))
	for want, err := range map[string]error{
		"night: literal 0 is not":       errorOf(s.AddHard("night", 9, 0)),
		"literal -100000001 is not":     errorOf(s.AddSoft("", 0, 9, -wcnf.MaxVars-1)),
		"18446744073709551615 is not":   errorOf(s.AddSoft("", wcnf.Hard, 9)),
		"9223372036854775808 is not":    s.SetWeight(soft, wcnf.MaxWeight+1),
		"would sum to 2^64-1":           errorOf(s.AddSoft("", 1, 9)),
		"1 coefficients for 2 literals": errorOf(s.AddHardLinear("", []int64{1}, []int{8, 9}, 0, 1)),
		"add up to 2^62":                errorOf(s.AddSoftLinear("", 0, []int64{math.MinInt64}, []int{9}, 0, 1)),
		"the formula is nil":            errorOf(s.AddFormula(nil)),
		"constraint 0 is hard":          s.SetWeight(hard, 1),
		"no weight or priority":         s.SetPriority(hard, 1),
		"constraint 2 was removed":      s.SetWeight(removed, 0),
		"no constraint -1":              s.Remove(-1),
		"no constraint 4":               errorOf(s.Label(4)),
		"assumptions: literal 0":        errorOf(s.Solve(ctx, slim.Query{Assumptions: []int{9, 0}})),
		"the context is nil":            errorOf(s.Explain(noContext, slim.Query{})),
		"which is negative":             top(-1),
		"distinct variables: literal 0": top(1, 9, 0),
		"middle of another call":        fromCallback,
		"the solver is nil":             errorOf((*slim.Solver)(nil).NewVar()),
		"pipeline: ":                    errorOf(slim.NewSolver(slim.Options{Pipeline: &configs.Pipeline{Starters: []string{"none"}}})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
	if answer := must(s.Solve(ctx, slim.Query{})); answer.Cost != wcnf.MaxWeight || s.NumVars() != 2 || must(s.NewVar()) != 3 {
		t.Errorf("got %+v", answer)
	}
	must(0, s.Close())
	if s.Close() != nil || errorOf(s.Solve(ctx, slim.Query{})) == nil || top(1) == nil {
		t.Error("a closed solver must refuse all but Close")
	}
	if answer := must(new(slim.Solver).Solve(ctx, slim.Query{})); answer.Status != wcnf.Optimal {
		t.Errorf("the zero value gave %+v", answer)
	}
}

// Too large for enumeration, these problems stack counters on counters and outgrow their SAT solver.
func TestALongLivedSolverAgreesWithFreshSolves(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	f := small(rng)
	s, opts := solverOf(t, f, slim.Options{}), slim.Options{Pipeline: must(configs.Load("default", `stages=[{searches=["core"]}]`))}
	weights := make([]uint64, f.NumClauses())
	for c := range weights {
		weights[c] = f.Weight(c)
	}
	for range 150 {
		c := f.NumHard() + rng.IntN(f.NumSoft())
		weights[c] = rng.Uint64N(30)
		must(0, s.SetWeight(slim.Constraint(c), weights[c]))
		var q slim.Query
		var b wcnf.Builder
		for c, weight := range weights {
			b.Add(weight, f.Clause(c)...)
		}
		for _, l := range brute.Clause(rng, f.NumVars(), rng.IntN(4)) {
			q.Assumptions = append(q.Assumptions, l.Dimacs())
			b.Add(wcnf.Hard, l)
		}
		got, want := must(s.Solve(t.Context(), q)), must(slim.Solve(t.Context(), must(b.Build()), opts))
		if got.Status != want.Status || got.Cost != want.Cost || slices.Contains(searchesOf(got), "preprocess") {
			t.Fatalf("got %v at cost %d by %v, want %v at cost %d", got.Status, got.Cost, searchesOf(got), want.Status, want.Cost)
		}
	}
}

func TestCoresOutliveAChange(t *testing.T) {
	var first, again int64
	for seed := range uint64(20) {
		f := small(rand.New(rand.NewPCG(seed, 2)))
		s := solverOf(t, f, slim.Options{})
		before := must(s.Solve(t.Context(), slim.Query{}))
		c := before.Violated[0]
		must(0, s.SetWeight(c, f.Weight(int(c))-1))
		first, again = first+before.Work, again+must(s.Solve(t.Context(), slim.Query{})).Work
	}
	if again > first/4 {
		t.Errorf("solving took %d ticks, and solving again %d", first, again)
	}
}

func TestASmallChangeKeepsWhatALongSolveFound(t *testing.T) {
	f := beyondProof(1)
	run := func() (answers []slim.Answer) {
		s := solverOf(t, f, slim.Options{Seed: 3})
		before := must(s.Solve(t.Context(), slim.Query{MaxWork: 20_000_000}))
		must(s.AddHard("", before.Model.Lit(0).Not().Dimacs(), before.Model.Lit(1).Not().Dimacs()))
		after := must(s.Solve(t.Context(), slim.Query{MaxWork: 3_000_000}))
		before.Searches, after.Searches = nil, nil
		return []slim.Answer{before, after}
	}
	answers := run()
	if before, after := answers[0], answers[1]; after.Status != wcnf.Satisfiable || after.Cost > before.Cost+before.Cost/50 {
		t.Errorf("from cost %d, got %v at cost %d", before.Cost, after.Status, after.Cost)
	}
	if !reflect.DeepEqual(answers, run()) {
		t.Error("the same calls with work limits gave other answers")
	}
}

func TestALowerPriorityGetsItsTurnWithoutAProofAboveIt(t *testing.T) {
	s := solverOf(t, beyondProof(2), slim.Options{})
	for range 40 {
		a, b := must(s.NewVar()), must(s.NewVar())
		must(s.AddHard("", a, b))
		must(0, s.SetPriority(must(s.AddSoft("", 2, -a)), -1))
		must(0, s.SetPriority(must(s.AddSoft("", 1, -b)), -1))
	}
	if answer := must(s.Solve(t.Context(), slim.Query{MaxWork: 30_000_000})); answer.Status != wcnf.Satisfiable || answer.Costs[-1] != 40 {
		t.Errorf("got %v at the costs %v", answer.Status, answer.Costs)
	}
}

func TestAStoppedSolveKeepsItsBestAndTheSolverLivesOn(t *testing.T) {
	f := beyondProof(3)
	s := solverOf(t, f, slim.Options{Threads: 2, NewBackend: backends.Builtin})
	for v := 1; v <= 5; v++ {
		ctx, cancel := context.WithCancel(t.Context())
		var last slim.Progress
		answer := must(s.Solve(ctx, slim.Query{Assumptions: []int{v}, OnImprove: func(p slim.Progress) { last = p; cancel() }}))
		cancel()
		must(0, s.SetWeight(0, f.Weight(0)))
		if model, _ := last.Best(); answer.Status != wcnf.Satisfiable || must(f.Cost(answer.Model)) != last.Cost || !slices.Equal(model, answer.Model) {
			t.Fatalf("got %v at cost %d, after hearing of %d", answer.Status, answer.Cost, last.Cost)
		}
	}
	anyCost := uint64(math.MaxUint64)
	if answer := must(s.Solve(t.Context(), slim.Query{Target: &anyCost})); answer.Status != wcnf.Satisfiable || answer.Work != 0 {
		t.Errorf("got %v after %d ticks, though the last solution meets the target", answer.Status, answer.Work)
	}
}

// counted is a backend that counts how often it is open.
type counted struct {
	backends.Backend
	open *int
}

func (c counted) Close() error { *c.open--; return nil }

func TestOptionsApplyToEachSolve(t *testing.T) {
	f, q := beyondProof(4), slim.Query{MaxWork: 3_000_000}
	if answer := must(solverOf(t, f, slim.Options{Pipeline: must(configs.Load("wsat"))}).Solve(t.Context(), q)); slices.Contains(searchesOf(answer), "core") || answer.Model == nil {
		t.Errorf("a pipeline without core-guided search ran %v", searchesOf(answer))
	}
	var warnings []string
	answer := must(solverOf(t, f, slim.Options{Memory: 1, OnWarning: func(w string) { warnings = append(warnings, w) }}).Solve(t.Context(), q))
	if slices.Contains(searchesOf(answer), "core") || len(warnings) == 0 {
		t.Errorf("without memory it ran %v, and warned of %q", searchesOf(answer), warnings)
	}

	opened, open := 0, 0
	s := solverOf(t, f, slim.Options{MaxWork: q.MaxWork, NewBackend: func() backends.Backend {
		opened, open = opened+1, open+1
		return counted{backends.Builtin(), &open}
	}})
	first := must(s.Solve(t.Context(), slim.Query{}))
	must(s.Solve(t.Context(), slim.Query{Assumptions: []int{first.Model.Lit(0).Not().Dimacs()}}))
	if s.Close(); opened != 1 || open != 0 {
		t.Errorf("two solves opened %d backends, and left %d open", opened, open)
	}

	start := &wcnf.Solution{Values: first.Model}
	for _, answer := range []slim.Answer{
		must(solverOf(t, f, slim.Options{Initial: start}).Solve(t.Context(), slim.Query{MaxWork: 1})),
		must(solverOf(t, f, slim.Options{}).Solve(t.Context(), slim.Query{MaxWork: 1, Initial: start})),
	} {
		if answer.Model == nil || answer.Cost > first.Cost {
			t.Errorf("from a start of cost %d, got %v at cost %d", first.Cost, answer.Status, answer.Cost)
		}
	}
}

func TestTheLoopOverTopMayUseTheSolver(t *testing.T) {
	s := must(slim.NewSolver(slim.Options{}))
	for v := 1; v <= 3; v++ {
		must(s.AddSoft("", 1<<v/2, -v))
	}
	var costs []uint64
	for answer, err := range s.Top(t.Context(), slim.Query{}, 0) {
		if must(answer, err).Model == nil {
			break
		}
		if costs = append(costs, answer.Cost); answer.Cost == 1 {
			must(s.AddHard("", -2))
		}
		if best := must(s.Solve(t.Context(), slim.Query{})); best.Cost != 0 {
			t.Errorf("the list has excluded the optimum for others, who get %d", best.Cost)
		}
	}
	if !slices.Equal(costs, []uint64{0, 1, 4, 5}) {
		t.Errorf("listed the costs %v", costs)
	}
}

func TestExplainSaysWhenALimitStoppedIt(t *testing.T) {
	const holes = 5
	s := must(slim.NewSolver(slim.Options{}))
	for pigeon := range holes + 1 {
		var places []int
		for hole := 1; hole <= holes; hole++ {
			places = append(places, pigeon*holes+hole)
			for other := range pigeon {
				must(s.AddHard("", -pigeon*holes-hole, -other*holes-hole))
			}
		}
		must(s.AddHard("", places...))
	}
	must(s.AddHard("needless", 1, 100))
	var stages []string
	for work := int64(1); len(stages) == 0 || stages[len(stages)-1] != "minimal"; work *= 2 {
		switch conflict := must(s.Explain(t.Context(), slim.Query{MaxWork: work})); {
		case conflict.Status == wcnf.Unknown:
			stages = append(stages, "unknown")
		case !conflict.Minimal:
			stages = append(stages, "conflict")
		case len(conflict.Constraints) != holes+1+holes*holes*(holes+1)/2 || conflict.Labels != nil:
			t.Fatalf("got %d constraints and the labels %q", len(conflict.Constraints), conflict.Labels)
		default:
			stages = append(stages, "minimal")
		}
	}
	if !slices.Equal(slices.Compact(stages), []string{"unknown", "conflict", "minimal"}) {
		t.Errorf("growing limits gave %v", stages)
	}
}

func TestTheGoPageQuotesTheExample(t *testing.T) {
	page, example := string(must(os.ReadFile("../docs/go.md"))), string(must(os.ReadFile("solver_example_test.go")))
	_, body, _ := strings.Cut(strings.ReplaceAll(example, "\n\t", "\n"), "func ExampleSolver() {\n")
	code, output, _ := strings.Cut(strings.TrimSuffix(body, "}\n"), "// Output:\n")
	output = regexp.MustCompile(`(?m)^// `).ReplaceAllString(output, "")
	if !strings.Contains(page, "```go\n"+code+"```") || !strings.Contains(page, "```text\n"+output+"```") {
		t.Errorf("docs/go.md lacks the code or the output of ExampleSolver:\n%s\n%s", code, output)
	}
}

func TestAChangingEncodingAgreesWithItsSums(t *testing.T) {
	defer func() { reformulate.Mislead = false }()
	for seed := range uint64(12) {
		model, f := encodedProblem(t, seed)
		p, rng := configs.Default(), rand.New(rand.NewPCG(seed, 5))
		p.Starters, p.Stages[0].Searches = []string{"recover", "recovered", "cdcl"}, []string{"recovered", "spb"}
		p.Stages, reformulate.Mislead = p.Stages[:1], seed%4 == 0
		s, plain := solverOf(t, f, slim.Options{Pipeline: p, Seed: seed}), solverOf(t, model, slim.Options{})
		for step := range 5 {
			answer, want := must(s.Solve(t.Context(), slim.Query{MaxWork: 400_000 << step})), must(plain.Solve(t.Context(), slim.Query{}))
			if answer.LowerBound > want.Cost && want.Model != nil || answer.Status == wcnf.Unsatisfiable && want.Model != nil || step == 4 && answer.Cost != want.Cost {
				t.Fatalf("seed %d, step %d: got %v from %d to %d, want %v at %d", seed, step, answer.Status, answer.LowerBound, answer.Cost, want.Status, want.Cost)
			}
			weight, a, b := 1+rng.Uint64N(30), 1+rng.IntN(model.NumVars()), 1+rng.IntN(model.NumVars())
			for _, solver := range []*slim.Solver{s, plain} {
				must(solver.AddSoft("", weight, a, -b))
				must(solver.AddHard("", -a, -b))
			}
		}
	}
}
