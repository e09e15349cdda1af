package session

import "math"

const (
	// minTierSolves is about what SLIM needs to fit its sizes to a budget.
	minTierSolves = 25
	// followerExploitation is the factor on exploitation in a process that leaves exploring to the first.
	followerExploitation = 3
)

// retune fits the parameters and the catalog to the sector that the session starts with. No worker runs yet.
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
	m.teamwork.Adapt(m.session.catalog)
}
