package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// guess names the variables that may be decisions, besides the known ones.
type guess struct {
	isDecision func(wcnf.Var) bool // nil if there are none
	// partial passes over a block with most of the clauses, which is dear to read and likely lacks some inputs.
	partial bool
	// wary withdraws the guess from variables that might be an encoder's too. See absorb.
	wary bool
	// insists, if set, names guesses that are never withdrawn. Without any, the guess is skipped.
	insists func(wcnf.Var) bool
	// codes looks for blocks that only make sense together. See joinCodes.
	codes bool
	// prepare, if set, is called until it reports that isDecision is ready.
	prepare func() bool
}

// cuts makes one guess after another. None is right everywhere, and none has to be: a block is
// found by any guess that has all its inputs, and they are known from then on.
type cuts struct {
	plan     []guess
	plans    int
	planned  int // remainder.claimed when the plan was made
	reviewed int // when articulations were last tried
	surveyed int // and when the profiles were
	profiles []profile
	inTriple []bool // by variable: it is in an exactly-one group of three
	forks    forks
}

// longClause is the fewest literals that encoders rarely put in a clause.
const longClause = 5

// profile describes the open clauses of a variable that is not known.
type profile struct {
	degree, longest int32
	fours           uint8   // how many have four literals, up to 3
	beside          bool    // one has a known decision
	besidePriced    bool    // one has a priced variable of few clauses
	implied         bool    // one is binary with a known decision
	balance         int32   // positive less negative
	bereft          bool    // a binary clause of it is satisfied by a fixed variable
	indirect        [2]bool // by sign: one has another unknown variable
}

// next returns the next guess, or nil if it needs another call. It reports false when none is left.
func (c *cuts) next(m *remainder, meter *meter) (_ *guess, ok bool) {
	if c.plans == 0 {
		c.plans++
		return &guess{partial: true, codes: true}, slices.Contains(m.known, false)
	}
	if c.profiles == nil {
		c.reviewed = m.claimed
		c.findGroups(m, meter)
	}
	if c.profiles == nil || c.surveyed != m.claimed {
		c.survey(m, meter)
		return nil, slices.ContainsFunc(c.profiles, func(p profile) bool { return p.degree > 0 })
	}
	// New decisions may have cut out further blocks, or left them hanging on one variable.
	if m.claimed-c.reviewed > len(m.open)/16 {
		c.reviewed = m.claimed
		joints := articulations(m, meter)
		return &guess{isDecision: func(v wcnf.Var) bool { return joints[v] }}, true
	}
	if len(c.plan) == 0 {
		if c.plans > 1 && m.claimed-c.planned <= len(m.open)/8 {
			return nil, false
		}
		c.plans, c.planned, c.forks.next = c.plans+1, m.claimed, 0
		c.makePlan(m, meter)
	}
	g := &c.plan[0]
	if g.prepare != nil && !g.prepare() {
		return nil, true
	}
	if c.plan = c.plan[1:]; g.isDecision == nil {
		return g, true
	}
	meter.charge(len(c.profiles))
	for v, p := range c.profiles {
		if p.degree > 0 && g.isDecision(wcnf.Var(v)) && (g.insists == nil || g.insists(wcnf.Var(v))) {
			return g, true
		}
	}
	return nil, true
}

