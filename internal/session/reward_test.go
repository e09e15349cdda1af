package session

import (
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
