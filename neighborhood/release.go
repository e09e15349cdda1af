package neighborhood

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// The ways to choose which decisions to release. Each makes a few tries for each one that it wants.
const triesPerDecision = 6

// seed opens a group near a falsified soft clause, or any group.
func (d *decisions) seed(rng *rand.Rand) {
	before := len(d.opened.listed)
	if d.reach(d.seedVar(rng), rng); len(d.opened.listed) == before {
		d.openGroup(pick(rng, d.groups))
	}
}

// reach walks from v to what keeps it from changing, and on, and opens the groups of the first option that it meets.
func (d *decisions) reach(v wcnf.Var, rng *rand.Rand) {
	const steps = 4
	for range steps {
		if d.admit(v) {
			return
		}
		v = d.blocker(v, rng)
	}
}

// blocker returns a variable whose flip would help v to flip, or v if a few tries find no need of one. It ignores groups.
func (d *decisions) blocker(v wcnf.Var, rng *rand.Rand) wcnf.Var {
	const tries = 32
	values := d.solution.Values()
	sums, clauses := d.index.SumsOf(v), d.index.Of(values.Lit(v))
	n := len(sums) + len(clauses)
	for try, first := 0, rng.IntN(n+1); try < min(n, tries); try++ {
		d.work += 3
		if i := (first + try) % n; i >= len(sums) {
			if c := clauses[i-len(sums)]; d.solution.TrueCount(c) == 1 {
				lits := d.formula.Clause(int(c))
				k := rng.IntN(len(lits))
				if lits[k].Var() == v {
					k = (k + 1) % len(lits)
				}
				if len(lits) > 1 {
					return lits[k].Var()
				}
			}
		} else if m := sums[i]; !d.isGroup[m.Sum] && d.blocks(m, v) {
			helpers, failing := d.solution.SumTerms(m.Sum)
			if changeOf(m, values[v]) < 0 {
				helpers = failing
			}
			if len(helpers) > 0 {
				return d.formula.Sum(int(m.Sum)).Terms[pick(rng, helpers)].Lit.Var()
			}
		}
	}
	return v
}

// alternative returns a cheap option of a group: the best of a sample.
func (d *decisions) alternative(group uint32, rng *rand.Rand) wcnf.Lit {
	terms := d.formula.Sum(int(group)).Terms
	best := sat.NoLit
	for range 1 + rng.IntN(min(len(terms)/2, 64)) {
		d.work += 3
		if l := pick(rng, terms).Lit; best == sat.NoLit || d.solution.Values().Holds(best) || !d.solution.Values().Holds(l) && d.price(l) < d.price(best) {
			best = l
		}
	}
	return best
}

// releaseRandom releases decisions that may have nothing in common.
func releaseRandom(d *decisions, count int, rng *rand.Rand) {
	for try := 0; try < triesPerDecision*count && len(d.released) < count; try++ {
		d.seed(rng)
	}
}

// releaseChain is an ejection chain: it takes a cheap alternative to a released decision, and releases what is in its way.
func releaseChain(d *decisions, count int, rng *rand.Rand) {
	for try, misses := 0, triesPerDecision; try < triesPerDecision*count && len(d.released) < count; try++ {
		before := len(d.released)
		if misses >= triesPerDecision {
			d.seed(rng)
			misses = 0
			continue
		}
		v := d.alternative(pick(rng, d.opened.listed), rng).Var()
		d.admit(v)
		d.Free(v)
		if d.reach(d.blocker(v, rng), rng); len(d.released) == before {
			misses++
		} else {
			misses = 0
		}
	}
}

// loads calls visit with the sums, other than groups, that hold l or something that it implies directly.
func (d *decisions) loads(l wcnf.Lit, visit func(sum uint32) (more bool)) {
	sumsOf := func(v wcnf.Var) bool {
		for _, m := range d.index.SumsOf(v) {
			if d.work++; !d.isGroup[m.Sum] && !visit(m.Sum) {
				return false
			}
		}
		return true
	}
	if !sumsOf(l.Var()) {
		return
	}
	clauses := d.index.Of(l.Not())
	for _, c := range clauses[:min(len(clauses), sumSample)] {
		d.work++
		if lits := d.formula.Clause(int(c)); len(lits) == 2 {
			if implied := (lits[0] ^ lits[1] ^ l.Not()).Var(); d.option[implied] == sat.NoLit && !sumsOf(implied) {
				return
			}
		}
	}
}

// inWindow reports whether l loads a sum in the window, or none at all.
func (d *decisions) inWindow(l wcnf.Lit) bool {
	inside := true
	d.loads(l, func(sum uint32) bool {
		inside = d.window.has[sum]
		return !inside
	})
	return inside
}

// releaseWindow releases the decisions that load a few sums: the jobs on some machines, or the tasks in a span of time.
// The window grows by the other sums that they load, and else by those of a cheap alternative.
func releaseWindow(d *decisions, count int, rng *rand.Rand) {
	share := max(count/(2+rng.IntN(3)), 2)
	widen := func(sum uint32) bool {
		d.window.add(sum)
		return true
	}
	d.seed(rng)
	for try, next, loaded := 0, 0, 0; try < triesPerDecision*count && len(d.released) < count; try++ {
		switch {
		case next < len(d.window.listed):
			d.unload(takeNear(d.window.listed, next, sumSample, rng), min(len(d.released)+share, count), rng)
			next++
		case loaded < len(d.released):
			d.loads(d.option[d.released[loaded]], widen)
			loaded++
			try--
		case rng.IntN(triesPerDecision) == 0:
			d.seed(rng)
		default:
			d.loads(d.alternative(pick(rng, d.opened.listed), rng), widen)
		}
	}
}

// unload releases decisions behind the rarer side of a sum, until there are count.
func (d *decisions) unload(sum uint32, count int, rng *rand.Rand) {
	terms := d.formula.Sum(int(sum)).Terms
	side, other := d.solution.SumTerms(sum)
	if len(other) < len(side) {
		side = other
	}
	for k, tries := 0, min(len(side), 2*count); k < tries && len(d.released) < count; k++ {
		if d.work += 2; len(side) > count-len(d.released)+k {
			d.reach(terms[pick(rng, side)].Lit.Var(), rng)
		} else {
			d.reach(terms[side[k]].Lit.Var(), rng)
		}
	}
}
