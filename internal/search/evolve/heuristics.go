package evolve

import "github.com/slimsat/slimsat/wcnf"

// newWSAT returns the heuristic BEST (McAllester, Selman and Kautz, 1997):
// with some noise a random variable, and otherwise the one that breaks least.
func newWSAT(a *arena) *walker {
	w := newWalker(a, a.keys.WSAT.Cutoff)
	w.pick = func(clause []wcnf.Lit) (wcnf.Var, bool) {
		if w.chance(w.keys.WSAT.Noise) {
			return w.randomVarOf(clause), true
		}
		return w.leastBreaking(clause, 0)
	}
	return w
}

// newWalkSATTabu returns the heuristic TABU of the same paper.
func newWalkSATTabu(a *arena) *walker {
	w := newWalker(a, a.keys.WalkSATTabu.Cutoff)
	w.pick = func(clause []wcnf.Lit) (wcnf.Var, bool) { return w.leastBreaking(clause, w.keys.WalkSATTabu.Tenure) }
	return w
}

// newNovelty returns the heuristic NOVELTY of the same paper.
func newNovelty(a *arena) *walker {
	w := newWalker(a, a.keys.Novelty.Cutoff)
	w.pick = func(clause []wcnf.Lit) (wcnf.Var, bool) { return w.novelty(clause, w.keys.Novelty.Noise), true }
	return w
}

// newAdaptNovelty returns AdaptNovelty+ (Hoos, 2002): Novelty with rare random steps and adaptive noise.
func newAdaptNovelty(a *arena) *walker {
	keys := &a.keys.AdaptNovelty
	w, patience := newWalker(a, keys.Cutoff), keys.Theta*float64(a.formula.NumClauses())
	w.pick = func(clause []wcnf.Lit) (wcnf.Var, bool) {
		w.noise.adapt(w.fitness(), w.steps, patience, keys.Phi)
		if w.chance(keys.Walk) {
			return w.randomVarOf(clause), true
		}
		return w.novelty(clause, w.noise.level), true
	}
	return w
}

// leastBreaking passes over the variables flipped in the last tenure steps.
func (w *walker) leastBreaking(clause []wcnf.Lit, tenure int64) (wcnf.Var, bool) {
	best := w.newContest()
	for _, l := range clause {
		if at := w.flippedAt[l.Var()]; at == 0 || w.steps-at > tenure {
			best.enter(l.Var(), -w.engine.Loss(l.Var()))
		}
	}
	return best.winner, best.ties > 0
}

// novelty returns the clause's best variable. If that is also the one
// flipped last, it returns the second best with the chance noise.
func (w *walker) novelty(clause []wcnf.Lit, noise float64) wcnf.Var {
	best := clause[0].Var()
	second, latest := best, w.flippedAt[best]
	for _, l := range clause[1:] {
		v := l.Var()
		latest = max(latest, w.flippedAt[v])
		if w.outranks(v, best) {
			best, second = v, best
		} else if second == best || w.outranks(v, second) {
			second = v
		}
	}
	w.charge(2 * len(clause))
	if latest > 0 && w.flippedAt[best] == latest && w.chance(noise) {
		return second
	}
	return best
}

// outranks prefers the higher score, then the variable left alone for longer.
func (w *walker) outranks(u, v wcnf.Var) bool {
	x, y := w.engine.Score(u), w.engine.Score(v)
	return x > y || x == y && w.flippedAt[u] < w.flippedAt[v]
}

// adaptiveNoise rises while a walk stagnates, and falls when it improves.
type adaptiveNoise struct {
	level     float64
	changedAt int64
	reference fitness // at that step
}

func (n *adaptiveNoise) adapt(now fitness, step int64, patience, phi float64) {
	switch {
	case float64(step-n.changedAt) > patience:
		n.level += (1 - n.level) * phi
	case now.beats(n.reference):
		n.level -= n.level * phi / 2
	default:
		return
	}
	n.changedAt, n.reference = step, now
}
