package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestProbSATKeepsItsCountsTrue(t *testing.T) {
	const vars = 40
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 1))
		var b wcnf.Builder
		for range 5 * vars {
			b.Add(wcnf.Hard, brute.Clause(rng, vars, 2+rng.IntN(3))...)
		}
		input, _ := b.Build()
		f := simplify.Normalize(input).Formula
		s := NewProbSAT(f, make(wcnf.Assignment, f.NumVars()), rng)
		for range 20 {
			solved := s.Walk(300)
			breaks, falsified := make([]int32, f.NumVars()), []uint32{}
			for c := range f.NumClauses() {
				switch trues := slices.DeleteFunc(slices.Clone(f.Clause(c)), func(l wcnf.Lit) bool { return !s.Values().Holds(l) }); len(trues) {
				case 0:
					falsified = append(falsified, uint32(c))
				case 1:
					breaks[trues[0].Var()]++
				}
			}
			if !slices.Equal(s.breaks, breaks) || !slices.Equal(slices.Sorted(slices.Values(s.falsified)), falsified) || solved != (len(falsified) == 0) {
				t.Fatalf("seed %d: breaks %v and falsified %v, want %v and %v", seed, s.breaks, s.falsified, breaks, falsified)
			}
		}
	}
}
