package jump

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

// A relaxation solves a model's linear program roughly, within its domains.
type relaxation struct {
	*domains
	*lp.Multipliers
}

func newRelaxation(d *domains, stiffness float64) *relaxation {
	rows, scales := make([]lp.Row, len(d.rows)), make([]float64, len(d.rows))
	for i := range d.rows {
		row, relaxed, squares := &d.rows[i], lp.FreeRow(), 0.0
		for _, t := range row.terms {
			reach := float64(t.coef * d.columns[t.v].top)
			squares += reach * reach
		}
		scales[i] = math.Sqrt(float64(len(row.terms)) / max(squares, 1))
		least, most := d.span(row)
		if row.lo > least && !row.parity {
			relaxed.Lo = float64(row.lo) * scales[i]
		}
		if row.hi < most && !row.parity {
			relaxed.Hi = float64(row.hi) * scales[i]
		}
		if !row.isHard() {
			relaxed.Floor, relaxed.Cap = -float64(row.price+row.shortage)/scales[i], float64(row.surplus)/scales[i]
		}
		rows[i] = relaxed
	}
	r := &relaxation{d, lp.NewMultipliers(rows, d.visits)}
	var elements []lp.Element
	for v, column := range d.entries {
		elements = elements[:0]
		for _, e := range column {
			elements = append(elements, lp.Element{Row: e.row, Coef: float32(float64(e.coef) * scales[e.row])})
		}
		r.AddColumn(float64(d.columns[v].price), elements)
	}
	r.Stiffen(stiffness)
	return r
}

// reopen lists all variables and rows again, after the domains have widened.
func (r *relaxation) reopen(free []wcnf.Var) {
	r.Open, r.Live = append(r.Open[:0], free...), r.Live[:0]
	for i := range r.rows {
		r.Live = append(r.Live, uint32(i))
	}
	r.restrict()
}

// moveTo starts the open variables and the live rows from an earlier solution.
func (r *relaxation) moveTo(x, duals []float64) {
	for _, i := range r.Live {
		r.SetDual(i, duals[i])
	}
	for _, v := range r.Open {
		if c := &r.Columns[v]; c.X != x[v] {
			r.Move(c, x[v])
		}
	}
	*r.visits += int64(len(r.Open)/2 + len(r.Live))
}

// restrict follows the domains, and drops what they have settled.
func (r *relaxation) restrict() {
	*r.visits += int64(len(r.Open)/2 + len(r.Live))
	open := r.Open[:0]
	for _, v := range r.Open {
		c := &r.Columns[v]
		if c.Lo, c.Hi = float64(r.ranges[v].lo), float64(r.ranges[v].hi); !r.isFixed(v) {
			open = append(open, v)
		} else if c.X != c.Lo {
			r.Move(c, c.Lo)
		}
	}
	live := r.Live[:0]
	for _, i := range r.Live {
		if a, row := &r.reach[i], &r.rows[i]; (a.least < a.most || !row.isHard()) && (a.least < row.lo || a.most > row.hi) {
			live = append(live, i)
		} else {
			r.Silence(i)
		}
	}
	r.Open, r.Live = open, live
}

// estimate returns a cost near the linear program's optimum.
func (r *relaxation) estimate() float64 { return float64(r.base) + r.Estimate() }
