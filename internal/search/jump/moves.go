package jump

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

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
	terms, s := w.movable[row], &w.states[row]
	if len(terms) == 0 {
		w.considerCut(c)
		return
	}
	gap := s.violation()
	at, stride, seen := w.rng.Below(len(terms)), 1, 0
	if len(terms) > breadth && breadth < 16 { // neighbours are alike, but cheaper to read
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

// considerCut shows c the move that lifts one of the arcs that the ranking could not keep.
func (w *walker) considerCut(c *choice) {
	if cut := w.order.cut; len(cut) > 0 {
		a := &w.order.arcs[cut[w.rng.Below(len(cut))]]
		if x := &w.vars[a.guard]; a.guarded && x.value == a.when && x.stamp <= w.now {
			w.consider(c, move{a.guard, 1 - 2*x.value})
		}
	}
}

// Primes larger than any row, so that each visits all its terms in another order.
var strides = [...]int{1000000007, 1000000009, 998244353, 1234567891, 2147483647, 179424673, 373587883, 715225739}

// considerSaving shows c the moves that would stop a random variable or soft row from costing.
func (w *walker) considerSaving(c *choice) {
	i := w.paying.items[w.rng.Below(len(w.paying.items))]
	if w.rng.Below(2) == 0 { // the dearest of several, since a few may cost more than all the rest
		for range 6 {
			if j := w.paying.items[w.rng.Below(len(w.paying.items))]; w.paid(j) > w.paid(i) {
				i = j
			}
		}
		w.visits += 6
	}
	if w.visits++; int(i) >= len(w.vars) {
		w.considerRepairs(c, i-uint32(len(w.vars)), 4)
	} else if x := &w.vars[i]; x.stamp <= w.now {
		w.consider(c, move{wcnf.Var(i), -w.stepSize(x.value)})
	}
}

// paid returns what a member of the paying set costs.
func (e *engine) paid(i uint32) float64 {
	if int(i) < len(e.vars) {
		return e.vars[i].price * float64(e.vars[i].value)
	}
	s := &e.states[int(i)-len(e.vars)]
	return s.penalty(s.value)
}

// stepSize returns a number from 1 to limit: often the limit, or else of a random magnitude.
func (w *walker) stepSize(limit int64) int64 {
	if limit == 1 || w.rng.Below(2) == 0 {
		return limit
	}
	return max(int64(math.Pow(float64(limit), w.rng.Float())), 1)
}

func (w *walker) randomMove() move {
	v := w.starts[w.rng.Below(len(w.starts))]
	x := &w.vars[v]
	if x.value == x.top || x.value > 0 && w.rng.Below(2) == 0 {
		return move{v, -w.stepSize(x.value)}
	}
	return move{v, w.stepSize(x.top - x.value)}
}

func (w *walker) randomViolated() uint32 {
	return w.violated.items[w.rng.Below(len(w.violated.items))]
}
