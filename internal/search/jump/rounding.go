package jump

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	// A variable counts as fractional between these values.
	nearZero, nearOne = 0.03, 0.95
	// Up to this share is taken off each value at random, so that dives differ.
	roundingNoise = 0.2
	// This share of the dives that have a solution to beat may take all of it off.
	wildDives = 0.3
)

type candidate struct {
	v    wcnf.Var
	rank float64 // above 1 if it is as good as chosen
}

// round fixes the binary variables that the relaxation has chosen, and those that are nearest to that.
// One that propagation refutes gets its other value. It reports whether any was fractional, and whether all rows can still hold.
func (d *Diving) round() (fractional, consistent bool) {
	lp, count := d.lp, 0
	d.candidates = d.candidates[:0]
	for _, v := range lp.Active {
		switch x := d.usage(v, lp.Columns[v].X); {
		case d.vars[v].top > 1 || x < nearZero:
		case x < nearOne:
			d.candidates, count = append(d.candidates, candidate{v, x * (1 - d.noise*d.rng.Float())}), count+1
		default:
			d.candidates = append(d.candidates, candidate{v, 1 + x})
		}
	}
	d.visits += int64(len(lp.Active) + 15*len(d.candidates))
	if count == 0 {
		return false, true
	}
	slices.SortFunc(d.candidates, func(a, b candidate) int { return cmp.Compare(b.rank, a.rank) })
	quota := 1 + int(d.Batch*float64(count))
	consistent = true
	for _, c := range d.candidates {
		if quota == 0 || lp.isFixed(c.v) {
			continue
		}
		value, mark := int64(d.usage(c.v, 1)), len(lp.trail)
		if lp.narrow(c.v, interval{value, value}); !lp.propagate() {
			lp.backtrack(mark)
			lp.narrow(c.v, interval{1 - value, 1 - value})
			consistent = lp.propagate() && consistent
		}
		if c.rank < 1 {
			quota--
		}
	}
	lp.restrict()
	return true, consistent
}
