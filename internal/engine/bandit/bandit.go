// Package bandit shares time among alternatives by their recent gain per unit of time.
package bandit

import "math"

const (
	// Records fade by a factor e over these parts of all time so far.
	shortHorizon, longHorizon = 0.1, 1
	// explorationWeight is an untried arm's weight in exploitation, per unit of prior; the best has 1.
	explorationWeight = 0.1
	// winsToTrust is the number of wins at which the long record counts half as much as prior.
	winsToTrust = 2
	// A stall is this many seconds without a win, and this part of all time so far.
	stallTime, stallPart = 2, 0.25
)

// Bandit divides time in three. One part follows each arm's fixed prior, one its wins over
// the long run, and the last exploits the best recent rates of gain. Exploitation dwarfs the
// others while gains are frequent, and fades in a stall.
//
// An arm saves up its share until it can pay for a turn, so a costly one runs seldom.
type Bandit struct {
	// MaxExploitation is how far the best rates can outweigh prior, when gains are frequent.
	MaxExploitation float64

	arms       []arm
	total      float64
	recentWins float64
	lastWin    float64 // the total at the time
}

type arm struct {
	prior, priority float64
	wins            float64 // over the long horizon
	gain, time      float64 // over the short one
	share           float64
	credit, cost    float64 // in time
	retired         bool
}

// Add adds an arm, numbered from 0. cost is an estimate of the time its first turn will take.
func (b *Bandit) Add(prior, cost float64) {
	b.arms = append(b.arms, arm{prior: prior, priority: 1, cost: cost})
	b.divide()
}

// SetPriority multiplies an arm's share.
func (b *Bandit) SetPriority(i int, factor float64) {
	if b.arms[i].priority != factor {
		b.arms[i].priority = factor
		b.divide()
	}
}

// Retire ends an arm's turns.
func (b *Bandit) Retire(i int) {
	b.arms[i] = arm{retired: true}
	b.divide()
}

// Recall lets a retired arm begin anew, as if just added.
func (b *Bandit) Recall(i int, prior, cost float64) {
	b.arms[i] = arm{prior: prior, priority: 1, cost: cost}
	b.divide()
}

// Pick returns the arm that will have saved up soonest. ok is false if all are retired.
func (b *Bandit) Pick() (best int, ok bool) {
	var soonest float64
	for i := range b.arms {
		if a := &b.arms[i]; !a.retired {
			if wait := (a.cost - a.credit) / a.share; !ok || wait < soonest {
				best, soonest, ok = i, wait, true
			}
		}
	}
	return best, ok
}

// Record notes what a turn of arm i gained, and the seconds it took.
func (b *Bandit) Record(i int, gain, took float64) {
	const instant = 1e-6
	took = max(took, instant)
	b.total += took
	short, long := math.Exp(-took/(shortHorizon*b.total)), math.Exp(-took/(longHorizon*b.total))
	b.recentWins *= short
	stalled := gain == 0 && b.total-b.lastWin > max(stallTime, stallPart*b.total)
	b.pay(i, took)
	for j := range b.arms {
		a := &b.arms[j]
		a.gain, a.time, a.wins = a.gain*short, a.time*short, a.wins*long
		if a.time == 0 && stalled {
			a.cost *= short // with nothing to lose, even a costly arm gets a try
		}
	}
	a := &b.arms[i]
	a.gain, a.time = a.gain+gain, a.time+took
	a.cost = min(took, (a.cost+took)/2)
	if gain > 0 {
		a.wins++
		b.recentWins++
		b.lastWin = b.total
	}
	b.divide()
}

// pay charges arm i for a turn, and credits each arm with its share. What untried arms save is
// not taken from the others: their debt would grow, and a change of shares would then starve some for long.
func (b *Bandit) pay(i int, took float64) {
	var inUse float64
	for j := range b.arms {
		if a := &b.arms[j]; a.time > 0 || b.arms[i].time == 0 {
			inUse += a.share
		}
	}
	for j := range b.arms {
		if a := &b.arms[j]; a.time > 0 {
			a.credit += took * a.share / inUse
		} else {
			a.credit += took * a.share
		}
	}
	b.arms[i].credit -= took
}

// divide sets the shares, which sum to 1.
func (b *Bandit) divide() {
	const tiny = 1e-100
	priors, wins, bestRate, weights := tiny, float64(winsToTrust), tiny, tiny
	for i := range b.arms {
		a := &b.arms[i]
		priors, wins, bestRate = priors+a.prior, wins+a.wins, max(bestRate, a.gain/(a.time+tiny))
	}
	for i := range b.arms {
		a := &b.arms[i]
		rate := a.gain / (a.time + tiny) / bestRate
		if a.share = rate * rate * rate; a.time == 0 {
			a.share = explorationWeight * a.prior
		}
		weights += a.share
	}
	exploitation, sum := min(2*b.recentWins, b.MaxExploitation), tiny
	for i := range b.arms {
		a := &b.arms[i]
		a.share = a.priority * (a.prior/priors + a.wins/wins + exploitation*a.share/weights)
		sum += a.share
	}
	for i := range b.arms {
		b.arms[i].share /= sum
	}
}
