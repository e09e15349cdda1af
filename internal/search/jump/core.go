package jump

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// A core has at least this many variables that the relaxation does not use.
const minCore = 20

// A root is the solution of the relaxation before any rounding.
type root struct {
	x, duals []float64
	reduced  []float64 // the size of each variable's reduced cost, or 0 if the solution uses it
	ranked   []float64 // those of the others, ascending
	used     int
}

func (d *Diving) saveRoot() {
	r := &d.root
	r.x, r.reduced = make([]float64, len(d.vars)), make([]float64, len(d.vars))
	inParity := func(e entry) bool { return d.rows[e.row].parity } // which the relaxation knows nothing of
	for _, v := range d.free {
		p := &d.lp.Columns[v]
		if r.x[v] = p.X; d.usage(v, p.X) > 1e-3 || slices.ContainsFunc(d.lp.entries[v], inParity) {
			r.used++
		} else {
			r.reduced[v] = math.Abs(p.Reduced) * d.lp.Stiffness
			r.ranked = append(r.ranked, r.reduced[v])
		}
	}
	slices.Sort(r.ranked)
	for i := range uint32(len(d.rows)) {
		r.duals = append(r.duals, d.lp.Dual(i))
	}
	d.visits += 20 * int64(len(d.free))
}

// threshold returns the reduced cost below which there are so many unused variables.
func (r *root) threshold(count int) float64 {
	if len(r.ranked) == 0 {
		return 0
	}
	return r.ranked[min(count, len(r.ranked)-1)]
}

// restrictToCore lets moves be chosen only among the variables that are in use or have a small
// reduced cost: the core problem of Balas and Zemel.
func (d *Diving) restrictToCore() {
	limit := d.root.threshold(minCore + int(d.Core*math.Pow(3, 2*d.rng.Float()-1)*float64(d.root.used)))
	inCore := func(v wcnf.Var) bool { return d.root.reduced[v] <= limit || d.isChosen(v) }
	d.starts = slices.DeleteFunc(slices.Clone(d.free), func(v wcnf.Var) bool { return !inCore(v) })
	if len(d.starts) == 0 {
		d.starts = d.free
	}
	d.coreTerms = d.coreTerms[:0]
	for i, r := range d.rows {
		start := len(d.coreTerms)
		for _, t := range r.terms {
			if inCore(t.v) {
				d.coreTerms = append(d.coreTerms, t)
			}
		}
		if len(d.coreTerms) > start {
			d.movable[i] = d.coreTerms[start:]
		}
	}
	d.visits += d.size
}
