package simplify

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func ExampleNormalize() {
	var b wcnf.Builder
	b.Hard(3, 3, -5)
	b.Soft(2, 5)
	b.Soft(7)
	f, _ := b.Build()

	r := Normalize(f)
	fmt.Println(r.Formula.Clause(0), r.Formula.Clause(1), r.Offset)
	fmt.Println(r.Lift(wcnf.Assignment{true, true}))
	// Output:
	// [1 -2] [2] 7
	// 00101
}

func TestEmptyHardClause(t *testing.T) {
	var b wcnf.Builder
	b.Soft(1, 1)
	b.Hard()
	if r := Normalize(build(&b)); !r.Unsatisfiable || r.Formula.NumClauses() != 0 {
		t.Errorf("got %+v, want a refutation", r)
	}
}

func TestMergingKeepsWeightsInRange(t *testing.T) {
	for _, clause := range [][]int{{1}, {1, 2}} {
		var b wcnf.Builder
		b.Soft(wcnf.MaxWeight, clause...)
		b.Soft(wcnf.MaxWeight, clause...)
		f := build(&b)
		r := Preprocess(t.Context(), f, Options{Budget: unlimited, Skip: Dominance | Hardening})
		checkContract(t, f, r)
		if got := r.Formula.SoftWeight(); got != wcnf.MaxTotalWeight {
			t.Errorf("the weights of %v sum to %d", clause, got)
		}
	}
}

func TestSparseVariables(t *testing.T) {
	const maxBytes = wcnf.MaxVars / 2
	var b wcnf.Builder
	b.Hard(7, wcnf.MaxVars)
	b.Soft(2, -7)
	b.Soft(1, -wcnf.MaxVars)
	f := build(&b)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r := Preprocess(t.Context(), f, Options{Budget: unlimited})
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > maxBytes {
		t.Errorf("allocated %d bytes", used)
	}
	if cost, err := f.Cost(r.Lift(wcnf.Assignment{false, true})); err != nil || cost != 1 {
		t.Errorf("the lifted solution costs %d (%v), want 1", cost, err)
	}
}

func TestPropagationThroughLongClause(t *testing.T) {
	const size = 10 * longClause
	var b wcnf.Builder
	long := []int{size + 1}
	for v := size; v > 1; v-- { // against the direction of a sweep
		b.Hard(-v, v-1)
		long = append(long, v)
	}
	b.Hard(long...)
	b.Hard(-1)
	b.Soft(5, -(size + 1))
	r := Preprocess(t.Context(), build(&b), Options{Budget: unlimited, Skip: ^Units})
	if r.Formula.NumClauses() != 0 || r.Offset != 5 {
		t.Errorf("got %d clauses and offset %d, want 0 and 5", r.Formula.NumClauses(), r.Offset)
	}
}

func TestFindGate(t *testing.T) {
	type adder = func(...wcnf.Lit)
	x, p, q, r, u := wcnf.Var(0).Pos(), wcnf.Var(1).Neg(), wcnf.Var(2).Pos(), wcnf.Var(3).Neg(), wcnf.Var(4).Pos()
	for name, define := range map[string]func(adder){
		"and":   func(add adder) { addAnd(add, x, p, q, r) },
		"or":    func(add adder) { addAnd(add, x.Not(), p, q) },
		"ite":   func(add adder) { addIfThenElse(add, x, p, q, r) },
		"xor 3": func(add adder) { addXor(add, x, p, q) },
		"xor 4": func(add adder) { addXor(add, p, x, q, r) },
		"xor 5": func(add adder) { addXor(add, p, q, r, u, x) },
	} {
		for _, complete := range []bool{true, false} {
			var b wcnf.Builder
			keep := complete // an incomplete gate lacks its first clause
			define(func(lits ...wcnf.Lit) {
				if keep {
					b.Add(wcnf.Hard, lits...)
				}
				keep = true
			})
			s := load(&Reduction{Formula: build(&b)}, Options{}, meter{})
			s.connect()
			if got := s.findGate(x.Var(), s.occurrences(x), s.occurrences(x.Not())); got != complete {
				t.Errorf("%s: found = %v, complete = %v", name, got, complete)
			}
		}
	}
}

