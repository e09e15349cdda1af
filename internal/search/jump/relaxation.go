package jump

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	pricingPeriod = 10   // the sweeps from one that visits all open variables to the next
	activeMargin  = 0.05 // how near to moving a variable must be for the others to visit it
	dualStep      = 0.25 // a full step overshoots, since one sweep does not reach the minimum
	dualRatio     = 5    // see balance
)

// A relaxation solves a model's linear program roughly, within its domains, by the method of
// multipliers: coordinate descent on the augmented Lagrangian, with a step of the duals after each sweep.
// Rows are scaled to a typical coefficient of 1, and prices by the penalty's stiffness.
type relaxation struct {
	*domains
	points    []point // by variable
	elements  []element
	lines     []line    // by row
	excess    []float64 // by row: the derivative of its penalty, which tends to its dual
	stiffness float64

	open, active []wcnf.Var // the variables that are not fixed, and those of them that may soon move
	live         []uint32   // the rows that can still be violated
}

type point struct {
	x, price   float64
	compliance float64 // the inverse of the curvature
	reduced    float64 // cost, when last seen
	start, end uint32  // in elements
}

type element struct {
	row  uint32
	coef float32
}

type line struct {
	value, dual float64
	lo, hi      float64
	floor, cap  float64 // of the dual: a soft row's prices
}

func newRelaxation(d *domains, stiffness float64) *relaxation {
	r := &relaxation{
		domains: d, points: make([]point, len(d.columns)), lines: make([]line, len(d.rows)),
		excess: make([]float64, len(d.rows)), stiffness: 1,
	}
	scales := make([]float64, len(d.rows))
	for i := range d.rows {
		row, l, squares := &d.rows[i], &r.lines[i], 0.0
		for _, t := range row.terms {
			reach := float64(t.coef * d.columns[t.v].top)
			squares += reach * reach
		}
		scales[i] = math.Sqrt(float64(len(row.terms)) / max(squares, 1))
		*l = line{lo: math.Inf(-1), hi: math.Inf(1), floor: math.Inf(-1), cap: math.Inf(1)}
		least, most := d.span(row)
		if row.lo > least && !row.parity {
			l.lo = float64(row.lo) * scales[i]
		}
		if row.hi < most && !row.parity {
			l.hi = float64(row.hi) * scales[i]
		}
		if !row.isHard() {
			l.floor, l.cap = -float64(row.price+row.shortage)/scales[i], float64(row.surplus)/scales[i]
		}
	}
	for v, column := range d.entries {
		start, curvature := len(r.elements), 1e-100
		for _, e := range column {
			coef := float64(e.coef) * scales[e.row]
			r.elements, curvature = append(r.elements, element{e.row, float32(coef)}), curvature+coef*coef
		}
		r.points[v] = point{price: float64(d.columns[v].price), compliance: 1 / curvature, start: uint32(start), end: uint32(len(r.elements))}
	}
	r.stiffen(stiffness)
	return r
}

// stiffen multiplies the penalty. The duals keep their meaning.
func (r *relaxation) stiffen(factor float64) {
	r.stiffness *= factor
	for v := range r.points {
		r.points[v].price /= factor
	}
	for i := range r.lines {
		l := &r.lines[i]
		l.dual, l.floor, l.cap = l.dual/factor, l.floor/factor, l.cap/factor
		r.excess[i] = l.excess()
	}
	*r.visits += int64(len(r.points) + 2*len(r.lines))
}

// balance moves the stiffness to where the duals' norm is in proportion to the variables', as PDLP does.
func (r *relaxation) balance() {
	primal, dual := 1e-9, 1e-9
	for _, v := range r.open {
		p := &r.points[v]
		away := min(p.x-float64(r.ranges[v].lo), float64(r.ranges[v].hi)-p.x)
		primal += away * away / p.compliance
	}
	for _, i := range r.live {
		dual += r.lines[i].dual * r.lines[i].dual
	}
	r.stiffen(min(max(math.Sqrt(math.Sqrt(dual/primal)/dualRatio), 0.5), 2))
}

func (l *line) excess() float64 {
	z := l.value + l.dual
	if z > l.hi {
		return clamp(z-l.hi, 0, l.cap)
	}
	if z >= l.lo {
		return 0
	}
	return clamp(z-l.lo, l.floor, 0)
}

