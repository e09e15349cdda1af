package bandit

const (
	// revivalCost multiplies the cost of an arm that had retired, as it will likely do so again.
	revivalCost = 10
	// It also does for one that gained at under this part of the best rate, up to so many
	// seconds. A short run should not spend its time on setting those up.
	laggingRate, laggingCost = 0.3, 0.1
)

// Inherit takes over the records of a bandit that worked on a like problem. former returns the
// number that an arm had there, or -1. The arms keep their own priors and costs, and have saved nothing.
func (b *Bandit) Inherit(old *Bandit, former func(arm int) int) {
	b.total, b.recentWins, b.lastWin = old.total, old.recentWins, old.total
	var bestRate float64
	for _, a := range old.arms {
		if a.time > 0 {
			bestRate = max(bestRate, a.gain/a.time)
		}
	}
	for i := range b.arms {
		a, j := &b.arms[i], former(i)
		if j < 0 {
			continue
		}
		if a.wins, a.gain, a.time = old.arms[j].wins, old.arms[j].gain, old.arms[j].time; old.arms[j].retired {
			a.cost *= revivalCost
		} else if a.time == 0 || a.gain < laggingRate*bestRate*a.time {
			a.cost = max(a.cost, min(revivalCost*a.cost, laggingCost))
		}
	}
	b.divide()
}
