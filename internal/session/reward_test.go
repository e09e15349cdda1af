package session

import (
	"math"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
)

// trailer is a local search that has just come down to a cost.
type trailer struct {
	search.Search
	lowest, headway uint64
}

func (s trailer) Headway() (lowest, headway uint64) { return s.lowest, s.headway }

func TestHeadwayCountsOnlyIfItWillSoonCatchUp(t *testing.T) {
	w, _ := workerWithSolution(t)
	w.MaxWork = 1 << 62 // the clock now reads ticks
	w.work.Store(10 * search.TicksPerSecond)
	cost := w.env.Cost()
	for name, c := range map[string]struct {
		trailer
		counts bool
	}{
		"near and quick": {trailer{lowest: cost + cost/20, headway: cost / 100}, true},
		"near but slow":  {trailer{lowest: cost + cost/20, headway: cost / 2000}, false},
		"quick but far":  {trailer{lowest: 2 * cost, headway: cost / 5}, false},
	} {
		w.searches["spb"] = c.trailer
		if reward := w.headwayReward("spb", 0.1); c.headway == 0 || (reward > 0) != c.counts {
			t.Errorf("%s: a headway of %d earns %g", name, c.headway, reward)
		}
	}
}

// climber is a search whose own bound trails the run's.
type climber struct {
	search.Search
	bound uint64
}

func (s *climber) Bound() uint64 { return s.bound }

// The prover's bound rises in every tenth turn, and it gets the next turn whenever it has earned a reward.
func TestAProverEarnsTimeByHowFastItClosesTheGap(t *testing.T) {
	const turn, length = 0.05, 60.0
	for name, c := range map[string]struct {
		gap         func(seconds float64) float64 // as a part of the cost
		othersGain  bool
		least, most float64 // of the run
	}{
		"closing":             {gap: func(s float64) float64 { return 1 / (2 + 4*s) }, least: 0.6, most: 0.72},
		"closing slowly":      {gap: func(s float64) float64 { return 0.8 * math.Pow(1+10*s, -0.2) }, least: 0.15, most: 0.35},
		"stuck near the cost": {gap: func(float64) float64 { return 0.1 }, most: 0.07},
		"while others gain":   {gap: func(s float64) float64 { return 1 / (2 + 4*s) }, othersGain: true, most: 0.07},
	} {
		w, _ := workerWithSolution(t)
		s, cost := new(climber), w.env.Cost()
		w.current, w.searches["core"], w.MaxWork = "core", s, 1<<62
		w.env.Bound = cost - 1
		turns, reward := 0, 0.0
		for i := range int(length / turn) {
			if w.work.Store(int64(float64(i+1) * turn * search.TicksPerSecond)); c.othersGain {
				w.improved = w.clock()
			}
			if reward > 0 || i%20 == 0 {
				if turns%10 == 0 {
					s.bound = uint64(float64(cost) * (1 - c.gap(float64(turns)*turn)))
				}
				turns, reward = turns+1, w.boundReward(0, turn)
			}
		}
		if share := float64(turns) * turn / length; share < c.least || share > c.most {
			t.Errorf("%s: it had %.2f of the run", name, share)
		}
	}
}

type pacer struct{ search.Search }

func (pacer) Charge(float64, float64) {}

func TestABoundCountsOnlyIfItWillSoonCloseTheGap(t *testing.T) {
	for name, c := range map[string]struct {
		search search.Search
		part   uint64 // of the gap
		counts bool
	}{"quick": {trailer{}, 2, true}, "slow": {trailer{}, 20, false}, "paced": {pacer{}, 2, false}} {
		w, _ := workerWithSolution(t)
		w.current, w.searches["core"] = "core", c.search
		if rise := w.env.Cost() / c.part; rise == 0 || (w.boundReward(rise, 0.1) > 0) != c.counts {
			t.Errorf("%s: a rise of %d counts: %v", name, rise, !c.counts)
		}
	}
}
