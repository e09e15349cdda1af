package session

import (
	"maps"
	"math"
)

const (
	// minTierSolves is about what SLIM needs to fit its sizes to a budget.
	minTierSolves = 25
	// followerExploitation is the factor on exploitation in a process that leaves exploring to the first.
	followerExploitation = 3
)

// retune fits the parameters to the sector that the session starts with. No worker runs yet.
func (m *Member) retune() {
	p, part := m.session.root.Params, math.Float64frombits(m.part.Load())
	if part == 0 || part == 1 {
		return
	}
	// These are measured out for the whole formula, and a sector is through with them sooner.
	p.Descend.WindowPatience = max(int64(part*float64(p.Descend.WindowPatience)), 1)
	p.SLIM.TierSolves = max(part*p.SLIM.TierSolves, min(p.SLIM.TierSolves, minTierSolves))
	if m.follows() {
		p.Scheduler.Exploitation *= followerExploitation
	}

	// Each process has to find out alone, in a part of the time, which kind of neighbourhood pays. So all start even.
	var sum, count float64
	for _, entry := range m.session.catalog {
		if entry.Local {
			sum, count = sum+entry.Prior, count+1
		}
	}
	priors := map[string]float64{}
	for name, entry := range m.session.catalog {
		if entry.Local {
			priors[name] = sum / count
		}
	}
	maps.Copy(priors, p.Priors)
	p.Priors = priors
}
