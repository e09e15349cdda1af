package evolve

import (
	"fmt"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

const tenVariables = "h 1 2 3 4 5 6 7 8 9 10; h 1; h -1"

func leaving(vars ...wcnf.Var) (p preamble) {
	for _, v := range vars {
		p = append(p, newPair(v, leave))
	}
	return p
}

func distinct(p preamble) int {
	seen := map[wcnf.Var]bool{}
	for _, step := range p {
		seen[step.variable()] = true
	}
	return len(seen)
}

func TestPlayingAPreamble(t *testing.T) {
	s := create[*preambles](t, "preamble", "3 1; 1 -1 2; 1 -3; 1 4; 1 5; 1 -5")
	// 2 gains only once 1 is true. 3 is set against its clause, 4 is left, and 5 is a tie.
	p := preamble{newPair(0, greedy), newPair(1, greedy), newPair(2, contrary), newPair(3, leave), newPair(4, greedy), newPair(0, greedy)}
	wantShares(t, "outcome", map[string]float64{"11100": 0.5, "11101": 0.5}, func() string {
		s.at("00000")
		s.play(p)
		return s.position()
	})
}

func TestPreamblesKeepTheirQuota(t *testing.T) {
	s := create[*preambles](t, "preamble", tenVariables)
	for range 500 {
		p, q := s.random(), s.random()
		x, y := s.cross(p, q)
		if len(p) > 15 || len(x)+len(y) != len(p)+len(q) || min(distinct(p), distinct(x), distinct(y), distinct(s.mutant(p))) < 4 {
			t.Fatalf("%v and %v have the children %v and %v", p, q, x, y)
		}
	}
}

func TestPreambleCrossoverSwapsMiddles(t *testing.T) {
	s := create[*preambles](t, "preamble", tenVariables, "preamble.distinct=0.2")
	wantShares(t, "middle", map[[2]int]float64{{0, 2}: 1. / 6, {0, 3}: 1. / 6, {1, 3}: 1. / 3, {2, 4}: 1. / 3}, func() [2]int {
		from, to := s.middle(leaving(0, 1, 0, 2))
		return [2]int{from, to}
	})
	shares := map[string]float64{fmt.Sprint(leaving(8, 9, 2), leaving(0, 1)): 0.5, fmt.Sprint(leaving(0, 8, 9), leaving(1, 2)): 0.5}
	wantShares(t, "children", shares, func() string { return fmt.Sprint(s.cross(leaving(0, 1, 2), leaving(8, 9))) })
}

func TestPreambleMutationRedrawsHalfThePairs(t *testing.T) {
	// The quota is both variables, so only an action can change. It is redrawn as itself one time in three.
	s := create[*preambles](t, "preamble", "h 1 2", "preamble.distinct=1")
	shares := map[[2]pair]float64{[2]pair(leaving(0, 1)): 1. / 3}
	for _, action := range []int{contrary, greedy} {
		shares[[2]pair{newPair(0, action), newPair(1, leave)}] = 1. / 6
		shares[[2]pair{newPair(0, leave), newPair(1, action)}] = 1. / 6
	}
	wantShares(t, "mutant", shares, func() [2]pair { return [2]pair(s.mutant(leaving(0, 1))) })
	s = create[*preambles](t, "preamble", "h 1 2", "preamble.distinct=0.5")
	wantShares(t, "variable", map[wcnf.Var]float64{0: 0.5, 1: 0.5}, func() wcnf.Var { return s.mutant(leaving(0))[0].variable() })
}

func TestPreambleGenerations(t *testing.T) {
	s := create[*preambles](t, "preamble", tenVariables, "preamble.population=3", "preamble.elite=0.5")
	wantShares(t, "rank", map[int]float64{0: 20 / 31.5, 1: 10.5 / 31.5, 2: 1 / 31.5}, func() int { return s.wheel.spin(s.rng) })
	s.children = []candidate{
		{leaving(0), fitness{2, 0}, fitness{2, 0}}, {leaving(1), fitness{1, 0}, fitness{9, 0}}, {leaving(2), fitness{1, 0}, fitness{8, 0}},
	}
	s.nextGeneration()
	want(t, "elite", fmt.Sprint(slices.Concat(s.children[0].preamble, s.children[1].preamble)), fmt.Sprint(leaving(2, 1)))
	want(t, "children, and those evaluated", [2]int{len(s.children), s.next}, [2]int{2, 2})
}

func TestPreambleFitness(t *testing.T) {
	// The preamble always makes 1 false and 2 true, at a cost of 5 + 2. The heuristic then finds cost 1.
	s := create[*preambles](t, "preamble", "5 1; 1 2; 2 -2", "adaptnovelty.cutoff=9")
	s.children = []candidate{{preamble: preamble{newPair(0, contrary), newPair(1, contrary)}}}
	steps := 0
	for ; s.next == 0; steps++ {
		s.step()
	}
	want(t, "steps", steps, 10+2) // the plays, the try and the score
	want(t, "fitness", [2]uint64{s.children[0].reached.cost, s.children[0].began.cost}, [2]uint64{1, 7})
}
