package session

import (
	"math"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/bandit"
	"github.com/slimsat/slimsat/internal/search"
)

// climber is a search whose own bound trails the run's.
type climber struct {
	search.Search
	bound uint64
}

func (s *climber) Bound() uint64 { return s.bound }

// The prover's bound rises in every tenth turn.
func TestAProverEarnsTimeByHowFastItClosesTheGap(t *testing.T) {
	const turn, length = 0.05, 60.0
	for name, c := range map[string]struct {
		gap         func(seconds float64) float64 // as a part of the cost
		gainer      string                        // whose turns lower the cost
		earlier     float64                       // the clock at the last gain of an earlier run
		least, most float64                       // of the run
	}{
		"closing":              {gap: func(s float64) float64 { return 1 / (2 + 4*s) }, least: 0.6, most: 0.72},
		"closing slowly":       {gap: func(s float64) float64 { return 0.8 * math.Pow(1+10*s, -0.2) }, least: 0.45, most: 0.6},
		"stuck near the cost":  {gap: func(float64) float64 { return 0.1 }, most: 0.07},
		"while others gain":    {gap: func(s float64) float64 { return 1 / (2 + 4*s) }, gainer: "spb", most: 0.07},
		"after an earlier run": {gap: func(s float64) float64 { return 1 / (2 + 4*s) }, earlier: length, least: 0.6, most: 0.72},
		"while it gains":       {gap: func(s float64) float64 { return 1 / (2 + 4*s) }, gainer: "core", least: 0.6, most: 0.72},
	} {
		w, _ := workerWithSolution(t)
		s, cost := new(climber), w.env.Cost()
		w.searches["core"], w.MaxWork = s, 1<<62
		w.env.Bound = cost - 1
		w.scheduler = &bandit.Bandit{MaxExploitation: 3}
		w.scheduler.Add(1, turn)
		w.scheduler.Add(30, turn)
		search.Shared(w.env, "course of core", func(*search.Env) *course { return &course{improved: c.earlier, outdone: c.earlier} })
		searches, turns := []string{"core", "spb"}, 0
		for i := range int(length / turn) {
			w.work.Store(int64(float64(i+1) * turn * search.TicksPerSecond))
			arm, _ := w.scheduler.Pick()
			if searches[arm] == c.gainer {
				w.improved = w.clock()
			}
			if arm == 0 {
				if turns%10 == 0 {
					s.bound = uint64(float64(cost) * (1 - c.gap(float64(turns)*turn)))
				}
				turns++
			}
			w.scheduler.Record(arm, 0, turn)
			w.steerProvers(searches, arm, turn)
		}
		if share := float64(turns) * turn / length; share < c.least || share > c.most {
			t.Errorf("%s: it had %.2f of the run", name, share)
		}
	}
}

func TestAProverWithoutABoundIsDueTimeOnlyIfFewCoresWouldDo(t *testing.T) {
	for cost, want := range map[uint64]float64{1: 0, 2: 0.25, 9: 0.1, 999: 0.001} {
		if got := new(course).share(cost, 1); math.Abs(got-want) > 1e-9 {
			t.Errorf("at a cost of %d it is due %g of a stalled run, want %g", cost, got, want)
		}
	}
}

func TestARiseCountsMoreTheLongerTheCostHasStood(t *testing.T) {
	c := course{from: 700, bound: 800}
	for stalled, want := range map[float64]float64{0.25: 1.0 / 6, 0.5: 1.0 / 3, 0.75: 0.6, 1: 2.0 / 3} {
		if got := c.share(1000, stalled); math.Abs(got-want) > 1e-9 {
			t.Errorf("after a stall of %g of the run it is due %g, want %g", stalled, got, want)
		}
	}
}
