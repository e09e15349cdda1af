package jump

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

// Work is counted in visits to a sum, which take longer than those to a clause.
const ticksPerVisit = 2

// A walker is what the searches share: an engine, the choice of moves, and the dealings with the judge.
type walker struct {
	*engine
	params.Jump
	judge search.Judge
	rng   random.Source
	now   int64 // a variable may not move while its stamp is later

	// What moves are chosen from: by row, and at large.
	movable [][]term
	starts  []wcnf.Var

	best     []int64 // the round's best solution
	bestCost uint64
	moved    set // where the values may differ from best
	offered  uint64
	partsDue int64 // see offerParts

	lowest, headway uint64 // see Headway

	values     []int64
	assignment wcnf.Assignment
	nearest    wcnf.Assignment // the best that failed only the model's cutoff
}

func newWalker(m *model, judge search.Judge, rng *rand.Rand, p params.Jump) walker {
	n := len(m.columns)
	w := walker{
		engine: newEngine(m), Jump: p, judge: judge, rng: random.From(rng), movable: make([][]term, len(m.rows)),
		best: make([]int64, n), bestCost: search.NoCost, moved: newSet(n), offered: search.NoCost, lowest: search.NoCost,
		values: make([]int64, n), assignment: make(wcnf.Assignment, n),
	}
	w.liftRestriction()
	return w
}

// liftRestriction lets moves be chosen among all variables.
func (w *walker) liftRestriction() {
	w.starts = w.free
	for i := range w.movable {
		w.movable[i] = w.rows[i].terms
	}
	w.visits += int64(len(w.rows) / 2)
}

// Headway returns the lowest cost that the search has been at, and by how much the moves
// of its last turn lowered that. A jump to another search's solution is no headway.
func (w *walker) Headway() (lowest, headway uint64) { return w.lowest, w.headway }

// turn takes steps for about budget ticks, and offers what they find.
func (w *walker) turn(budget int64, step func()) (spent int64, more bool) {
	if w.contradictory {
		return 0, false
	}
	start, before, first := w.visits, w.lowest, w.judge.Cost() == search.NoCost
	w.headway = 0
	for len(w.free) > 0 && ticksPerVisit*(w.visits-start) < budget && w.lowest > w.base {
		if step(); first && w.lowest != before {
			break // a first solution should not wait for the end of a turn
		}
	}
	w.record()
	w.offer()
	w.offerParts()
	return ticksPerVisit * (w.visits - start), len(w.free) > 0 && w.judge.Cost() > w.base && w.lowest > w.base
}

// record keeps the values if they are the round's best solution.
func (w *walker) record() {
	if len(w.violated.items) > 0 || w.cost >= w.bestCost {
		return
	}
	for _, v := range w.moved.items {
		w.best[v] = w.vars[v].value
	}
	w.visits += int64(len(w.moved.items))
	w.moved.clear()
	if w.cost < w.lowest && w.lowest != search.NoCost {
		w.headway += w.lowest - w.cost
	}
	w.bestCost, w.lowest = w.cost, min(w.lowest, w.cost)
}

func (w *walker) offer() {
	if w.bestCost < w.offered {
		w.offered = w.bestCost
		copy(w.values, w.best)
		if w.decode(w.values, w.assignment) {
			w.judge.Absorb(w.assignment)
		} else if w.bestCost == w.lowest {
			w.nearest = append(w.nearest[:0], w.assignment...)
		}
		w.visits += w.decoding
	}
}

// offerParts now and then lets the judge take the parts of the values that beat the best solution's.
func (w *walker) offerParts() {
	if w.visits < w.partsDue || w.judge.Cost() == search.NoCost {
		return
	}
	for v := range w.vars {
		w.values[v] = w.vars[v].value
	}
	w.decode(w.values, w.assignment)
	w.judge.Absorb(w.assignment)
	w.visits += w.decoding
	w.partsDue = w.visits + 20*(w.decoding+w.size)
}

// bestKnown returns the cost of the judge's solution, or else of the search's own best.
func (w *walker) bestKnown() uint64 {
	if w.nearest != nil {
		return min(w.judge.Cost(), w.lowest)
	}
	return w.judge.Cost()
}

// beginRound forgets the round's best solution. It moves to the best known if asked to, and if there is one.
func (w *walker) beginRound(fromBest bool) {
	w.offer()
	w.bestCost, w.offered = search.NoCost, search.NoCost
	if fromBest && w.bestKnown() != search.NoCost {
		copy(w.assignment, w.nearest)
		w.judge.CopyBest(w.assignment)
		for _, v := range w.free {
			w.place(v, w.encode(w.assignment, v))
		}
		w.measureDisorder()
		w.lowest = min(w.lowest, w.cost)
		w.record()
		if w.cost == w.judge.Cost() {
			w.offered = w.cost
		}
	}
}

func (w *walker) place(v wcnf.Var, value int64) {
	x := &w.vars[v]
	if value = min(max(value, 0), x.top); value != x.value {
		w.clearChanges()
		w.apply(move{v, value - x.value})
		w.moved.put(uint32(v), true)
	}
	w.visits += 2
}
