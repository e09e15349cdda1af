package walk

import (
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// record is the best solution that an engine has passed through. It catches up by
// replaying flips, so a descent that improves on every flip copies nothing.
type record struct {
	values wcnf.Assignment
	cost   uint64
	since  []wcnf.Var // flips since values; once full, copying is cheaper
}

func (r *record) note(e *Engine, v wcnf.Var) {
	if len(r.since) < cap(r.since) {
		r.since = append(r.since, v)
	}
	if e.cost < r.cost && e.Feasible() {
		r.catchUp(e)
	}
}

func (r *record) catchUp(e *Engine) {
	if len(r.since) == cap(r.since) {
		copy(r.values, e.values)
	} else {
		for _, v := range r.since {
			r.values[v] = e.values[v]
		}
	}
	r.cost, r.since = e.cost, r.since[:0]
}

// Best returns the cheapest solution met since ForgetBest, and its cost or search.NoCost.
// The caller must not change it.
func (e *Engine) Best() (wcnf.Assignment, uint64) { return e.best.values, e.best.cost }

// ForgetBest starts a new record at the current assignment.
func (e *Engine) ForgetBest() {
	r := &e.best
	if r.values == nil {
		r.values, r.since = make(wcnf.Assignment, len(e.values)), make([]wcnf.Var, 0, len(e.values)/16)
	}
	copy(r.values, e.values)
	r.cost, r.since = search.NoCost, r.since[:0]
	if e.Feasible() {
		r.cost = e.cost
	}
}