// clamp is quicker than min and max, which look out for NaN.
func clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

func (r *relaxation) set(p *point, x float64) {
	by := x - p.x
	p.x = x
	for _, e := range r.elements[p.start:p.end] {
		l := &r.lines[e.row]
		l.value += float64(e.coef) * by
		r.excess[e.row] = l.excess()
	}
	*r.visits += int64(4+p.end-p.start) / 2
}

// reopen lists all variables and rows again, after the domains have widened.
func (r *relaxation) reopen(free []wcnf.Var) {
	r.open, r.live = append(r.open[:0], free...), r.live[:0]
	for i := range r.lines {
		r.live = append(r.live, uint32(i))
	}
	r.restrict()
}

// moveTo starts the open variables and the live rows from an earlier solution.
func (r *relaxation) moveTo(x, duals []float64) {
	for _, i := range r.live {
		r.lines[i].dual = duals[i]
		r.excess[i] = r.lines[i].excess()
	}
	for _, v := range r.open {
		if p := &r.points[v]; p.x != x[v] {
			r.set(p, x[v])
		}
	}
	*r.visits += int64(len(r.open)/2 + len(r.live))
}

// restrict drops what the domains have settled.
func (r *relaxation) restrict() {
	*r.visits += int64(len(r.open)/2 + len(r.live))
	open := r.open[:0]
	for _, v := range r.open {
		if !r.isFixed(v) {
			open = append(open, v)
		} else if p, x := &r.points[v], float64(r.ranges[v].lo); p.x != x {
			r.set(p, x)
		}
	}
	live := r.live[:0]
	for _, i := range r.live {
		if a, row := &r.reach[i], &r.rows[i]; (a.least < a.most || !row.isHard()) && (a.least < row.lo || a.most > row.hi) {
			live = append(live, i)
		} else {
			r.lines[i].dual, r.excess[i] = 0, 0
		}
	}
	r.open, r.live = open, live
}

// sweep takes the nth step of the method, and returns the largest violation.
func (r *relaxation) sweep(n int) float64 {
	r.descend(n%pricingPeriod == 0)
	return r.ascend()
}

// descend moves each active variable to its best value. If asked to price all open variables,
// it moves those instead, and keeps active the ones that are about to move.
func (r *relaxation) descend(price bool) {
	vars, work := r.active, uint32(0)
	if price {
		vars, r.active = r.open, r.active[:0]
	}
	for _, v := range vars {
		p := &r.points[v]
		gradient := p.price
		for _, e := range r.elements[p.start:p.end] {
			gradient += float64(e.coef) * r.excess[e.row]
		}
		work += 6 + p.end - p.start
		p.reduced = gradient
		lo, hi := float64(r.ranges[v].lo), float64(r.ranges[v].hi)
		unbounded := p.x - gradient*p.compliance
		x := clamp(unbounded, lo, hi)
		if price && math.Abs(unbounded-x) < activeMargin*(hi-lo) {
			r.active = append(r.active, v)
		}
		if math.Abs(x-p.x) > 1e-9 {
			r.set(p, x)
		}
	}
	*r.visits += int64(work / 5)
}

// ascend takes a step of the duals, and returns the largest violation.
func (r *relaxation) ascend() (violation float64) {
	for _, i := range r.live {
		l := &r.lines[i]
		gap := r.excess[i] - l.dual
		if size := math.Abs(gap); size > 1e-9 {
			l.dual += dualStep * gap
			r.excess[i] = l.excess()
			violation = max(violation, size)
		}
	}
	*r.visits += int64(5 + len(r.live))
	return violation
}

// estimate returns the value of the Lagrangian, which is near the linear program's optimum.
func (r *relaxation) estimate() float64 {
	total := 0.0
	for v := range r.points {
		total += r.points[v].x * r.points[v].price
	}
	for i, excess := range r.excess {
		if l := &r.lines[i]; excess > 0 {
			total += excess * (l.value - l.hi)
		} else if excess < 0 {
			total += excess * (l.value - l.lo)
		}
	}
	*r.visits += int64(len(r.points)/2 + len(r.lines))
	return float64(r.base) + total*r.stiffness
}
