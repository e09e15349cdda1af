package wcnf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestLit(t *testing.T) {
	for _, n := range []int{1, -1, 2, -7, wcnf.MaxVars, -wcnf.MaxVars} {
		l := wcnf.FromDimacs(n)
		if l.Dimacs() != n || l.Not().Dimacs() != -n || l.IsPos() != (n > 0) || l.Var().Lit(n > 0) != l {
			t.Errorf("literal %d became %v, with negation %v", n, l, l.Not())
		}
	}
}

func TestCost(t *testing.T) {
	f := mustRead(t, "3 -1 0  h 1 2 0  5 -2 0  7 0")
	if cost, err := f.Cost(wcnf.Assignment{true, false}); cost != 10 || err != nil {
		t.Errorf("got cost %d and error %v, want 10", cost, err)
	}
	_, err := f.Cost(wcnf.Assignment{false, false})
	wantError(t, err, "falsifies clause 2")
	_, err = f.Cost(wcnf.Assignment{true})
	wantError(t, err, "has 1 variables")
}

func TestOccurrences(t *testing.T) {
	for seed := range uint64(100) {
		f := brute.Formula(seed, 12)
		want := make([][]uint32, 2*f.NumVars())
		for c := range f.NumClauses() {
			for _, l := range f.Clause(c) {
				want[l] = append(want[l], uint32(c))
			}
		}
		index := f.Occurrences()
		for v := range wcnf.Var(f.NumVars()) {
			pos, neg := want[v.Pos()], want[v.Neg()]
			if !slices.Equal(index.Of(v.Pos()), pos) || !slices.Equal(index.Of(v.Neg()), neg) || !slices.Equal(index.OfVar(v), slices.Concat(pos, neg)) {
				t.Fatalf("seed %d: %v occurs in %v, want %v and %v", seed, v.Pos(), index.OfVar(v), pos, neg)
			}
		}
	}
}

func TestAppendDiff(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for size := range 200 {
		a := randomAssignment(rng, size)
		b := append(slices.Clone(a), true)
		want := []wcnf.Lit{99}
		for v := range wcnf.Var(size) {
			if rng.IntN(30) == 0 {
				b[v] = !b[v]
				want = append(want, b.Lit(v))
			}
		}
		if got := a.AppendDiff([]wcnf.Lit{99}, b); !slices.Equal(got, want) {
			t.Fatalf("size %d: got %v, want %v", size, got, want)
		}
	}
}
