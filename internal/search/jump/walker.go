package jump

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// An engine counts visits, which do more than a visit to a clause.
const ticksPerVisit = 2

// A walker is what the searches share: an engine, the choice of moves, and the dealings with the judge.
type walker struct {
	*engine
	Params
	judge search.Judge
	rng   random.Source
	now   int64 // a variable may not move while its stamp is later

	best     []int64 // the round's best solution
	bestCost uint64
	moved    set // where the values may differ from best
	offered  uint64

	lowest, headway uint64 // see Headway

	values     []int64
	assignment wcnf.Assignment
}

func newWalker(m *model, judge search.Judge, rng *rand.Rand, params Params) walker {
	n := len(m.columns)
	return walker{
		engine: newEngine(m), Params: params, judge: judge, rng: random.From(rng),
		best: make([]int64, n), bestCost: search.NoCost, moved: newSet(n), offered: search.NoCost, lowest: search.NoCost,
		values: make([]int64, n), assignment: make(wcnf.Assignment, n),
	}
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
	for len(w.free) > 0 && ticksPerVisit*(w.visits-start) < budget && w.lowest > w.base {
		if step(); first && w.lowest != before {
			break // a first solution should not wait for the end of a turn
		}
	}
	w.record()
	if w.headway = 0; before != search.NoCost {
		w.headway = before - w.lowest
	}
	w.offer()
	return ticksPerVisit * (w.visits - start), len(w.free) > 0 && w.judge.Cost() > w.base && w.lowest > w.base
}

// record keeps the values if they are the round's best solution, and reports whether they are.
func (w *walker) record() bool {
	if len(w.violated.items) > 0 || w.cost >= w.bestCost {
		return false
	}
	for _, v := range w.moved.items {
		w.best[v] = w.vars[v].value
	}
	w.visits += int64(len(w.moved.items))
	w.moved.clear()
	w.bestCost, w.lowest = w.cost, min(w.lowest, w.cost)
	return true
}

func (w *walker) offer() {
	if w.bestCost < w.offered {
		w.offered = w.bestCost
		copy(w.values, w.best)
		w.decode(w.values, w.assignment)
		w.judge.Absorb(w.assignment)
		w.visits += int64(2 * len(w.vars))
	}
}

// beginRound forgets the round's best solution. It moves to the judge's if asked to, and if there is one.
func (w *walker) beginRound(fromBest bool) {
	w.offer()
	w.bestCost, w.offered = search.NoCost, search.NoCost
	if fromBest && w.judge.CopyBest(w.assignment) != search.NoCost {
		for _, v := range w.free {
			w.vars[v].value = w.encode(w.assignment, v)
			w.moved.put(uint32(v), true)
		}
		w.recount()
		w.lowest = min(w.lowest, w.cost)
	}
}

// A choice is the best of the moves that it was shown.
type choice struct {
	move
	score float64
}

func noChoice() choice { return choice{score: math.Inf(1)} }

func (w *walker) consider(c *choice, m move) {
	if score := w.score(m); score < c.score || score == c.score && w.vars[m.v].stamp < w.vars[c.v].stamp {
		*c = choice{m, score}
	}
}

// considerRepairs shows c up to breadth moves that bring a violated row nearer to holding.
// An integer jumps to the nearest value at which the row holds.
func (w *walker) considerRepairs(c *choice, row uint32, breadth int) {
	terms, s := w.rows[row].terms, &w.states[row]
	gap := s.violation()
	at, stride, seen := w.rng.Below(len(terms)), 1, 0
	if len(terms) > breadth {
		stride = strides[w.rng.Below(len(strides))] % len(terms)
	}
	for ; seen < len(terms) && breadth > 0; seen++ {
		t := terms[at]
		if at += stride; at >= len(terms) {
			at -= len(terms)
		}
		x := &w.vars[t.v]
		by := -x.value
		if s.kind == parityRow {
			if by = 1; x.value > 0 {
				by = -1
			}
		} else if (t.coef > 0) == (gap > 0) {
			by += x.top
		}
		if by == 0 || x.stamp > w.now {
			continue
		}
		if x.top > 1 {
			enough := ceilDiv(abs(gap), abs(t.coef))
			by = min(max(by, -enough), enough)
		}
		w.consider(c, move{t.v, by})
		breadth--
	}
	w.visits += int64(3 + seen/2)
}

// Primes larger than any row, so that each visits all its terms in another order.
var strides = [...]int{1000000007, 1000000009, 998244353, 1234567891, 2147483647, 179424673, 373587883, 715225739}

// considerSaving shows c the moves that would stop a random variable or soft clause from costing.
func (w *walker) considerSaving(c *choice) {
	i := w.paying.items[w.rng.Below(len(w.paying.items))]
	if w.visits++; int(i) >= len(w.vars) {
		w.considerRepairs(c, i-uint32(len(w.vars)), 4)
	} else if x := &w.vars[i]; x.stamp <= w.now {
		w.consider(c, move{wcnf.Var(i), -w.stepSize(x.value)})
	}
}

// stepSize returns a number from 1 to limit: often the limit, or else of a random magnitude.
func (w *walker) stepSize(limit int64) int64 {
	if limit == 1 || w.rng.Below(2) == 0 {
		return limit
	}
	return max(int64(math.Pow(float64(limit), w.rng.Float())), 1)
}

func (w *walker) randomMove() move {
	v := w.free[w.rng.Below(len(w.free))]
	x := &w.vars[v]
	if x.value == x.top || x.value > 0 && w.rng.Below(2) == 0 {
		return move{v, -w.stepSize(x.value)}
	}
	return move{v, w.stepSize(x.top - x.value)}
}

func (w *walker) randomViolated() uint32 {
	return w.violated.items[w.rng.Below(len(w.violated.items))]
}
