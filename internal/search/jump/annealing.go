package jump

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Annealing is simulated annealing on ejection chains, with adaptive penalties.
// It cools in rounds of growing length, each around the temperature at which the last one froze.
type Annealing struct {
	chain
	penalties penalties

	temperature, hot, cold float64
	frozen                 float64 // the temperature of the round's best solution
	began, length          int64   // of the round, in visits
	rounds                 int     // that found a solution
}

// NewAnnealing returns a search of f, whose sums must be hard.
func NewAnnealing(f *wcnf.Formula, judge search.Judge, rng *rand.Rand, params Params) *Annealing {
	a := &Annealing{chain: chain{walker: newWalker(newModel(f), judge, rng, params)}, length: params.FirstRound}
	a.penalties = newPenalties(a.engine)
	least, typical, _ := a.priceProfile()
	a.rigour, a.hot, a.cold = 3*typical, typical, min(least/5, typical/100)
	a.temperature = a.hot
	return a
}

// Run implements search.Search.
func (a *Annealing) Run(budget int64) (int64, bool) { return a.turn(budget, a.step) }

func (a *Annealing) step() {
	if a.now%int64(a.Period) == 0 {
		a.cool()
	}
	a.visits += 15
	if a.try(a.firstMove(), -a.temperature*math.Log(1-a.rng.Float())) {
		for _, m := range a.trail {
			a.moved.put(uint32(m.v), true)
		}
		if a.record() {
			a.frozen = a.temperature
		}
	}
}

func (a *Annealing) firstMove() move {
	first := noChoice()
	if len(a.violated.items) > 0 && a.rng.Float() < a.Focus {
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
	if a.visits-a.began >= a.length {
		a.reheat()
	}
	progress := float64(a.visits-a.began) / float64(a.length)
	a.temperature = a.hot * math.Pow(a.cold/a.hot, progress)
	pace := math.Pow(a.Slowdown, progress)
	if a.bestCost == search.NoCost {
		pace = 1
	}
	a.penalties.adapt(pace*a.Raise, pace*a.Ease, a.Acceleration)
}

func (a *Annealing) reheat() {
	if a.bestCost != search.NoCost {
		middle := a.frozen
		if a.rounds++; a.rounds > 1 {
			middle = math.Sqrt(a.frozen * math.Sqrt(a.hot*a.cold))
		}
		a.hot, a.cold = 4*middle, middle/2
	}
	a.beginRound(a.judge.Cost() < a.lowest)
	a.began, a.length = a.visits, a.length*3/2
}
