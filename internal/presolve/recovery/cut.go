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
}

// cuts makes one guess after another. None is right everywhere, and none has to be: a block is
// found by any guess that has all its inputs, and they are known from then on.
type cuts struct {
	profiles []profile
	plan     []guess
	surveyed int // remainder.claimed when the profiles were made
	planned  int // and when the plan was
	started  bool
	unknown  int
}

// profile describes a variable's open clauses.
type profile struct {
	degree  int32
	longest int32
	// By sign: it is in a clause other than a binary one with a known decision.
	entangled [2]bool
	implied   [2]uint8 // by sign: in how many, up to 2, that are
	beside    bool     // it shares a clause with a known decision
}

// next returns nil when no guess is left.
func (c *cuts) next(m *remainder, meter *meter) *guess {
	if !c.started {
		c.started, c.surveyed, c.planned = true, -1, -1
		if !slices.Contains(m.known, false) {
			return nil
		}
		return &guess{isDecision: func(wcnf.Var) bool { return false }, codes: true}
	}
	if c.surveyed < 0 {
		m.compact()
		for _, group := range newExclusions(m, meter).exactlyOnes(nil) {
			for _, t := range group.Terms {
				m.known[t.Lit.Var()] = true
			}
		}
	}
	if c.surveyed != m.claimed {
		c.survey(m, meter)
	}
	if len(c.plan) == 0 && (c.planned < 0 || m.claimed-c.planned > len(m.open)/8) {
		c.planned = m.claimed
		c.makePlan()
	}
	for len(c.plan) > 0 && c.unknown > 0 {
		g := &c.plan[0]
		c.plan = c.plan[1:]
		meter.charge(len(c.profiles))
		for v, p := range c.profiles {
			if p.degree > 0 && g.isDecision(wcnf.Var(v)) {
				return g
			}
		}
	}
	return nil
}

func (c *cuts) makePlan() {
	inLongClause := func(length int32) guess {
		return guess{isDecision: func(v wcnf.Var) bool { return c.profiles[v].longest >= length }, codes: true}
	}
	// A variable that decisions imply, and nothing else, is how a model says "any of these".
	linking := guess{isDecision: func(v wcnf.Var) bool {
		p := &c.profiles[v]
		return p.entangled != [2]bool{true, true} || max(p.implied[0], p.implied[1]) == 2
	}}
	beside := guess{isDecision: func(v wcnf.Var) bool { return c.profiles[v].beside }, wary: true}
	c.plan = []guess{inLongClause(12), inLongClause(5), linking, beside}
	for _, wary := range []bool{true, false} { // too few decisions cost time, but too many can spoil the model
		for _, degree := range c.degreeLadder() {
			c.plan = append(c.plan, guess{isDecision: func(v wcnf.Var) bool { return c.profiles[v].degree >= degree }, wary: wary})
		}
		for _, degree := range []int32{6, 12} { // the leaves of totalizers are in fewer clauses than their nodes
			c.plan = append(c.plan, guess{isDecision: func(v wcnf.Var) bool { return c.profiles[v].degree <= degree }, wary: wary})
		}
	}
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
	for _, d := range []int32{256, 96, 48, 32, 22, 15, 11, 9, 7, 6, 5} {
		if atLeast[d] > taken && atLeast[d] < c.unknown*3/4 {
			ladder, taken = append(ladder, d), atLeast[d]
		}
	}
	return ladder
}

func (c *cuts) survey(m *remainder, meter *meter) {
	m.compact()
	c.surveyed, c.unknown = m.claimed, 0
	c.profiles = zeroed(c.profiles, len(m.known))
	var clause []wcnf.Lit
	for _, id := range m.open {
		clause = m.appendFree(clause[:0], id)
		hasKnown := slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return m.known[l.Var()] })
		for i, l := range clause {
			if m.known[l.Var()] {
				continue
			}
			p := &c.profiles[l.Var()]
			if p.degree++; p.degree == 1 {
				c.unknown++
			}
			p.longest = max(p.longest, int32(len(clause)))
			if len(clause) != 2 || !m.known[clause[1-i].Var()] {
				p.entangled[l&1] = true
			} else {
				p.implied[l&1] = min(p.implied[l&1]+1, 2)
			}
			p.beside = p.beside || hasKnown
		}
		meter.charge(2 + len(clause))
	}
}