// An independent set in three triangles, with the edges as heavy soft clauses.
func TestHardeningExposesAtMostOneSets(t *testing.T) {
	var b wcnf.Builder
	for v := 1; v <= 9; v++ {
		b.Soft(uint64(1+v%2), v)
		b.Soft(100, -v, -(v-1)/3*3-v%3-1)
	}
	f, _ := b.Build()
	r := Preprocess(t.Context(), f, Options{Budget: unlimited, Skip: ^(Units | Hardening | Grouping)})
	checkContract(t, f, r)
	if r.Formula.NumHard() != 9 || r.Offset != 6 {
		t.Errorf("%d hard clauses and an offset of %d, want 9 and 6", r.Formula.NumHard(), r.Offset)
	}
}

func TestGroupingKeepsEveryCost(t *testing.T) {
	grouped := 0
	for seed := range uint64(300) {
		var b wcnf.Builder
		rng := rand.New(rand.NewPCG(seed, 0))
		lit := func(v int) int { return v * (1 - 2*int(seed>>v&1)) }
		for v := 1; v <= 7; v++ {
			b.Soft(1+rng.Uint64N(4), lit(v))
			for u := 1; u < v; u++ {
				if rng.IntN(3) > 0 {
					b.Hard(-lit(u), -lit(v))
				}
			}
		}
		f, _ := b.Build()
		r := Preprocess(t.Context(), f, Options{Budget: unlimited, Skip: ^(Units | Grouping)})
		if checkContract(t, f, r); r.Offset > 0 {
			grouped++
		}
		checkContract(t, f, Preprocess(t.Context(), f, Options{Budget: unlimited}))
	}
	if grouped < 200 {
		t.Errorf("only %d of 300 formulas had a set", grouped)
	}
}

func TestComponents(t *testing.T) {
	for seed := range uint64(300) {
		const numVars = 30
		rng := rand.New(rand.NewPCG(seed, 0))
		var b wcnf.Builder
		b.Declare(numVars)
		group := rng.Perm(numVars) // the reference merges groups by renaming all their members
		for range rng.IntN(numVars) {
			clause := brute.Clause(rng, numVars, rng.IntN(4))
			b.Add(1, clause...)
			for _, l := range clause {
				from, to := group[l.Var()], group[clause[0].Var()]
				for v := range group {
					if group[v] == from {
						group[v] = to
					}
				}
			}
		}
		labels, count := Components(build(&b))
		var seen []int
		for v, g := range group {
			if !slices.Contains(seen, g) {
				seen = append(seen, g)
			}
			if want := slices.Index(seen, g); int(labels[v]) != want {
				t.Fatalf("seed %d: variable %d has label %d, want %d", seed, v, labels[v], want)
			}
		}
		if count != len(seen) {
			t.Fatalf("seed %d: counted %d components, want %d", seed, count, len(seen))
		}
	}
}

func TestEliminationSparesTheFreeValueOfADomain(t *testing.T) {
	// A ring of vertices to colour, where only the first colour is free of charge.
	const vertices, colours = 30, 8
	var b wcnf.Builder
	for v := range vertices {
		var domain []int
		for c := range colours {
			x := 1 + v*colours + c
			if domain = append(domain, x); c > 0 {
				b.Soft(uint64(c), -x)
			}
			for step := 1; step <= 4; step++ {
				b.Hard(-x, -(1 + (v+step)%vertices*colours + c))
			}
		}
		b.Hard(domain...)
	}
	f := build(&b)
	r := Preprocess(t.Context(), f, Options{Budget: unlimited})
	if got := r.Formula.NumLits(); got > f.NumLits() {
		t.Errorf("the formula grew from %d literals to %d", f.NumLits(), got)
	}
}
