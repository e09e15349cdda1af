package lp

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	// PricingPeriod is the sweeps from one that visits all open columns to the next.
	PricingPeriod = 10

	activeMargin = 0.05 // how near to moving a column must be for the other sweeps to visit it
	dualStep     = 0.25 // a full step overshoots, since one sweep does not reach the minimum
	dualRatio    = 5    // see Balance
)

// Multipliers solves a linear program roughly, by the method of multipliers: coordinate descent
// on the augmented Lagrangian, with a step of the duals after each sweep. Its rows should be scaled
// to a typical coefficient of 1. It keeps prices and duals divided by the penalty's stiffness.
type Multipliers struct {
	Columns   []Column
	Rows      []Row
	Stiffness float64
	// Open lists the columns that may move, Active those of them that soon may, and Live the rows that count.
	Open, Active []wcnf.Var
	Live         []uint32
	// Work is where it adds its ticks.
	Work *int64

	elements []Element
	excess   []float64 // by row: the derivative of its penalty, which tends to its dual
}

// Column is a variable with its range.
type Column struct {
	X, Lo, Hi  float64
	Reduced    float64 // cost, when last seen
	price      float64
	compliance float64 // the inverse of the curvature
	start, end uint32  // in elements
}

// Element is a column's coefficient in a row.
type Element struct {
	Row  uint32
	Coef float32
}

// Row keeps a sum from Lo to Hi. Its dual, which is negative where Lo binds, stays from Floor to Cap: a soft row's prices.
type Row struct {
	Lo, Hi     float64
	Floor, Cap float64
	dual       float64
	value      float64
}

// FreeRow returns a hard row without limits.
func FreeRow() Row {
	return Row{Lo: math.Inf(-1), Hi: math.Inf(1), Floor: math.Inf(-1), Cap: math.Inf(1)}
}

// NewMultipliers returns a program of these rows and a stiffness of 1. Add its columns, and then call Stiffen.
func NewMultipliers(rows []Row, work *int64) *Multipliers {
	return &Multipliers{Rows: rows, excess: make([]float64, len(rows)), Stiffness: 1, Work: work}
}

// AddColumn adds a column at 0.
func (m *Multipliers) AddColumn(price float64, elements []Element) {
	m.elements = append(m.elements, elements...)
	m.Columns = append(m.Columns, Column{price: price, start: uint32(len(m.elements) - len(elements)), end: uint32(len(m.elements))})
	m.measure(&m.Columns[len(m.Columns)-1])
}

func (m *Multipliers) measure(c *Column) {
	curvature := 1e-100
	for _, e := range m.elements[c.start:c.end] {
		curvature += float64(e.Coef) * float64(e.Coef)
	}
	c.compliance = 1 / curvature
}

// Stiffen multiplies the penalty. The duals keep their meaning.
func (m *Multipliers) Stiffen(factor float64) {
	m.Stiffness *= factor
	for v := range m.Columns {
		m.Columns[v].price /= factor
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		r.dual, r.Floor, r.Cap = r.dual/factor, r.Floor/factor, r.Cap/factor
		m.excess[i] = r.excess()
	}
	*m.Work += int64(len(m.Columns) + 2*len(m.Rows))
}

// Balance moves the stiffness to where the duals' norm is in proportion to the columns', as PDLP does.
func (m *Multipliers) Balance() {
	primal, dual := 1e-9, 1e-9
	for _, v := range m.Open {
		c := &m.Columns[v]
		away := min(c.X-c.Lo, c.Hi-c.X)
		primal += away * away / c.compliance
	}
	for _, i := range m.Live {
		dual += m.Rows[i].dual * m.Rows[i].dual
	}
	m.Stiffen(min(max(math.Sqrt(math.Sqrt(dual/primal)/dualRatio), 0.5), 2))
}

func (r *Row) excess() float64 {
	z := r.value + r.dual
	if z > r.Hi {
		return clamp(z-r.Hi, 0, r.Cap)
	}
	if z >= r.Lo {
		return 0
	}
	return clamp(z-r.Lo, r.Floor, 0)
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

// Move sets a column's value.
func (m *Multipliers) Move(c *Column, x float64) {
	by := x - c.X
	c.X = x
	for _, e := range m.elements[c.start:c.end] {
		r := &m.Rows[e.Row]
		r.value += float64(e.Coef) * by
		m.excess[e.Row] = r.excess()
	}
	*m.Work += int64(4+c.end-c.start) / 2
}

// Dual returns the dual of row i.
func (m *Multipliers) Dual(i uint32) float64 { return m.Rows[i].dual }

// SetDual changes it.
func (m *Multipliers) SetDual(i uint32, dual float64) {
	m.Rows[i].dual = dual
	m.excess[i] = m.Rows[i].excess()
}

// Silence takes a row that can no longer be violated out of the gradients. The caller takes it out of Live.
func (m *Multipliers) Silence(i uint32) { m.Rows[i].dual, m.excess[i] = 0, 0 }

// Sweep takes the nth step of the method, and returns the largest violation.
func (m *Multipliers) Sweep(n int) float64 {
	m.descend(n%PricingPeriod == 0)
	return m.ascend()
}

// descend moves each active column to its best value. If asked to price all open columns,
// it moves those instead, and keeps active the ones that are about to move.
func (m *Multipliers) descend(price bool) {
	columns, work := m.Active, uint32(0)
	if price {
		columns, m.Active = m.Open, m.Active[:0]
	}
	for _, v := range columns {
		c := &m.Columns[v]
		gradient := c.price
		for _, e := range m.elements[c.start:c.end] {
			gradient += float64(e.Coef) * m.excess[e.Row]
		}
		work += 6 + c.end - c.start
		c.Reduced = gradient
		unbounded := c.X - gradient*c.compliance
		x := clamp(unbounded, c.Lo, c.Hi)
		if price && math.Abs(unbounded-x) < activeMargin*(c.Hi-c.Lo) {
			m.Active = append(m.Active, v)
		}
		if math.Abs(x-c.X) > 1e-9 {
			m.Move(c, x)
		}
	}
	*m.Work += int64(work / 5)
}

// ascend takes a step of the duals, and returns the largest violation.
func (m *Multipliers) ascend() (violation float64) {
	for _, i := range m.Live {
		r := &m.Rows[i]
		gap := m.excess[i] - r.dual
		if size := math.Abs(gap); size > 1e-9 {
			r.dual += dualStep * gap
			m.excess[i] = r.excess()
			violation = max(violation, size)
		}
	}
	*m.Work += int64(5 + len(m.Live))
	return violation
}

// Estimate returns the value of the Lagrangian, which is near the program's optimum.
func (m *Multipliers) Estimate() float64 {
	total := 0.0
	for v := range m.Columns {
		total += m.Columns[v].X * m.Columns[v].price
	}
	for i, excess := range m.excess {
		if r := &m.Rows[i]; excess > 0 {
			total += excess * (r.value - r.Hi)
		} else if excess < 0 {
			total += excess * (r.value - r.Lo)
		}
	}
	*m.Work += int64(len(m.Columns)/2 + len(m.Rows))
	return total * m.Stiffness
}
