package neighborhood

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// withSums keeps the soft sums, which normalizing would make hard.
func withSums(seed uint64) *wcnf.Formula {
	f := brute.WithSums(seed, 9)
	var b wcnf.Builder
	b.Declare(f.NumVars())
	for c := range f.NumClauses() {
		clause := slices.Sorted(slices.Values(f.Clause(c)))
		b.Add(f.Weight(c), slices.CompactFunc(clause, func(a, b wcnf.Lit) bool { return a.Var() == b.Var() })...)
	}
	for i := range f.NumSums() {
		b.AddSum(*f.Sum(i))
	}
	f, _ = b.Build()
	return f
}

// exactlyOne is over every step-th variable, from first on.
func exactlyOne(first, step, count int) wcnf.Sum {
	s := wcnf.Sum{Min: 1, Max: 1, Weight: wcnf.Hard}
	for i := range count {
		s.Terms = append(s.Terms, wcnf.Term{Coef: 1, Lit: wcnf.Var(first + i*step).Pos()})
	}
	return s
}

func TestALongSumCostsOnlyItsFreeTerms(t *testing.T) {
	const vars, chosen, size = 50_000, 777, 30
	var b wcnf.Builder
	b.AddSum(exactlyOne(0, 1, vars))
	b.Soft(1, -(chosen + 1))
	f, _ := b.Build()
	a := make(wcnf.Assignment, vars)
	a[chosen] = true
	r, rng := NewRegion(wcnf.NewTally(f, a)), rand.New(rand.NewPCG(1, 2))
	r.integers() // once for a region
	for _, name := range []string{"primal", "bfs", "random-walk"} {
		before := r.Work()
		NewRule(name, f).Select(r, size, rng)
		if local := r.Extract(); local.Formula.NumTerms() != size || r.Work()-before > 200*size {
			t.Errorf("%s: %d terms for %d ticks", name, local.Formula.NumTerms(), r.Work()-before)
		}
		r.Clear()
	}
	r.Free(1)
	r.Free(2)
	if local := r.Extract(); len(local.Vars) != 0 {
		t.Errorf("%v are free beside a fixed choice", local.Vars)
	}
}

func TestRulesFollowSums(t *testing.T) {
	const groups, members = 500, 6
	var b wcnf.Builder
	a := make(wcnf.Assignment, groups*members)
	for g := range groups {
		b.AddSum(exactlyOne(g, groups, members))
		a[g] = true
	}
	b.Soft(1, -1)
	f, _ := b.Build()
	for _, name := range []string{"primal", "bfs", "sweep", "random-walk", "choices-ball", "choices-walk"} {
		r := NewRegion(wcnf.NewTally(f, a))
		NewRule(name, f).Select(r, members, rand.New(rand.NewPCG(1, 2)))
		if local := r.Extract(); len(local.Vars) != members || local.Cost != 1 {
			t.Errorf("%s freed %v", name, local.Vars)
		}
	}
}

// Each job has a rank bit that must follow its choice of machine, and is numbered far from it.
func TestGroupRulesFreeWholeDecisions(t *testing.T) {
	const jobs, machines = 200, 5
	var b wcnf.Builder
	a := make(wcnf.Assignment, jobs*(machines+1))
	for m := range machines {
		load := exactlyOne(m*jobs, 1, jobs)
		load.Min, load.Max = 0, jobs/machines
		b.AddSum(load)
	}
	for j := range jobs {
		b.AddSum(exactlyOne(j, jobs, machines))
		chosen, rank := wcnf.Var(j%machines*jobs+j), wcnf.Var(machines*jobs+j)
		b.AddSum(wcnf.Sum{Terms: []wcnf.Term{{Coef: 2, Lit: chosen.Pos()}, {Coef: 2, Lit: rank.Neg()}}, Min: 2, Max: 3, Weight: wcnf.Hard})
		b.Add(1, chosen.Neg())
		a[chosen], a[rank] = true, true
	}
	f, _ := b.Build()
	r, rng := NewRegion(wcnf.NewTally(f, a)), rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"groups-random", "groups-chain", "groups-window"} {
		NewRule(name, f).Select(r, 60, rng)
		local := r.Extract()
		r.Clear()
		if optimum := optimumOf(local); !Suits(name, f) || Suits(name, new(wcnf.Formula)) || len(local.Vars) > 100 || optimum >= local.Cost {
			t.Errorf("%s: %d variables, and the cost falls from %d to %d", name, len(local.Vars), local.Cost, optimum)
		}
	}
}

func optimumOf(local *Local) uint64 {
	_, model := new(optimize.Solver).Solve(sat.New(), local.Formula, local.Hint, 1<<24, 1)
	cost, _ := local.Formula.Cost(model)
	return cost
}

func TestEarliestAgreesWithSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	byTime := func(a, b draw) int { return cmp.Compare(a.time, b.time) }
	for range 300 {
		draws := make([]draw, rng.IntN(30))
		for i := range draws {
			draws[i].time = float64(rng.IntN(12))
		}
		count := rng.IntN(32)
		want := slices.SortedFunc(slices.Values(draws), byTime)[:min(count, len(draws))]
		if got := slices.SortedFunc(slices.Values(earliest(draws, count, rng)), byTime); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