// makePlan puts the cautious guesses first: too few decisions only cost time, but too many can spoil the model.
func (c *cuts) makePlan(m *remainder, work *meter) {
	where := func(test func(*profile) bool) func(wcnf.Var) bool {
		return func(v wcnf.Var) bool { return test(&c.profiles[v]) }
	}
	findForks := func() bool { return c.forks.advance(m, work) }
	byForks := func(kind forkKind, degree int32, wary bool) guess {
		return guess{prepare: findForks, wary: wary, isDecision: func(v wcnf.Var) bool {
			return c.forks.kinds[v] >= kind || c.profiles[v].degree >= degree
		}}
	}
	byMarks := func(mark func(*remainder, *meter) []bool, wary bool) guess {
		var marked []bool
		return guess{
			prepare:    func() bool { marked = mark(m, work); return true },
			isDecision: func(v wcnf.Var) bool { return marked[v] },
			wary:       wary,
		}
	}
	byArticulation := byMarks(articulations, false)
	c.plan = nil
	if s := newSources(m, c, work); s != nil {
		c.plan = []guess{{prepare: s.advance, isDecision: func(v wcnf.Var) bool { return s.marked[v] }, partial: true}}
	}
	c.plan = append(c.plan, []guess{
		// Encoders write short clauses. Long ones are the model's own.
		{isDecision: where(func(p *profile) bool { return p.longest >= 12 }), codes: true},
		{isDecision: where(func(p *profile) bool { return p.longest >= longClause }), codes: true},
		{}, // for the block that the first guess passed over
		byMarks(relaxedVars, true),
		// A variable that decisions imply is how a model says "any of these", or "all of these".
		{isDecision: where(func(p *profile) bool { return p.implied }), wary: true},
		// Where units have satisfied those clauses, nothing defines it. Left inside an adder, it would leave that undefined.
		{isDecision: where(func(p *profile) bool { return p.implied || p.isOrphan() }), insists: where((*profile).isOrphan), wary: true},
		{isDecision: where(func(p *profile) bool { return p.indirect != [2]bool{true, true} }), wary: true},
		// Where an encoder writes clauses of four, its variables are in many.
		{isDecision: where(func(p *profile) bool { return p.longest >= longClause || p.fours == 1 || p.fours == 2 }), wary: true},
	}...)
	for _, degree := range c.degreeLadder(256, 96, 48, 32) {
		c.plan = append(c.plan, guess{isDecision: where(func(p *profile) bool { return p.degree >= degree }), wary: true})
	}
	c.plan = append(c.plan, byForks(farFork, 256, true), byArticulation, byForks(midFork, 256, true))
	for _, wary := range []bool{true, false} {
		for _, degree := range c.degreeLadder(32, 22, 15, 11, 8, 6, 5) {
			c.plan = append(c.plan, byForks(farFork, degree, wary))
		}
		c.plan = append(c.plan,
			byArticulation,
			guess{isDecision: func(v wcnf.Var) bool { return c.inTriple[v] }, wary: wary},
			byForks(nearFork, 256, wary),
			guess{isDecision: where(func(p *profile) bool { return p.beside }), wary: wary},
		)
	}
	// A priced variable may stand for a clause over decisions. It may also feed an adder, which this would cut up.
	c.plan = append(c.plan, guess{isDecision: where(func(p *profile) bool { return p.besidePriced }), wary: true})
}

// isOrphan reports whether a variable has lost the clauses that implied it, and has both signs about equally, as in an adder.
func (p *profile) isOrphan() bool {
	return p.bereft && !p.implied && p.degree >= 6 && max(p.balance, -p.balance) <= p.degree/6
}

// degreeLadder returns the steps that add variables. A decision is in several blocks and often
// all over each, so it tends to be in more clauses than an encoder's variable.
func (c *cuts) degreeLadder(steps ...int32) (ladder []int32) {
	var atLeast [257]int
	for _, p := range c.profiles {
		atLeast[min(p.degree, 256)]++
	}
	for d := 255; d > 0; d-- {
		atLeast[d] += atLeast[d+1]
	}
	taken := 0
	for _, d := range steps {
		if atLeast[d] > taken && atLeast[d] < atLeast[1]*3/4 {
			ladder, taken = append(ladder, d), atLeast[d]
		}
	}
	return ladder
}

// findGroups takes the members of pairwise exactly-one groups for decisions. Three can be a gate, and are only guessed.
func (c *cuts) findGroups(m *remainder, meter *meter) {
	m.compact()
	c.inTriple = make([]bool, len(m.known))
	for _, group := range newExclusions(m, meter).exactlyOnes(nil) {
		for _, t := range group.Terms {
			if v := t.Lit.Var(); len(group.Terms) == 3 {
				c.inTriple[v] = true
			} else if !m.known[v] {
				m.known[v], m.given[v], c.reviewed = true, true, -len(m.open)
			}
		}
	}
}

func (c *cuts) survey(m *remainder, meter *meter) {
	m.compact()
	c.surveyed, c.profiles = m.claimed, flat.Zeroed(c.profiles, len(m.known))
	var clause []wcnf.Lit
	for _, id := range m.open {
		clause = m.appendFree(clause[:0], id)
		unknown, penalised := 0, false
		for _, l := range clause {
			if !m.known[l.Var()] {
				unknown++
			} else if m.given[l.Var()] && len(m.occurrences.ofVar(l.Var())) <= fewClauses {
				penalised = true
			}
		}
		for _, l := range clause {
			if m.known[l.Var()] {
				continue
			}
			p := &c.profiles[l.Var()]
			p.degree, p.longest, p.beside = p.degree+1, max(p.longest, int32(len(clause))), p.beside || unknown < len(clause)
			if len(clause) == 4 && p.fours < 3 {
				p.fours++
			}
			p.balance += 1 - 2*int32(l&1)
			p.implied = p.implied || len(clause) == 2 && unknown == 1
			p.besidePriced = p.besidePriced || penalised
			p.indirect[l&1] = p.indirect[l&1] || unknown > 1
		}
		meter.charge(2 + len(clause))
	}
	for l, holds := range m.holds {
		if !holds {
			continue
		}
		for _, id := range m.occurrences.of(wcnf.Lit(l)) {
			if pair := m.f.Clause(int(id)); len(pair) == 2 {
				c.profiles[(pair[0] ^ pair[1] ^ wcnf.Lit(l)).Var()].bereft = true
			}
			meter.charge(2)
		}
	}
}
