package main

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestForcedFormulasAreSatisfiable(t *testing.T) {
	for seed := range uint64(40) {
		f := forced(10, 1/float64(1+seed%2), rand.New(rand.NewPCG(seed, 0)))
		if model, _ := brute.Optimum(f); model == nil || f.NumHard() != 43 {
			t.Errorf("seed %d: %d clauses, with the model %v", seed, f.NumHard(), model)
		}
	}
}

func TestOnlyASolutionCountsAsSuccess(t *testing.T) {
	keys := configs.Default().Evolve
	var b wcnf.Builder
	b.Hard(1)
	if flips := flipsToSolution("wsat", keys, must(b.Build()), 0); flips > 1 {
		t.Errorf("one unit clause took %d flips", flips)
	}
	b.Hard(-1)
	if flips := flipsToSolution("wsat", keys, must(b.Build()), 0); flips <= maxFlips {
		t.Errorf("a contradiction was solved in %d flips", flips)
	}
}
