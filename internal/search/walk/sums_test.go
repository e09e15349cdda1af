package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// penalty recounts the search weight of the hard clauses and the sides that a violates.
func penalty(e *Engine, a wcnf.Assignment) float64 {
	total := float64(falsifiedWeight(e, a, Hard))
	for _, d := range e.sides {
		missing := d.bound
		for t := d.from; t < d.to; t++ {
			if a.Holds(e.lits[t]) {
				missing -= e.coefs[t]
			}
		}
		if d.parity {
			missing &= 1
		}
		total += d.weight * float64(max(missing, 0))
	}
	return total
}

func TestScoresOnSumsMatchARecount(t *testing.T) {
	sides := 0
	for seed := range uint64(400) {
		f, rng := simplify.Normalize(brute.WithSums(seed, 12)).Formula, rand.New(rand.NewPCG(seed, 0))
		if f.NumVars() == 0 {
			continue
		}
		e := NewEngine(f, Decimate(f, rng))
		sides += len(e.sides)
		for step := range 40 {
			if step == 20 {
				e.Restart(Decimate(f, rng), e.BaseWeight)
			}
			e.Flip(wcnf.Var(rng.IntN(f.NumVars())))
			for _, i := range e.violated {
				e.raiseSide(&e.sides[i], 1+rng.Int32N(3))
			}
			if cost, feasible := brute.Evaluate(f, e.Values()); feasible != e.Feasible() || feasible && cost != e.Cost() {
				t.Fatalf("seed %d: cost %d and feasible %t, recounted %d and %t", seed, e.Cost(), e.Feasible(), cost, feasible)
			}
		}
		for v := range wcnf.Var(f.NumVars()) {
			flipped := slices.Clone(e.Values())
			flipped[v] = !flipped[v]
			// Coefficients near 2^62 are rounded.
			if want, got := penalty(e, e.Values())-penalty(e, flipped), e.vars[v].score[Hard]; max(got-want, want-got) > 1e-9 {
				t.Fatalf("seed %d: variable %d gains %g, recounted %g", seed, v, got, want)
			}
			if slices.Contains(e.Promising(), v) != (e.Score(v) > 0) {
				t.Fatalf("seed %d: variable %d with score %g is misfiled", seed, v, e.Score(v))
			}
		}
	}
	if sides < 400 {
		t.Errorf("only %d sides were tested", sides)
	}
}

func TestWeightingFindsTheOptimaOfSmallFormulasWithSums(t *testing.T) {
	for seed := range uint64(150) {
		f := simplify.Normalize(brute.WithSums(seed, 9)).Formula
		best, want := brute.Optimum(f)
		if best == nil {
			want = search.NoCost
		}
		env := search.NewEnv(t.Context(), f, seed)
		w := NewSPB(env)
		for turn := 0; turn < 5 || turn < 500 && env.Cost() > want; turn++ {
			w.Run(5000)
		}
		if env.Cost() != want {
			t.Errorf("seed %d: cost %d, want %d", seed, env.Cost(), want)
		}
	}
}
