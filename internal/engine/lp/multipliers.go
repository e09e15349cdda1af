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

// float is a precision. The single one halves the memory, but cannot hold the limits of a large integer.
type float interface{ float32 | float64 }

// The method with its columns and rows, in double precision.
type (
	Multipliers = method[float64]
	Column      = column[float64]
	Row         = relaxedRow[float64]
)

// A method solves a linear program roughly, by the method of multipliers: coordinate descent
// on the augmented Lagrangian, with a step of the duals after each sweep. Its rows should be scaled
// to a typical coefficient of 1. It keeps prices and duals divided by the penalty's stiffness.
type method[F float] struct {
	Columns   []column[F]
	Rows      []relaxedRow[F]
	Stiffness float64
	// Open lists the columns that may move, Active those of them that soon may, and Live the rows that count.
	Open, Active []wcnf.Var
	Live         []uint32
	// Work is where it adds its ticks.
	Work *int64

	elements []Element
	excess   []F // by row: the derivative of its penalty, which tends to its dual
}

// A column is a variable with its range.
type column[F float] struct {
	X, Lo, Hi  F
	Reduced    F // cost, when last seen
	price      F
	compliance F      // the inverse of the curvature
	start, end uint32 // in elements
}

// Element is a column's coefficient in a row.
type Element struct {
	Row  uint32
	Coef float32
}

// A relaxedRow keeps a sum from Lo to Hi. Its dual, which is negative where Lo binds, stays from Floor to Cap: a soft row's prices.
type relaxedRow[F float] struct {
	Lo, Hi     F
	Floor, Cap F
	dual       F
	value      F
}

// FreeRow returns a hard row without limits.
func FreeRow() Row { return freeRow[float64]() }

func freeRow[F float]() relaxedRow[F] {
	inf := F(math.Inf(1))
	return relaxedRow[F]{Lo: -inf, Hi: inf, Floor: -inf, Cap: inf}
}

// NewMultipliers returns a program of these rows and a stiffness of 1. Add its columns, and then call Stiffen.
func NewMultipliers(rows []Row, work *int64) *Multipliers {
	return &Multipliers{Rows: rows, excess: make([]float64, len(rows)), Stiffness: 1, Work: work}
}

// AddColumn adds a column at 0.
func (m *method[F]) AddColumn(price F, elements []Element) {
	m.elements = append(m.elements, elements...)
	m.Columns = append(m.Columns, column[F]{price: price, start: uint32(len(m.elements) - len(elements)), end: uint32(len(m.elements))})
	m.measure(&m.Columns[len(m.Columns)-1])
}

func (m *method[F]) measure(c *column[F]) {
	curvature := 1e-30
	for _, e := range m.elements[c.start:c.end] {
		curvature += float64(e.Coef) * float64(e.Coef)
	}
	c.compliance = F(1 / curvature)
}

// Stiffen multiplies the penalty. The duals keep their meaning.
func (m *method[F]) Stiffen(factor F) {
	m.Stiffness *= float64(factor)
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
func (m *method[F]) Balance() {
	primal, dual := 1e-9, 1e-9
	for _, v := range m.Open {
		c := &m.Columns[v]
		away := min(c.X-c.Lo, c.Hi-c.X)
		primal += float64(away * away / c.compliance)
	}
	for _, i := range m.Live {
		dual += float64(m.Rows[i].dual * m.Rows[i].dual)
	}
	m.Stiffen(F(min(max(math.Sqrt(math.Sqrt(dual/primal)/dualRatio), 0.5), 2)))
}

func (r *relaxedRow[F]) excess() F {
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
func clamp[F float](x, lo, hi F) F {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

// Move sets a column's value.
func (m *method[F]) Move(c *column[F], x F) {
	by := x - c.X
	c.X = x
	for _, e := range m.elements[c.start:c.end] {
		r := &m.Rows[e.Row]
		r.value += F(e.Coef) * by
		m.excess[e.Row] = r.excess()
	}
	*m.Work += int64(4+c.end-c.start) / 2
}

// Dual returns the dual of row i.
func (m *method[F]) Dual(i uint32) F { return m.Rows[i].dual }

// SetDual changes it.
func (m *method[F]) SetDual(i uint32, dual F) {
	m.Rows[i].dual = dual
	m.excess[i] = m.Rows[i].excess()
}

// Silence takes a row that can no longer be violated out of the gradients. The caller takes it out of Live.
func (m *method[F]) Silence(i uint32) { m.Rows[i].dual, m.excess[i] = 0, 0 }

// Sweep takes the nth step of the method, and returns the largest violation.
func (m *method[F]) Sweep(n int) float64 {
	m.descend(n%PricingPeriod == 0)
	return m.ascend()
}

// descend moves each active column to its best value. If asked to price all open columns,
// it moves those instead, and keeps active the ones that are about to move.
func (m *method[F]) descend(price bool) {
	columns, work := m.Active, uint32(0)
	if price {
		columns, m.Active = m.Open, m.Active[:0]
	}
	for _, v := range columns {
		c := &m.Columns[v]
		gradient := c.price
		for _, e := range m.elements[c.start:c.end] {
			gradient += F(e.Coef) * m.excess[e.Row]
		}
		work += 6 + c.end - c.start
		c.Reduced = gradient
		unbounded := c.X - gradient*c.compliance
		x := clamp(unbounded, c.Lo, c.Hi)
		if price && math.Abs(float64(unbounded-x)) < activeMargin*float64(c.Hi-c.Lo) {
			m.Active = append(m.Active, v)
		}
		if math.Abs(float64(x-c.X)) > 1e-9 {
			m.Move(c, x)
		}
	}
	*m.Work += int64(work / 5)
}

// ascend takes a step of the duals, and returns the largest violation.
func (m *method[F]) ascend() (violation float64) {
	for _, i := range m.Live {
		r := &m.Rows[i]
		gap := m.excess[i] - r.dual
		if size := math.Abs(float64(gap)); size > 1e-9 {
			r.dual += dualStep * gap
			m.excess[i] = r.excess()
			violation = max(violation, size)
		}
	}
	*m.Work += int64(5 + len(m.Live))
	return violation
}

// Estimate returns the value of the Lagrangian, which is near the program's optimum.
func (m *method[F]) Estimate() float64 {
	var total F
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
	return float64(total) * m.Stiffness
}
