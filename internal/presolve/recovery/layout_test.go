package recovery

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

// newRearranged returns a recovery that works on a copy, however small f is.
func newRearranged(f *wcnf.Formula) *Recovery {
	r := New(f)
	r.stage = r.rearrange
	return r
}

func TestARearrangedFormulaGivesAModelOfTheOriginal(t *testing.T) {
	models, mended := 0, 0
	for seed := range uint64(40) {
		f, names := smallProblem(seed).formula(t)
		r := newRearranged(f)
		if seed%2 == 1 {
			r.Mislead(seed)
		}
		if finish(r); r.Model() != nil {
			models++
		}
		for round := 0; r.Model() != nil && compareWithSAT(t, f, names[1:11], r.Model()) > 0; round++ {
			if mended++; round == 20 || r.Model().Exact() {
				t.Fatalf("seed %d: solutions are refused in round %d", seed, round)
			}
			finish(r)
		}
	}
	if models < 30 || mended < 3 {
		t.Errorf("only %d models, and %d were mended", models, mended)
	}
}

func TestALayoutPutsEachEncodingTogether(t *testing.T) {
	const rows = 8
	f, _ := knapsacks(rows, sumEncoders["bdd"]).formula(t)
	y, arranged := newLayout(f, &meter{})
	span := 0
	for c := range arranged.NumClauses() {
		clause := slices.Clone(arranged.Clause(c))
		span += int(slices.Max(clause).Var() - slices.Min(clause).Var())
		for i, l := range clause {
			clause[i] = y.vars[l.Var()].Lit(l.IsPos())
		}
		if old := int(y.clauses[c]); !slices.Equal(clause, f.Clause(old)) || arranged.Weight(c) != f.Weight(old) {
			t.Fatalf("clause %d is not clause %d", c, old)
		}
	}
	if mean := span / f.NumClauses(); mean > 2*f.NumVars()/rows {
		t.Errorf("a clause spans %d of %d variables on average", mean, f.NumVars())
	}
}

func TestOnlyAShuffledFormulaIsScattered(t *testing.T) {
	const vars = cachedLits/2 + 11
	for stride, want := range map[int]bool{1: false, 100_003: true} {
		var b wcnf.Builder
		for i := range vars - 1 {
			b.Hard(1+i*stride%vars, 1+(i*stride+1)%vars)
		}
		if f, err := b.Build(); err != nil || isScattered(f) != want {
			t.Errorf("stride %d: want %v (%v)", stride, want, err)
		}
	}
}
