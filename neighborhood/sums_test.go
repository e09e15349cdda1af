package neighborhood

import (
	"math/rand/v2"
	"slices"
	"testing"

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
