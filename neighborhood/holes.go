package neighborhood

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

// The ways to choose which pins to lift. Those that explore the primal graph follow
// only tight clauses, with at most one true literal: the others constrain no single move.

// liftPin reports whether v was a pin in place.
func (p *pins) liftPin(v wcnf.Var) bool {
	if p.role[v] != pinned {
		return false
	}
	p.role[v], p.hole = lifted, append(p.hole, v)
	return true
}

func liftRandom(p *pins, count int, rng *rand.Rand) {
	for len(p.hole) < count {
		p.liftPin(pick(rng, p.all))
	}
}

// liftWalk walks from a falsified soft clause, and then from lifted pins, until it meets another pin.
func liftWalk(p *pins, count int, rng *rand.Rand) {
	const patience = 300
	at := p.seedVar(rng)
	for steps := 0; len(p.hole) < count; steps++ {
		if p.work += 4; steps > patience {
			at = pick(rng, p.all)
		}
		if p.liftPin(at) {
			at, steps = pick(rng, p.hole), 0
		}
		if clauses := p.index.OfVar(at); len(clauses) > 0 {
			if c := pick(rng, clauses); p.solution.TrueCount(c) <= 1 {
				at = pick(rng, p.formula.Clause(int(c))).Var()
			}
		}
	}
}

// liftBalls lifts the pins nearest to a few falsified soft clauses.
func liftBalls(p *pins, count int, rng *rand.Rand) {
	const maxBalls = 4
	perBall := count/(1+rng.IntN(maxBalls)) + 1
	for balls := 0; balls < 2*maxBalls && len(p.hole) < count; balls++ {
		p.liftBall(p.seedVar(rng), min(count, len(p.hole)+perBall), rng)
	}
	liftRandom(p, count, rng) // if nothing more is to be reached from there
}

func (p *pins) liftBall(centre wcnf.Var, count int, rng *rand.Rand) {
	const window = 16 // how far from first-in, first-out the search may stray
	p.liftPin(centre)
	p.reached.add(uint32(centre))
	for next := 0; next < len(p.reached.listed) && len(p.hole) < count; next++ {
		for _, c := range p.index.OfVar(wcnf.Var(takeNear(p.reached.listed, next, window, rng))) {
			if p.work++; p.solution.TrueCount(c) > 1 || !p.scanned.add(c) {
				continue
			}
			for _, l := range p.formula.Clause(int(c)) {
				if p.work++; p.reached.add(uint32(l.Var())) && len(p.hole) < count {
					p.liftPin(l.Var())
				}
			}
		}
	}
	p.reached.clear()
	p.scanned.clear()
}
