package bandit

// revivalCost multiplies the cost of an arm that had retired, as it will likely do so again.
const revivalCost = 10

// Inherit takes over the records of a bandit that worked on a like problem. former returns the
// number that an arm had there, or -1. The arms keep their own priors and costs, and have saved nothing.
func (b *Bandit) Inherit(old *Bandit, former func(arm int) int) {
	b.total, b.recentWins, b.lastWin = old.total, old.recentWins, old.total
	for i := range b.arms {
		a, j := &b.arms[i], former(i)
		if j < 0 {
			continue
		}
		if a.wins, a.gain, a.time = old.arms[j].wins, old.arms[j].gain, old.arms[j].time; old.arms[j].retired {
			a.cost *= revivalCost
		}
	}
	b.divide()
}
