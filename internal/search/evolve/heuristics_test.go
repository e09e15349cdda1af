package evolve

import (
	"fmt"
	"testing"
)

// picks returns what a walker picks from its first clause at the all-false assignment, or 0 for nothing.
func picks(w *walker, steps int64, flippedAt ...int64) func() int {
	w.moveTo(newGenome(w.formula.NumVars()))
	w.steps, w.flippedAt = steps, flippedAt
	return func() int {
		if v, ok := w.pick(w.formula.Clause(0)); ok {
			return v.Pos().Dimacs()
		}
		return 0
	}
}

// Variables 1, 2 and 3 break 1, 2 and 3 clauses, and make 1, 3 and 2. They score 0, 1 and -1.
const threeChoices = "1 1 2 3; 1 -1; 2 -2; 3 -3; 2 2; 1 3"

func TestWSATBreaksLeastOrWalks(t *testing.T) {
	w := create[*walker](t, "wsat", threeChoices)
	wantShares(t, "pick", map[int]float64{1: 0.5 + 0.5/3, 2: 0.5 / 3, 3: 0.5 / 3}, picks(w, 1, 0, 0, 0))
	w = create[*walker](t, "wsat", "1 1 2; h -1; 99 -2", "wsat.noise=0")
	wantShares(t, "pick beside a hard clause", map[int]float64{2: 1}, picks(w, 1, 0, 0))
}

func TestWalkSATTabu(t *testing.T) {
	w := create[*walker](t, "walksat-tabu", threeChoices)
	want(t, "at the start", picks(w, 1, 0, 0, 0)(), 1)
	want(t, "10 steps after a flip", picks(w, 15, 5, 0, 0)(), 2)
	want(t, "11 steps after a flip", picks(w, 16, 5, 0, 0)(), 1)
	want(t, "with all tabu", picks(w, 8, 5, 6, 7)(), 0)
}

func TestNovelty(t *testing.T) {
	w := create[*walker](t, "novelty", threeChoices, "novelty.noise=0.3")
	wantShares(t, "none was flipped", map[int]float64{2: 1}, picks(w, 1, 0, 0, 0))
	wantShares(t, "the best is not the latest", map[int]float64{2: 1}, picks(w, 9, 1, 2, 3))
	wantShares(t, "the best is the latest", map[int]float64{2: 0.7, 1: 0.3}, picks(w, 9, 1, 3, 2))
	w = create[*walker](t, "novelty", "1 1 2 3")
	wantShares(t, "equal scores", map[int]float64{3: 1}, picks(w, 9, 2, 3, 1))
}

func TestAdaptNovelty(t *testing.T) {
	noise := adaptiveNoise{reference: fitness{cost: 5}}
	for _, c := range []struct {
		step  int64
		cost  uint64
		level string
	}{{10, 5, "0.000"}, {11, 6, "0.200"}, {21, 6, "0.200"}, {22, 6, "0.360"}, {23, 5, "0.324"}, {24, 5, "0.324"}} {
		noise.adapt(fitness{cost: c.cost}, c.step, 10, 0.2)
		want(t, fmt.Sprint("noise at step ", c.step), fmt.Sprintf("%.3f", noise.level), c.level)
	}
	w := create[*walker](t, "adaptnovelty", threeChoices, "adaptnovelty.walk=0.3")
	wantShares(t, "pick", map[int]float64{1: 0.1, 2: 0.8, 3: 0.1}, picks(w, 1, 0, 0, 0))
}

func TestATryEndsAtTheCutoff(t *testing.T) {
	w := create[*walker](t, "novelty", "h 1; h -1", "novelty.cutoff=7")
	w.step()
	w.step()
	want(t, "steps of the second try, and of both", [2]int64{w.steps, w.flips}, [2]int64{7, 14})
}
