package jump

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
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

// NewAnnealing returns the search.
func NewAnnealing(env *search.Env) *Annealing {
	env.Overhead += setupTicks(env.Formula)
	return newAnnealing(env.Formula, env, env.Rand, env.Params.Jump)
}

// setupTicks is the price of restating f as an integer program.
func setupTicks(f *wcnf.Formula) int64 { return 40 * int64(search.Size(f)) }

func newAnnealing(f *wcnf.Formula, judge search.Judge, rng *rand.Rand, p params.Jump) *Annealing {
	a := &Annealing{chain: chain{walker: newWalker(newModel(f), judge, rng, p)}, deepest: search.NoCost}
	a.penalties = newPenalties(a.engine)
	least, typical := a.priceProfile()
	a.typical, a.hot, a.cold = typical, typical, max(min(least/5, typical/100), typical/1000)
	a.first = a.penalties.firstWeights(typical, a.FirstWeight)
	for _, r := range tunings {
		a.regimes = append(a.regimes, regime{tuning: r, weights: weights{a.first.penaltyScale, slices.Clone(a.first.sides)}})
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
	// The longer it has been without a solution, the more it attends to what is violated.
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
