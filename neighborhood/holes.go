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

// liftWalk walks from a falsified soft clause, and then from lifted pins, until it meets another pin.
// After so many steps it jumps to any pin, so a walk without patience lifts at random.
func (p *pins) liftWalk(count, patience int, rng *rand.Rand) {
	at := p.seedVar(rng)
	for steps := 0; len(p.hole) < count; steps++ {
		if p.work += 4; steps >= patience {
			at = pick(rng, p.all)
		}
		if p.liftPin(at) {
			at, steps = pick(rng, p.hole), 0
		}
		if patience == 0 {
			continue
		}
		if next, ok := p.sumNeighbor(at, rng); ok {
			at = next
		} else if clauses := p.index.OfVar(at); len(clauses) > 0 {
			if c := pick(rng, clauses); p.solution.TrueCount(c) <= 1 {
				at = pick(rng, p.formula.Clause(int(c))).Var()
			}
		}
	}
}

// lift chooses the hole: the pins nearest to a few falsified soft clauses if the rule has balls, and the rest by a walk.
func (rule *pinRule) lift(p *pins, count int, rng *rand.Rand) {
	perBall := count/(1+rng.IntN(max(rule.balls, 1))) + 1
	for balls := 0; balls < 2*rule.balls && len(p.hole) < count; balls++ {
		p.liftBall(p.seedVar(rng), min(count, len(p.hole)+perBall), rng)
	}
	p.liftWalk(count, rule.patience, rng)
}

func (p *pins) liftBall(centre wcnf.Var, count int, rng *rand.Rand) {
	const window = 16 // how far from first-in, first-out the search may stray
	p.liftPin(centre)
	p.reached.add(uint32(centre))
	for next := 0; next < len(p.reached.listed) && len(p.hole) < count; next++ {
		v := wcnf.Var(takeNear(p.reached.listed, next, window, rng))
		p.followSums(v, true, rng, func(u wcnf.Var) {
			if p.reached.add(uint32(u)) && len(p.hole) < count {
				p.liftPin(u)
			}
		})
		for _, c := range p.index.OfVar(v) {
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
