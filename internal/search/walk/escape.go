package walk

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	lookAheadFirsts, lookAheadSeconds = 10, 50
	maxChain                          = 8
)

// An escape is a way to leave a local optimum. Each suits other families,
// so a search moves on to the next whenever a turn brings nothing.
type escape func(*Weighting)

var (
	allEscapes    = []escape{(*Weighting).stepOut, (*Weighting).lookAhead, (*Weighting).stepOut, (*Weighting).chainOut}
	pairedEscapes = []escape{(*Weighting).lookAhead}
)

// stepOut raises the weights and satisfies one falsified clause.
func (w *Weighting) stepOut() { w.Flip(w.repairer()) }

// repairer raises the weights, and returns a variable of a falsified clause.
func (w *Weighting) repairer() wcnf.Var {
	w.scheme.update()
	lits := w.falsifiedClause()
	if w.rng.Float() < w.noise {
		return lits[w.rng.Below(len(lits))].Var()
	}
	best := lits[0].Var()
	for _, l := range lits[1:] {
		best = w.better(best, l.Var())
	}
	w.ticks += int64(len(lits))
	return best
}

// falsifiedClause draws a falsified clause, a hard one if it can. A violated sum counts as the clause of its repairs.
func (w *Weighting) falsifiedClause() []wcnf.Lit {
	falsified := w.falsified[Hard]
	if len(w.violated) > 0 {
		if i := w.rng.Below(len(w.violated) + len(falsified)); i < len(w.violated) {
			return w.repairs(w.violated[i])
		}
	}
	if len(falsified) == 0 {
		falsified = w.falsified[Soft]
	}
	return w.formula.Clause(int(falsified[w.rng.Below(len(falsified))]))
}

// chainOut is a compound flip: stepOut, then the flips that binary hard clauses demand.
// It moves the true variable of an at-most-one group, or a step of an order encoding, in one go.
func (w *Weighting) chainOut() {
	chain := append(make([]wcnf.Var, 0, maxChain), w.repairer())
	w.Flip(chain[0])
	for i := 0; i < len(chain) && !w.Feasible(); i++ {
		weakened := w.index.pairsOf(w.values.Lit(chain[i]).Not())
		w.ticks += int64(len(weakened) / 2)
		for _, p := range weakened {
			v := p.partner.Var()
			if !w.values.Holds(p.partner) && p.twin.kind() == Hard && len(chain) < maxChain && !slices.Contains(chain, v) {
				w.Flip(v)
				chain = append(chain, v)
			}
		}
	}
}

// lookAhead is farsighted probabilistic sampling (FPS; Zheng, He and Zhou, 2023). It looks
// for two flips that gain together, and raises the weights only if it finds none.
func (w *Weighting) lookAhead() {
	if w.rng.Float() < w.noise {
		w.stepOut()
		return
	}
	firsts := make([]wcnf.Var, 0, lookAheadFirsts)
	for range lookAheadFirsts {
		lits := w.falsifiedClause()
		if v := lits[w.rng.Below(len(lits))].Var(); !slices.Contains(firsts, v) {
			firsts = append(firsts, v)
		}
	}
	single, pair, pairScore := firsts[0], [2]wcnf.Var{}, math.Inf(-1)
	for _, v := range firsts {
		single = w.better(single, v)
		score, age := w.Score(v), w.vars[v].flipped
		w.Flip(v)
		if u := w.sequel(v); u != v && score+w.Score(u) > pairScore {
			if pair, pairScore = [2]wcnf.Var{v, u}, score+w.Score(u); pairScore > 0 {
				w.Flip(u)
				return
			}
		}
		w.Flip(v)
		w.flips, w.vars[v].flipped = w.flips-2, age
	}
	if w.scheme.update(); pairScore > w.Score(single) {
		w.Flip(pair[0])
		single = pair[1]
	}
	w.Flip(single)
}

// sequel returns the best promising variable to flip after v, or v if there is no other.
func (w *Weighting) sequel(v wcnf.Var) wcnf.Var {
	best := v
	for _, u := range w.promising[:min(len(w.promising), lookAheadSeconds)] {
		if best == v || u != v && w.better(best, u) == u {
			best = u
		}
	}
	return best
}
