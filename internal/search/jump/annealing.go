package jump

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// A round that has found no solution goes on, up to so many times its length.
const maxOvertime = 3

// Annealing is simulated annealing on ejection chains, with adaptive penalties. It cools in rounds,
// each around the temperature at which earlier ones found their best solutions (Connolly, 1990).
type Annealing struct {
	chain
	penalties penalties
	first     weights
	typical   float64 // price

	*regime
	regimes  []regime
	failures int     // rounds without a better solution
	planned  float64 // the visits of the next round
	deepest  uint64  // the lowest cost at which a round has settled
	middle   float64 // the temperature to cool around, once a round has settled

	// The round.
	began, length          int64  // in visits
	before                 uint64 // the lowest cost as it began
	progress               float64
	hot, cold, temperature float64
	fewest                 int     // violated rows
	settled                uint64  // the lowest cost since it lost sight of its start
	frozen                 float64 // the temperature then
}

// A regime keeps its weights from one of its rounds to the next.
type regime struct {
	Regime
	weights weights
	result  uint64 // the cost at which its last round settled
}

// NewAnnealing returns a search of f, whose sums must be hard.
func NewAnnealing(f *wcnf.Formula, judge search.Judge, rng *rand.Rand, params Params) *Annealing {
	a := &Annealing{chain: chain{walker: newWalker(newModel(f), judge, rng, params)}, deepest: search.NoCost}
	a.penalties = newPenalties(a.engine)
	least, typical := a.priceProfile()
	a.typical, a.hot, a.cold = typical, typical, max(min(least/5, typical/100), typical/1000)
	a.first = a.penalties.firstWeights(typical, a.Local)
	for _, r := range a.Regimes {
		a.regimes = append(a.regimes, regime{Regime: r, weights: weights{a.first.rigour, slices.Clone(a.first.sides)}})
	}
	a.planned = float64(max(a.FirstRound/ticksPerVisit, 20*a.size))
	a.heat(true)
	return a
}

// Run implements search.Search.
func (a *Annealing) Run(budget int64) (int64, bool) {
	return a.turn(budget, func() {
		if !a.step() {
			a.heat(a.review())
		}
	})
}

// step tries one chain, and reports whether the round goes on.
func (a *Annealing) step() bool {
	if a.now%int64(a.Period) == 0 {
		a.cool()
	}
	if a.try(a.firstMove(), -a.temperature*math.Log(1-a.rng.Float()), a.Depth) {
		a.record()
		if len(a.violated.items) == 0 && a.cost < a.settled && a.progress > 0.1 {
			a.settled, a.frozen = a.cost, a.temperature
		}
	}
	return a.progress < 1 || a.progress < maxOvertime && a.settled == search.NoCost
}

func (a *Annealing) firstMove() move {
	first := noChoice()
	if len(a.violated.items) > 0 && a.rng.Float() < min(a.Focus+a.penalties.infeasibleFor/500, 0.9) {
		a.considerRepairs(&first, a.randomViolated(), 1<<a.rng.Below(7))
	} else if len(a.paying.items) > 0 && a.rng.Float() < a.Saving {
		a.considerSaving(&first)
	}
	if first.by == 0 {
		return a.randomMove()
	}
	return first.move
}

func (a *Annealing) cool() {
	a.progress = float64(a.visits-a.began) / float64(a.length)
	a.temperature = a.hot * math.Pow(a.cold/a.hot, min(a.progress, 1))
	step, pace := a.Step*a.temperature, math.Pow(a.Slowdown, min(a.progress, 1))
	if a.bestCost == search.NoCost || a.progress > 1 {
		step, pace = a.Step*a.hot, 1
		if violated := len(a.violated.items); a.lowest == search.NoCost && violated < a.fewest {
			// Before any solution, a round lasts while it gets nearer to one.
			a.fewest, a.length = violated, max(a.length, (a.visits-a.began)*3/2)
		}
	}
	a.penalties.adapt(step*(1+a.Urgency*a.penalties.infeasibleFor), pace*a.Raise, pace*a.Ease)
	a.visits += 10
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
