package simplify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

// nested has long clauses that extend a few shorter ones, and soft ones that do too. The first variable is unused.
func nested(seed uint64) *wcnf.Formula {
	const numVars = 11
	var b wcnf.Builder
	rng := rand.New(rand.NewPCG(seed, 3))
	for range 6 {
		var lits []wcnf.Lit
		for _, v := range rng.Perm(numVars - 2) {
			lits = append(lits, wcnf.Var(v+2).Lit(rng.IntN(4) > 0))
		}
		lits = append(lits, wcnf.Var(1).Pos())
		for range 4 {
			b.Add(wcnf.Hard, lits[:4+rng.IntN(len(lits)-3)]...)
		}
		b.Add(1+rng.Uint64N(5), lits[:6]...)
		b.Add(1+rng.Uint64N(5), lits[0].Not())
	}
	return build(&b)
}

func TestSiftingLeavesNoSubsumedHardClause(t *testing.T) {
	for seed := range uint64(60) {
		f := nested(seed)
		r := Preprocess(t.Context(), f, Options{Sifting: unlimited})
		checkContract(t, f, r)
		g := r.Formula
		if g.NumSoft() != f.NumSoft() || g.NumHard() > 6 {
			t.Fatalf("seed %d: %d hard clauses and %d soft ones are left", seed, g.NumHard(), g.NumSoft())
		}
		for c := range g.NumHard() {
			for d := range g.NumHard() {
				if c != d && !slices.ContainsFunc(g.Clause(c), func(l wcnf.Lit) bool { return !slices.Contains(g.Clause(d), l) }) {
					t.Fatalf("seed %d: %v subsumes %v", seed, g.Clause(c), g.Clause(d))
				}
			}
		}
	}
}

func TestSiftingKeepsToItsBudget(t *testing.T) {
	f := nested(1)
	for budget := int64(0); budget < 20*int64(f.NumLits()); budget += 100 {
		r := Preprocess(t.Context(), f, Options{Sifting: budget})
		if checkContract(t, f, r); budget < siftPasses*int64(f.NumLits()) && r.Formula.NumHard() != f.NumHard() {
			t.Fatalf("a budget of %d dropped clauses", budget)
		}
	}
}
