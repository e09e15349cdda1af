package jump

import (
	"math"

	"github.com/slimsat/slimsat/internal/search"
)

// A regime is a tuning with its weights, which it keeps from one of its rounds to the next.
type regime struct {
	tuning
	weights weights
	result  uint64 // the cost at which its last round settled
}

// review learns from a round that has ended, and reports whether it failed.
func (a *Annealing) review() (failed bool) {
	a.penalties.save(&a.weights)
	a.planned = min(a.planned*a.Growth, 1e11)
	if a.result = a.settled; a.settled < a.deepest {
		a.deepest, a.middle = a.settled, math.Sqrt(a.frozen*math.Sqrt(a.hot*a.cold))
	}
	if failed = a.lowest >= a.before; failed {
		a.failures++
	}
	return failed
}

// chooseRegime mostly takes the first until there is a solution. Then it takes the best, or one
// that is untried, and one of the others in turn.
func (a *Annealing) chooseRegime() *regime {
	n, best, period := len(a.regimes), 0, 4
	if a.bestKnown() != search.NoCost {
		period = 2
		for i, r := range a.regimes {
			if r.result < a.regimes[best].result {
				best = i
			}
		}
	}
	if a.failures%period == period-1 && (period > 2 || a.regimes[best].result > 0) {
		best = (best + 1 + a.rng.Below(n-1)) % n
	}
	return &a.regimes[best]
}

// heat begins a round. After a success it goes on from where the last one ended, unless another
// search has done better. After a failure it changes the regime, and perhaps the start.
func (a *Annealing) heat(failed bool) {
	a.beginRound(a.judge.Cost() < a.lowest || failed && a.rng.Below(2) == 0)
	middle := a.middle
	if failed {
		a.regime = a.chooseRegime()
		a.penalties.restore(&a.weights)
		middle *= math.Pow(a.Spread, 2*a.rng.Float()-1)
	}
	if middle > 0 {
		a.hot, a.cold = a.Hot*middle, a.Cold*middle
	}
	a.began, a.length = a.visits, int64(a.planned)
	a.before, a.settled, a.fewest, a.progress, a.temperature = a.lowest, search.NoCost, len(a.rows), 0, a.hot
}
