package walk

import "github.com/slimsat/slimsat/wcnf"

// This file is what the evolutionary searches need beyond flips and scores.

// Loss returns the search weight that flipping v would falsify, scaled as in Score.
func (e *Engine) Loss(v wcnf.Var) float64 {
	var lost variable
	pairs, satisfied := e.index.pairsOf(e.values.Lit(v)), e.index.othersOf(e.values.Lit(v))
	for _, p := range pairs {
		if !e.values.Holds(p.partner) {
			lost.score[p.twin.kind()] += float64(p.weight)
		}
	}
	for _, c := range satisfied {
		if state := &e.clauses[c]; state.trues == 1 {
			lost.score[state.kind()] += float64(state.weight)
		}
	}
	e.ticks += int64(1 + (len(pairs)+len(satisfied))/2)
	return e.score(&lost)
}

// EndRound makes the next Resume start from fresh weights.
func (w *Weighting) EndRound() { w.spent = true }

// Resume forgets the best, and begins a round at the current assignment if the last one has ended.
func (w *Weighting) Resume() {
	if w.ForgetBest(); w.roundIsOver() {
		w.beginRoundAt(w.values)
	}
}
