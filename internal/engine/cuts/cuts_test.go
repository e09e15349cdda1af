package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

type point []float64

func (p point) Value(v wcnf.Var) float64 { return p[v] }

// nearlyFree returns a random point at which the priced literals are mostly near 0.
func nearlyFree(p *lp.Program, rng *rand.Rand) point {
	x := make(point, p.NumColumns())
	for v := range wcnf.Var(len(x)) {
		if x[v] = rng.Float64(); p.PriceOf(v.Pos()) > 0 {
			x[v] *= x[v] * x[v] / 2
		} else if p.PriceOf(v.Neg()) > 0 {
			x[v] = 1 - x[v]*x[v]*x[v]/2
		}
	}
	return x
}

// binaryHeavy returns a random formula with many clauses of two literals, some of them equivalences.
func binaryHeavy(rng *rand.Rand) *wcnf.Formula {
	const numVars = 8
	var b wcnf.Builder
	for range rng.IntN(14) {
		b.Add(wcnf.Hard, brute.Clause(rng, numVars, 2+rng.IntN(5)/4)...)
	}
	for range 3 + rng.IntN(12) {
		lits, weight := brute.Clause(rng, numVars, 1+rng.IntN(3)), 1+rng.Uint64N(2)
		if b.Add(weight, lits...); len(lits) == 2 {
			b.Add(weight+rng.Uint64N(4)/3, lits[0].Not(), lits[1].Not())
		}
	}
	f, _ := b.Build()
	return simplify.Normalize(f).Formula
}

// solutions returns each solution as a point of the program, and checks that it costs the same there.
func solutions(t *testing.T, f *wcnf.Formula, p *lp.Program) (all []wcnf.Assignment) {
	for bits := range 1 << f.NumVars() {
		a := make(wcnf.Assignment, p.NumColumns())
		for v := range f.NumVars() {
			a[v] = bits>>v&1 == 1
		}
		cost, ok := brute.Evaluate(f, a)
		if !ok {
			continue
		}
		for c := range f.NumClauses() {
			if !a.Satisfies(f.Clause(c)) {
				a.Set(p.Falsified(c))
			}
		}
		priced := p.Constant()
		for v := range wcnf.Var(len(a)) {
			priced += p.PriceOf(a.Lit(v))
		}
		if all = append(all, a); priced != cost {
			t.Fatalf("%v costs %d, and %d in the program", a, cost, priced)
		}
	}
	return all
}

func TestEverySolutionSatisfiesEveryCut(t *testing.T) {
	found := map[string]int{}
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 0))
		f := binaryHeavy(rng)
		p := lp.Price(f)
		s, all := New(f, p, rng, new(int64)), solutions(t, f, p)
		s.Margin, s.Reach = 0.01, 2+rng.IntN(10)
		try := func(kind string, cut func() bool) {
			p.Retain(func(int) bool { return false })
			x := nearlyFree(p, rng)
			if s.Begin(x); !cut() {
				return
			}
			lits, needed, value := p.Lits(0), 1, 0.0
			if found[kind]++; kind == "clique" {
				needed = len(lits) - 1
			}
			for _, l := range lits {
				if value += x[l.Var()]; !l.IsPos() {
					value += 1 - 2*x[l.Var()]
				}
			}
			if value >= float64(needed) {
				t.Fatalf("seed %d: the point satisfies the %s %v", seed, kind, lits)
			}
			for _, a := range all {
				if len(slices.DeleteFunc(slices.Clone(lits), a.Holds)) > len(lits)-needed {
					t.Fatalf("seed %d: the %s %v cuts off %v", seed, kind, lits, a)
				}
			}
		}
		for c := range f.NumClauses() {
			kind := "clause"
			if f.IsHard(c) && len(f.Clause(c)) == 2 {
				kind = "clique"
			}
			try(kind, func() bool { return s.Clause(c) })
		}
		for l := range wcnf.Lit(2 * f.NumVars()) {
			try("clique", func() bool { return s.Clique(l) })
			try("core", func() bool { return s.Core(l) })
		}
	}
	if min(found["clause"], found["clique"], found["core"]) < 300 {
		t.Errorf("too few cuts were tested: %v", found)
	}
}

// A path of equivalences leads to a frustrated ring, and is no part of its core.
func TestFindsAFrustratedCycle(t *testing.T) {
	var b wcnf.Builder
	for _, edge := range [][2]int{{1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {6, 7}, {7, -3}} {
		b.Soft(3, edge[0], -edge[1])
		b.Soft(3, -edge[0], edge[1])
	}
	f, _ := b.Build()
	p := lp.Price(f)
	s := New(f, p, rand.New(rand.NewPCG(1, 0)), new(int64))
	s.Reach = 10
	s.Begin(make(point, p.NumColumns()))
	want := []wcnf.Lit{p.Falsified(4), p.Falsified(6), p.Falsified(8), p.Falsified(10), p.Falsified(12)}
	if slices.Sort(want); !s.Core(wcnf.FromDimacs(1)) || !slices.Equal(slices.Sorted(slices.Values(p.Lits(0))), want) {
		t.Errorf("got the row %v, want %v", s.row, want)
	}
}
