package jump

import "github.com/slimsat/slimsat/wcnf"

// domains narrow the variables' ranges by bound propagation on the hard rows, parities apart.
type domains struct {
	*model
	entries [][]entry
	ranges  []interval // by variable
	reach   []activity // by row
	trail   []narrowing
	queue   []uint32
	visits  *int64
}

type interval struct{ lo, hi int64 }

type activity struct {
	least, most int64
	largest     int64 // no term spans more
	queued      bool
}

type narrowing struct {
	v   wcnf.Var
	was interval
}

func newDomains(m *model, visits *int64) *domains {
	d := &domains{model: m, entries: m.transpose(), ranges: make([]interval, len(m.columns)), reach: make([]activity, len(m.rows)), visits: visits}
	for v, c := range m.columns {
		d.ranges[v].hi = c.top
	}
	for i := range m.rows {
		a := &d.reach[i]
		a.least, a.most = m.span(&m.rows[i])
		for _, t := range m.rows[i].terms {
			a.largest = max(a.largest, abs(t.coef)*m.columns[t.v].top)
		}
		d.enqueue(uint32(i))
	}
	return d
}

func (d *domains) isFixed(v wcnf.Var) bool { return d.ranges[v].lo == d.ranges[v].hi }

func (d *domains) narrow(v wcnf.Var, to interval) {
	d.trail = append(d.trail, narrowing{v, d.ranges[v]})
	d.set(v, to)
	for _, e := range d.entries[v] {
		d.enqueue(e.row)
	}
}

func (d *domains) set(v wcnf.Var, to interval) {
	lo, hi := to.lo-d.ranges[v].lo, to.hi-d.ranges[v].hi
	d.ranges[v] = to
	for _, e := range d.entries[v] {
		if a := &d.reach[e.row]; e.coef > 0 {
			a.least, a.most = a.least+e.coef*lo, a.most+e.coef*hi
		} else {
			a.least, a.most = a.least+e.coef*hi, a.most+e.coef*lo
		}
	}
	*d.visits += int64(3 + len(d.entries[v]))
}

func (d *domains) enqueue(i uint32) {
	if a, r := &d.reach[i], &d.rows[i]; !a.queued && a.largest > min(r.hi-a.least, a.most-r.lo) && !r.parity && r.isHard() {
		a.queued, d.queue = true, append(d.queue, i)
	}
}

// backtrack undoes all but the first so many narrowings.
func (d *domains) backtrack(keep int) {
	for i := len(d.trail) - 1; i >= keep; i-- {
		d.set(d.trail[i].v, d.trail[i].was)
	}
	d.trail = d.trail[:keep]
}

// propagate reports whether every row that it came to can still hold. It passes over those that cannot.
func (d *domains) propagate() (consistent bool) {
	consistent = true
	// Integers can push one another's bounds in tiny steps for ever.
	limit := len(d.trail) + 4*len(d.ranges)
	for next := 0; next < len(d.queue); next++ {
		r, a := &d.rows[d.queue[next]], &d.reach[d.queue[next]]
		if a.queued = false; a.least > r.hi || a.most < r.lo {
			consistent = false
		} else if a.least < a.most && len(d.trail) < limit {
			d.tighten(r, a)
		}
	}
	d.queue = d.queue[:0]
	return consistent
}

func (d *domains) tighten(r *row, a *activity) {
	*d.visits += int64(2 + len(r.terms)/2)
	for _, t := range r.terms {
		was := d.ranges[t.v]
		up, down, size := r.hi-a.least, a.most-r.lo, abs(t.coef)
		if size*(was.hi-was.lo) <= min(up, down) {
			continue
		}
		if t.coef < 0 {
			up, down = down, up
		}
		if min(up, down) < 0 {
			return // the row is in the queue again
		}
		to := interval{max(was.lo, was.hi-down/size), min(was.hi, was.lo+up/size)}
		to.lo = min(to.lo, to.hi)
		d.narrow(t.v, to)
	}
}
