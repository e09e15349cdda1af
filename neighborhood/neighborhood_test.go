package neighborhood

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

var ruleNames = []string{"primal", "bfs", "sweep", "random-walk", "sample", "choices-ball", "choices-walk", "choices-random", "rins", "groups-random", "groups-chain", "groups-window"}

// slidesRegion is the running example of Schidler and Szeider's talk on SLIM for MaxSAT.
func slidesRegion(t *testing.T) *Region {
	var b wcnf.Builder
	for _, clause := range [][]int{
		{-1, -2, -3}, {-1, -3, 5}, {2, 3, 5}, {2, -3, -5}, {-1, 2, 4}, {2, 3, -4}, {-1, 2, -5}, {-2, 3, 4}, {-1, 3, 4},
	} {
		b.Hard(clause...)
	}
	for v := 1; v <= 5; v++ {
		b.Soft(1, v)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return NewRegion(wcnf.NewTally(f, wcnf.Assignment{false, false, false, false, true}))
}

// describe lists a local instance's clauses over the global variables, sorted.
func describe(local *Local) []string {
	var clauses []string
	for c := range local.Formula.NumClauses() {
		var lits []wcnf.Lit
		for _, l := range local.Formula.Clause(c) {
			lits = append(lits, local.Vars[l.Var()].Lit(l.IsPos()))
		}
		kind := map[bool]string{true: "hard", false: "soft"}[local.Formula.IsHard(c)]
		clauses = append(clauses, fmt.Sprint(kind, lits))
	}
	slices.Sort(clauses)
	return clauses
}

func TestSlidesLocalInstances(t *testing.T) {
	for _, test := range []struct {
		free     []wcnf.Var
		want     []string
		constant uint64
	}{
		// With v2 and v4 fixed, propagation fixes v1 too.
		{[]wcnf.Var{0, 2, 4}, []string{"hard[-3 -5]", "hard[3 5]", "soft[3]", "soft[5]"}, 3},
		{[]wcnf.Var{0, 1, 2}, []string{
			"hard[-1 -2 -3]", "hard[-1 2]", "hard[-1 2]", "hard[-1 3]", "hard[-2 3]", "hard[2 -3]", "soft[1]", "soft[2]", "soft[3]",
		}, 1},
	} {
		r := slidesRegion(t)
		for _, v := range test.free {
			r.Free(v)
		}
		if local := r.Extract(); !slices.Equal(describe(local), test.want) || local.Constant != test.constant {
			t.Errorf("freeing %v: got %v plus %d, want %v plus %d", test.free, describe(local), local.Constant, test.want, test.constant)
		}
	}
}

// On the slides, freeing v1 opens the clauses that then bring in v2 and v3.
func TestSlidesGrowth(t *testing.T) {
	r := slidesRegion(t)
	for v, want := range [][]uint32{{4, 6, 8, 9}, {4, 6, 7, 8, 9, 10}, {0, 3, 4, 6, 7, 8, 9, 10, 11}} {
		r.Free(wcnf.Var(v))
		if got := slices.Sorted(slices.Values(r.open)); !slices.Equal(got, want) {
			t.Errorf("after freeing v%d: open clauses %v, want %v", v+1, got, want)
		}
	}
}

// forAll calls visit with every assignment of n variables.
func forAll(n int, visit func(wcnf.Assignment)) {
	a := make(wcnf.Assignment, n)
	for bits := range 1 << n {
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		visit(a)
	}
}

// One region serves every rule and many solutions in turn, so stale state would show.
func TestLocalCostPlusConstantIsGlobalCost(t *testing.T) {
	for seed := range uint64(750) {
		f := simplify.Normalize(brute.Formula(seed, 9)).Formula
		if seed >= 600 {
			f = brute.WithGroups(seed)
		} else if seed >= 250 {
			f = withSums(seed)
		}
		start, _ := brute.Optimum(f)
		if start == nil || f.NumVars() == 0 {
			continue
		}
		rng := rand.New(rand.NewPCG(seed, 0))
		solution := wcnf.NewTally(f, start)
		r := NewRegion(solution)
		for _, name := range ruleNames {
			NewRule(name, f).Select(r, 1+rng.IntN(f.NumVars()), rng)
			free, keep := slices.Clone(r.Vars()), seed%2 == 1
			if keep {
				r.Keep(rng)
			}
			local := r.Extract()
			r.Clear()

			var moves [][]wcnf.Lit
			forAll(len(local.Vars), func(model wcnf.Assignment) {
				lifted, changes := slices.Clone(solution.Values()), local.Lift(nil, model)
				for _, l := range changes {
					lifted.Set(l)
				}
				localCost, localErr := local.Formula.Cost(model)
				cost, err := f.Cost(lifted)
				if localErr == nil && (err != nil || cost != localCost+local.Constant) {
					t.Fatalf("seed %d, %s: local %d + %d (%v), global %d (%v)", seed, name, localCost, local.Constant, localErr, cost, err)
				}
				if localErr == nil {
					moves = append(moves, changes)
				}
			})
			if want := countSolutions(f, solution.Values(), free); len(moves) == 0 || !keep && len(moves) != want {
				t.Fatalf("seed %d, %s: %d local solutions, but the region has %d", seed, name, len(moves), want)
			}
			for _, l := range pick(rng, moves) {
				solution.Set(l)
			}
		}
	}
}

func countSolutions(f *wcnf.Formula, base wcnf.Assignment, free []wcnf.Var) (n int) {
	a := slices.Clone(base)
	forAll(len(free), func(values wcnf.Assignment) {
		for i, v := range free {
			a[v] = values[i]
		}
		if _, err := f.Cost(a); err == nil {
			n++
		}
	})
	return n
}

func TestKeepHardensWhatOutweighsTheFalsifiedClause(t *testing.T) {
	var b wcnf.Builder
	b.Soft(2, 1, 2)
	b.Soft(3, -1, -3)
	b.Soft(1, -2, -3)
	f, _ := b.Build()
	r, rng := NewRegion(wcnf.NewTally(f, make(wcnf.Assignment, 3))), rand.New(rand.NewPCG(1, 2))
	lightKept := 0
	for range 100 {
		NewRule("bfs", f).Select(r, 3, rng)
		r.Keep(rng)
		local := r.Extract()
		if r.Clear(); local.Cost != 2 || local.Formula.SoftWeight() > 3 {
			t.Fatalf("local instance %v", describe(local))
		}
		lightKept += local.Formula.NumHard() - 1
	}
	if lightKept < 30 || lightKept > 90 {
		t.Errorf("the light clause was kept %d times in 100", lightKept)
	}
}

func TestAnOlderNameSelectsAsItsRuleDoes(t *testing.T) {
	selection := func(name string, seed uint64) []wcnf.Var {
		r := slidesRegion(t)
		NewRule(name, r.formula).Select(r, 3, rand.New(rand.NewPCG(seed, 2)))
		return r.Vars()
	}
	for old, name := range map[string]string{"cone": "random-walk", "pins-ball": "choices-ball", "pins-walk": "choices-walk", "pins-random": "choices-random"} {
		for seed := range uint64(10) {
			if got, want := selection(old, seed), selection(name, seed); !slices.Equal(got, want) {
				t.Errorf("%s frees %v, and %s frees %v", old, got, name, want)
			}
		}
	}
}

// A proof of the optimum rests on this.
func TestTheLargestSizeFreesEverything(t *testing.T) {
	for _, name := range ruleNames {
		r := slidesRegion(t)
		if NewRule(name, r.formula).Select(r, 5, rand.New(rand.NewPCG(1, 2))); len(r.Vars()) != 5 {
			t.Errorf("%s freed only %v", name, r.Vars())
		}
	}
}

// No limit or signal can interrupt a selection. Here most variables are out of reach from
// the falsified clause, and a rule that searched again for each would take quadratic time.
func TestSelectionTakesFewPassesOverTheFormula(t *testing.T) {
	const vars, maxPasses = 6000, 500
	var b wcnf.Builder
	b.Soft(1, -1)
	for v := 2; v <= vars; v++ {
		b.Soft(1, v)
		if v%3 != 0 {
			b.Soft(1, v, -3)
		}
	}
	f, _ := b.Build()
	for _, name := range ruleNames {
		r, rule, rng := NewRegion(wcnf.NewTally(f, slices.Repeat([]bool{true}, vars))), NewRule(name, f), rand.New(rand.NewPCG(1, 2))
		for range 30 { // a rule adapts
			before := r.Work()
			rule.Select(r, vars-1, rng)
			if r.Clear(); r.Work()-before > maxPasses*int64(f.NumLits()) {
				t.Fatalf("%s took %d passes", name, (r.Work()-before)/int64(f.NumLits()))
			}
		}
	}
}

func TestASweepCoversMoreThanRandomBallsAndThenStartsOver(t *testing.T) {
	const vars, size = 6000, 100
	var b wcnf.Builder
	for v := 1; v <= vars; v++ {
		b.Soft(1, v, v%vars+1)
	}
	ring, _ := b.Build()
	r, rng := NewRegion(wcnf.NewTally(ring, make(wcnf.Assignment, vars))), rand.New(rand.NewPCG(1, 2))
	cover := func(name string) float64 {
		seen := map[wcnf.Var]bool{}
		for range vars / size {
			NewRule(name, ring).Select(r, size, rng)
			for _, v := range r.Vars() {
				seen[v] = true
			}
			r.Clear()
		}
		return float64(len(seen)) / vars
	}
	if random, first, second := cover("bfs"), cover("sweep"), cover("sweep"); first < random+0.15 || second < random+0.1 {
		t.Errorf("random balls cover %.2f, and two sweeps %.2f and %.2f", random, first, second)
	}
}

// Input 1 feeds a chain of equivalences, and cannot change unless all of the chain is free.
func TestRulesSeeThroughDerivedVariables(t *testing.T) {
	const inputs, chain = 3, 30
	var b wcnf.Builder
	for v := 1; v <= inputs; v++ {
		b.Soft(1, -v)
	}
	for from, to := 1, inputs+1; to <= inputs+chain; from, to = to, to+1 {
		b.Hard(-from, to)
		b.Hard(from, -to)
	}
	f, _ := b.Build()
	start := slices.Repeat(wcnf.Assignment{true}, f.NumVars())
	start[1], start[2] = false, false
	for _, name := range []string{"sample", "choices-ball", "choices-walk"} {
		r := NewRegion(wcnf.NewTally(f, start))
		NewRule(name, f).Select(r, f.NumVars()-1, rand.New(rand.NewPCG(3, 4)))
		if local := r.Extract(); !slices.Contains(local.Vars, 0) {
			t.Errorf("%s left the input frozen: %v", name, local.Vars)
		}
	}
}

// The time for a 1,000-variable local instance should hardly depend on the formula's size.
func BenchmarkLocalInstance(b *testing.B) {
	for _, side := range []int{316, 1000} {
		b.Run(fmt.Sprintf("vars=%d", side*side), func(b *testing.B) {
			var grid wcnf.Builder
			for v := 1; v <= side*side; v++ {
				grid.Soft(1, v)
				grid.Hard(-v, -(v%(side*side) + 1))
				grid.Hard(-v, -((v+side-1)%(side*side) + 1))
			}
			f, _ := grid.Build()
			rule, rng := NewRule("primal", f), rand.New(rand.NewPCG(1, 1))
			solution := wcnf.NewTally(f, make(wcnf.Assignment, f.NumVars()))
			for _, v := range rng.Perm(f.NumVars()) { // a maximal independent set, as a search would leave
				if solution.Set(wcnf.Var(v).Pos()); !solution.Feasible() {
					solution.Set(wcnf.Var(v).Neg())
				}
			}
			r := NewRegion(solution)
			for b.Loop() {
				rule.Select(r, 1000, rng)
				r.Extract()
				r.Clear()
			}
		})
	}
}

func TestInteriorLeavesOutTheVariablesAtTheEdge(t *testing.T) {
	const vars = 10
	var b wcnf.Builder
	for v := 1; v < vars; v++ {
		b.Soft(1, v, -(v + 1))
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	r := NewRegion(wcnf.NewTally(f, make(wcnf.Assignment, vars)))
	for _, test := range []struct {
		first, end wcnf.Var
		want       float64
	}{{0, vars, 1}, {0, 4, 0.75}, {3, 7, 0.5}, {3, 5, 0}} {
		for v := test.first; v < test.end; v++ {
			r.Free(v)
		}
		if got := r.Interior(); got != test.want {
			t.Errorf("variables %d to %d of a path: %g, want %g", test.first, test.end-1, got, test.want)
		}
		r.Clear()
	}
}

func TestRegionsThatShareASweepCoverDifferentParts(t *testing.T) {
	const vars, size, balls = 2000, 100, 12
	var b wcnf.Builder
	for v := 1; v <= vars; v++ {
		b.Soft(1, v, v%vars+1)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	var shared Sweep
	rng, freed := rand.New(rand.NewPCG(1, 1)), map[wcnf.Var]bool{}
	for range balls {
		r := NewRegion(wcnf.NewTally(f, make(wcnf.Assignment, vars)))
		r.Join(&shared)
		NewRule("sweep", f).Select(r, size, rng)
		for _, v := range r.Vars() {
			freed[v] = true
		}
	}
	if len(freed) < balls*size*95/100 { // neighbours overlap at their edges
		t.Errorf("%d balls of %d variables cover only %d", balls, size, len(freed))
	}
}
