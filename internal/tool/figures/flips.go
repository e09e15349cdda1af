package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/evolve"
	"github.com/slimsat/slimsat/wcnf"
)

// The protocol of Gottlieb, Marchiori and Rossi, and the shape of their suite B.
const (
	maxFlips  = 300_000
	ratio     = 4.3
	suiteSize = 50
)

var surveyed = []struct{ label, preset, variant string }{
	{"SAWEA", "sawea", ""}, {"LSAWEA", "lsawea", ""}, {"RFEA2", "rfea", "2"}, {"RFEA2+", "rfea", "2+"},
	{"FlipGA", "flipga", ""}, {"ASAP", "asap", ""}, {"WSAT", "wsat", ""},
}

func (e *experiment) flips() {
	var suites [][]*wcnf.Formula
	fmt.Print("| Algorithm |")
	for _, n := range []int{50, 75, 100} {
		rng, suite := rand.New(rand.NewPCG(e.seed, uint64(n))), make([]*wcnf.Formula, suiteSize)
		for i := range suite {
			suite[i] = forced(n, e.q, rng)
		}
		suites = append(suites, suite)
		fmt.Printf(" forced %d |", n)
	}
	if len(e.files) > 0 {
		suites = append(suites, e.read(wcnf.ReadOptions{HardCNF: true}))
		fmt.Print(" files |")
	}
	for _, algorithm := range surveyed {
		if !strings.HasPrefix(algorithm.label, e.only) {
			continue
		}
		keys := e.pipeline(algorithm.preset).Evolve
		keys.RFEA.Variant = algorithm.variant
		fmt.Printf("\n| %s |", algorithm.label)
		for _, suite := range suites {
			runs := slices.Concat(collect(e, suite, func(f *wcnf.Formula, seed uint64) int64 {
				return flipsToSolution(algorithm.preset, keys, f, seed)
			})...)
			printSuccess(runs)
		}
	}
	fmt.Println()
}

// printSuccess prints the success rate, and the mean flips of the runs that succeeded.
func printSuccess(runs []int64) {
	var successes, total int64
	for _, flips := range runs {
		if flips <= maxFlips {
			successes, total = successes+1, total+flips
		}
	}
	fmt.Printf(" %.2f, %d |", float64(successes)/float64(len(runs)), total/max(successes, 1))
}

// forced returns random 3-SAT without the clauses that a hidden assignment falsifies. A clause
// with t true literals is kept with chance q^(t-1), so a small q makes the signs point away from it.
func forced(n int, q float64, rng *rand.Rand) *wcnf.Formula {
	hidden := make(wcnf.Assignment, n)
	for v := range hidden {
		hidden[v] = rng.IntN(2) == 0
	}
	var b wcnf.Builder
	for missing := int(math.Round(ratio * float64(n))); missing > 0; {
		var clause []wcnf.Lit
		trues := 0.0
		for _, v := range rng.Perm(n)[:3] {
			l := wcnf.Var(v).Lit(rng.IntN(2) == 0)
			if clause = append(clause, l); hidden.Holds(l) {
				trues++
			}
		}
		if trues > 0 && rng.Float64() < math.Pow(q, trues-1) {
			b.Add(wcnf.Hard, clause...)
			missing--
		}
	}
	return must(b.Build())
}

// flipsToSolution returns more than maxFlips for a run that fails.
func flipsToSolution(name string, keys configs.Evolve, f *wcnf.Formula, seed uint64) int64 {
	const turn = 100_000
	env := search.NewEnv(context.Background(), simplify.Normalize(f).Formula, seed)
	s := evolve.New(name, evolve.Setup{Env: env, Keys: keys})
	for !env.Done() && s.Flips() <= maxFlips {
		s.Run(turn)
	}
	return s.Flips()
}
