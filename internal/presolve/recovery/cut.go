package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// guess names the variables that may be decisions, besides the known ones.
type guess struct {
	isDecision func(wcnf.Var) bool
	// wary withdraws the guess from variables that might be an encoder's too. See absorb.
	wary bool
	// codes looks for blocks that only make sense together. See joinCodes.
	codes bool
	// forks says that isDecision needs them found first.
	forks bool
}

// cuts makes one guess after another. None is right everywhere, and none has to be: a block is
// found by any guess that has all its inputs, and they are known from then on.
type cuts struct {
	plan     []guess
	plans    int
	planned  int // remainder.claimed when the plan was made
	surveyed int // and when the profiles were
	profiles []profile
	grouped  []bool // by variable: it is in an exactly-one group that is stated pair by pair
	forks    forks
}

// profile describes the open clauses of a variable that is not known.
type profile struct {
	degree, longest int32
	beside          bool     // one has a known decision
	implied         [2]uint8 // by sign: how many, up to 2, are binary with a known decision
	entangled       [2]bool  // by sign: some other is not
}

// next returns the next guess, or nil if it needs another call. It reports false when none is left.
func (c *cuts) next(m *remainder, meter *meter) (_ *guess, ok bool) {
	if c.plans == 0 {
		c.plans++
		return &guess{isDecision: func(wcnf.Var) bool { return false }, codes: true}, slices.Contains(m.known, false)
	}
	if c.profiles == nil {
		c.findGroups(m, meter)
	}
	if c.profiles == nil || c.surveyed != m.claimed {
		c.survey(m, meter)
		return nil, slices.ContainsFunc(c.profiles, func(p profile) bool { return p.degree > 0 })
	}
	if len(c.plan) == 0 {
		if c.plans > 1 && m.claimed-c.planned <= len(m.open)/8 {
			return nil, false
		}
		c.plans, c.planned, c.forks.next = c.plans+1, m.claimed, 0
		c.makePlan()
	}
	g := &c.plan[0]
	if g.forks && !c.forks.advance(m, meter) {
		return nil, true
	}
	c.plan = c.plan[1:]
	meter.charge(len(c.profiles))
	for v, p := range c.profiles {
		if p.degree > 0 && g.isDecision(wcnf.Var(v)) {
			return g, true
		}
	}
	return nil, true
}

// makePlan puts the cautious guesses first: too few decisions only cost time, but too many can spoil the model.
func (c *cuts) makePlan() {
	where := func(test func(*profile) bool) func(wcnf.Var) bool {
		return func(v wcnf.Var) bool { return test(&c.profiles[v]) }
	}
	// Encoders write short clauses. Long ones are the model's own.
	c.plan = []guess{
		{isDecision: where(func(p *profile) bool { return p.longest >= 12 }), codes: true},
		{isDecision: where(func(p *profile) bool { return p.longest >= 5 }), codes: true},
		{isDecision: where((*profile).isLink)},
	}
	ladder := c.degreeLadder()
	for _, wary := range []bool{true, false} {
		for _, degree := range ladder {
			c.plan = append(c.plan, guess{isDecision: where(func(p *profile) bool { return p.degree >= degree }), wary: wary})
		}
		c.plan = append(c.plan,
			guess{isDecision: func(v wcnf.Var) bool { return c.grouped[v] }, wary: wary},
			guess{isDecision: func(v wcnf.Var) bool { return c.forks.kinds[v] >= farFork }, wary: wary, forks: true},
			guess{isDecision: func(v wcnf.Var) bool { return c.forks.kinds[v] >= nearFork }, wary: wary, forks: true},
			guess{isDecision: where(func(p *profile) bool { return p.beside }), wary: wary},
		)
	}
}

// isLink reports whether decisions imply the variable, which is how a model says "any of these".
func (p *profile) isLink() bool {
	return p.entangled != [2]bool{true, true} || max(p.implied[0], p.implied[1]) == 2
}

// degreeLadder returns falling degrees, since a decision is in several blocks and often all over each.
func (c *cuts) degreeLadder() (ladder []int32) {
	var atLeast [257]int
	for _, p := range c.profiles {
		atLeast[min(p.degree, 256)]++
	}
	for d := 255; d > 0; d-- {
		atLeast[d] += atLeast[d+1]
	}
	taken := 0
	for _, d := range []int32{256, 96, 48, 32, 22, 15, 11, 8, 6, 5} {
		if atLeast[d] > taken && atLeast[d] < atLeast[1]*3/4 {
			ladder, taken = append(ladder, d), atLeast[d]
		}
	}
	return ladder
}

func (c *cuts) findGroups(m *remainder, meter *meter) {
	m.compact()
	c.grouped = make([]bool, len(m.known))
	for _, group := range newExclusions(m, meter).exactlyOnes(nil) {
		for _, t := range group.Terms {
			v := t.Lit.Var()
			c.grouped[v] = true
			m.known[v] = m.known[v] || len(group.Terms) > 3 // three can be a gate
		}
	}
}

func (c *cuts) survey(m *remainder, meter *meter) {
	m.compact()
	c.surveyed, c.profiles = m.claimed, zeroed(c.profiles, len(m.known))
	var clause []wcnf.Lit
	for _, id := range m.open {
		clause = m.appendFree(clause[:0], id)
		hasKnown := slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return m.known[l.Var()] })
		for _, l := range clause {
			if m.known[l.Var()] {
				continue
			}
			p := &c.profiles[l.Var()]
			p.degree, p.longest, p.beside = p.degree+1, max(p.longest, int32(len(clause))), p.beside || hasKnown
			if len(clause) == 2 && hasKnown {
				p.implied[l&1] = min(p.implied[l&1]+1, 2)
			} else {
				p.entangled[l&1] = true
			}
		}
		meter.charge(2 + len(clause))
	}
}
