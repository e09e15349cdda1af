package lp

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	maxIdle        = 2   // the revisions that find a row without a multiplier before it is dropped
	firstStiffness = 0.3 // over a typical price
)

// Rough solves a Program by the method of multipliers, while rows come and go.
type Rough struct {
	method[float32]
	program     *Program
	notes       []note    // by row
	multipliers []float64 // scratch space
}

type note struct {
	scale float32
	idle  uint8
}

// NewRough returns a solver for p, which adds its ticks to work. Columns start at their
// cheaper end, or halfway. Call Revise before the first sweep.
func NewRough(p *Program, work *int64) *Rough {
	r := &Rough{method: method[float32]{Stiffness: 1, Work: work}, program: p}
	r.Columns = make([]column[float32], p.NumColumns())
	logs, priced := 0.0, 0.0
	for v := range wcnf.Var(len(r.Columns)) {
		c := &r.Columns[v]
		if c.X, c.Hi, c.price = 0.5, 1, float32(p.price(v)); c.price != 0 {
			c.X, logs, priced = cheaperEnd(c.price), logs+math.Log(math.Abs(p.price(v))), priced+1
		}
	}
	r.Stiffen(float32(math.Exp(logs/max(priced, 1)) * firstStiffness))
	*work += int64(4 * len(r.Columns))
	return r
}

func cheaperEnd(price float32) float32 { return float32(0.5 - math.Copysign(0.5, float64(price))) }

// Value returns the current value of v.
func (r *Rough) Value(v wcnf.Var) float64 { return float64(r.Columns[v].X) }

// Revise takes in the rows that the program has gained, and drops from it the idle ones after the first so many.
func (r *Rough) Revise(permanent int) {
	p, known, kept := r.program, len(r.Rows), 0
	p.Retain(func(i int) bool {
		if i >= known {
			return true
		}
		if r.notes[i].idle++; i < permanent || r.excess[i] != 0 {
			r.notes[i].idle = 0
		}
		if r.notes[i].idle >= maxIdle {
			return false
		}
		r.Rows[kept], r.notes[kept] = r.Rows[i], r.notes[i]
		kept++
		return true
	})
	r.Rows, r.notes = slices.Grow(r.Rows[:kept], len(p.rows)-kept), r.notes[:kept]
	for i := kept; i < len(p.rows); i++ {
		r.admit(i)
	}
	r.excess, r.Live = flat.Zeroed(r.excess, len(r.Rows)), r.Live[:0]
	for i := range r.Rows {
		r.excess[i], r.Live = r.Rows[i].excess(), append(r.Live, uint32(i))
	}
	r.transpose()
	*r.Work += int64(2*len(p.lits) + 2*len(r.Columns) + 4*len(r.Rows))
}

func (r *Rough) admit(i int) {
	lits, coefs := r.program.terms(i)
	var squares, value float64
	var total, negated int64
	for k, l := range lits {
		coef := coefs.at(k)
		if squares, total = squares+float64(coef)*float64(coef), total+coef; !l.IsPos() {
			negated, coef = negated+coef, -coef
		}
		value += float64(coef) * r.Value(l.Var())
	}
	n, limits, row := note{scale: float32(math.Sqrt(float64(len(lits)) / squares))}, &r.program.rows[i], freeRow[float32]()
	if row.value = float32(value) * n.scale; limits.min > 0 {
		row.Lo = float32(limits.min-negated) * n.scale
	}
	if limits.max < total {
		row.Hi = float32(limits.max-negated) * n.scale
	}
	r.Rows, r.notes = append(r.Rows, row), append(r.notes, n)
}

// transpose lists each column's elements, and opens the columns that have some or are not at their cheaper end.
func (r *Rough) transpose() {
	for v := range r.Columns {
		r.Columns[v].end = 0
	}
	for _, l := range r.program.lits {
		r.Columns[l.Var()].end++
	}
	var total uint32
	for v := range r.Columns {
		c := &r.Columns[v]
		c.start, c.end, total = total, total, total+c.end
	}
	r.elements = slices.Grow(r.elements[:0], int(total))[:total]
	for i, n := range r.notes {
		lits, coefs := r.program.terms(i)
		for k, l := range lits {
			coef := float32(coefs.at(k)) * n.scale
			if !l.IsPos() {
				coef = -coef
			}
			c := &r.Columns[l.Var()]
			r.elements[c.end] = Element{uint32(i), coef}
			c.end++
		}
	}
	r.Open = r.Open[:0]
	for v := range wcnf.Var(len(r.Columns)) {
		if c := &r.Columns[v]; c.start < c.end {
			r.measure(c)
			r.Open = append(r.Open, v)
		} else if c.price != 0 {
			c.X = cheaperEnd(c.price)
		}
	}
}

// Prove checks in c the bound of the current duals.
func (r *Rough) Prove(c *Certificate) uint64 {
	p := r.program
	r.multipliers = flat.Zeroed(r.multipliers, len(r.Rows))
	for v := range wcnf.Var(len(r.Columns)) {
		r.Columns[v].Reduced = float32(p.price(v))
	}
	for i := range r.Rows {
		if dual := float64(r.Rows[i].dual); math.Abs(dual) > negligible {
			r.raise(i, -dual*r.Stiffness*float64(r.notes[i].scale))
		}
	}
	for i, row := range p.rows[:len(r.Rows)] {
		if row.coefs == ones && row.min == 1 && row.max >= int64(row.end-row.start) {
			r.polish(i)
		}
	}
	*r.Work += int64(2*len(p.lits) + len(r.Columns) + 4*len(r.Rows))
	return c.Check(p, r.multipliers, nil)
}

// raise adds to a row's multiplier.
func (r *Rough) raise(i int, by float64) {
	lits, coefs := r.program.terms(i)
	r.multipliers[i] += by
	for k, l := range lits {
		r.Columns[l.Var()].Reduced -= float32(sign(l) * by * float64(coefs.at(k)))
	}
}

// polish moves a clause's multiplier to the nearest value that is best while the others stay:
// where just one of its literals has a negative reduced cost.
func (r *Rough) polish(i int) {
	least, second := math.Inf(1), math.Inf(1)
	for _, l := range r.program.Lits(i) {
		if cost := sign(l) * float64(r.Columns[l.Var()].Reduced); cost < least {
			least, second = cost, least
		} else if cost < second {
			second = cost
		}
	}
	if by := max(clamp(0, least, second), -r.multipliers[i]); by != 0 {
		r.raise(i, by)
	}
}

func sign(l wcnf.Lit) float64 { return float64(1 - 2*int(l&1)) }
