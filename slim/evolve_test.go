package slim

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search/evolve"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestEvolutionRunsAloneAndInAPipeline(t *testing.T) {
	for name := range evolve.Names() {
		for _, settings := range [][]string{
			nil,
			{"starters=" + name + ",sat", "stages.1.searches=core", "preprocess=true"},
			{"starters=sat", "stages.1.searches=slim," + name},
		} {
			p, err := configs.Load(name, append(settings, "evolve.novelty.cutoff=50", "evolve.walksat-tabu.cutoff=50", "evolve.adaptnovelty.cutoff=50")...)
			if err != nil {
				t.Fatal(err)
			}
			for seed := range uint64(8) {
				f := brute.Formula(seed, 6)
				best, optimum := brute.Optimum(f)
				result, err := Solve(t.Context(), f, Options{
					Pipeline: p, Seed: seed, MaxWork: 3_000_000, Target: &optimum, OnWarning: func(message string) { t.Error(message) },
				})
				if err != nil || (result.Model == nil) != (best == nil) || result.Cost != optimum {
					t.Errorf("%s %v, seed %d: got %v at cost %d, %v; the optimum is %d", name, settings, seed, result.Status, result.Cost, err, optimum)
				}
			}
		}
	}
}

func TestEvolutionNeedsNoKeys(t *testing.T) {
	var b wcnf.Builder
	b.Hard(1, 2)
	f, _ := b.Build()
	result, err := Solve(t.Context(), f, Options{Pipeline: &configs.Pipeline{Starters: []string{"preamble"}}})
	if err != nil || result.Status != wcnf.Optimal {
		t.Errorf("got %v, %v", result.Status, err)
	}
}

func TestRecombinationFindsTheBestChild(t *testing.T) {
	// The parents cost 4 and 3, and their best child 1. Variable 4 would save that too, but they agree on it.
	var b wcnf.Builder
	b.Hard(1, 2, 3)
	b.Soft(3, 1)
	b.Soft(2, -2)
	b.Soft(2, 3)
	b.Soft(1, 4)
	f, _ := b.Build()
	env, child := envAt(t, f, wcnf.Assignment{false, false, true, false}), make(wcnf.Assignment, 4)
	(&recombiner{env: env}).Recombine(wcnf.Assignment{true, true, true, false}, 1)
	if cost := env.CopyBest(child); cost != 1 || !slices.Equal(child, wcnf.Assignment{true, false, true, false}) {
		t.Errorf("got %v at cost %d", child, cost)
	}
}
