package walk

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

// softUnitSamples is how many soft units compete, by weight, to be satisfied next.
const softUnitSamples = 15

// reach bounds how far apart random choices lie, so that a large formula is worked through in the cache.
const reach = 1 << 16

// decimation builds a start by assigning one variable at a time and simplifying:
// hard units first, then soft units, then random choices (Cai, Luo and Zhang, 2017).
type decimation struct {
	formula  *wcnf.Formula
	values   wcnf.Assignment
	assigned []bool
	open     []int32 // by clause: its unassigned literals, or 0 once satisfied
	// Some of the units may be settled by now.
	hardUnits []uint32
	softUnits []softUnit
}

type softUnit struct {
	clause uint32
	weight float32
}

// rank orders by weight, and holds the unit's position in its low half.
func (u softUnit) rank(position int) uint64 {
	return uint64(math.Float32bits(u.weight))<<32 | uint64(position)
}

// Decimate returns an assignment built by decimation. It may falsify hard clauses.
func Decimate(f *wcnf.Formula, rng *rand.Rand) wcnf.Assignment {
	fast := random.From(rng)
	return decimate(f, &fast)
}

func decimate(f *wcnf.Formula, rng *random.Source) wcnf.Assignment {
	n := f.NumVars()
	d := decimation{formula: f, values: make(wcnf.Assignment, n), assigned: make([]bool, n), open: make([]int32, f.NumClauses())}
	for c := range d.open {
		d.setOpen(uint32(c), int32(len(f.Clause(c))))
	}
	order := make([]wcnf.Var, n)
	for i := range order {
		j := i - rng.Below(i%reach+1)
		order[i], order[j] = order[j], wcnf.Var(i)
	}
	for _, v := range order {
		for c, ok := d.nextUnit(rng); ok; c, ok = d.nextUnit(rng) {
			for _, l := range f.Clause(int(c)) {
				if d.open[c] == 1 && !d.assigned[l.Var()] {
					d.assign(l)
				}
			}
		}
		if !d.assigned[v] {
			d.assign(v.Lit(rng.Below(2) == 0))
		}
	}
	return d.values
}

func (d *decimation) nextUnit(rng *random.Source) (c uint32, ok bool) {
	if last := len(d.hardUnits) - 1; last >= 0 {
		c, d.hardUnits = d.hardUnits[last], d.hardUnits[:last]
		return c, true
	}
	units := d.softUnits[max(len(d.softUnits)-reach, 0):]
	if len(units) == 0 {
		return 0, false
	}
	chosen := rng.Below(len(units))
	if d.open[units[chosen].clause] == 1 {
		// Taking a maximum needs no branch, so the cache misses overlap.
		best := units[chosen].rank(chosen)
		for range min(softUnitSamples, len(units)) - 1 {
			rival := rng.Below(len(units))
			best = max(best, units[rival].rank(rival))
		}
		chosen = int(uint32(best))
	}
	c, last := units[chosen].clause, len(units)-1
	units[chosen], d.softUnits = units[last], d.softUnits[:len(d.softUnits)-1]
	return c, true
}

func (d *decimation) assign(l wcnf.Lit) {
	d.values.Set(l)
	d.assigned[l.Var()] = true
	index := d.formula.Occurrences()
	for _, c := range index.Of(l) {
		d.open[c] = 0
	}
	for _, c := range index.Of(l.Not()) {
		d.setOpen(c, max(d.open[c]-1, 0))
	}
}

func (d *decimation) setOpen(c uint32, open int32) {
	if d.open[c] = open; open != 1 {
		return
	}
	if d.formula.IsHard(int(c)) {
		d.hardUnits = append(d.hardUnits, c)
	} else {
		d.softUnits = append(d.softUnits, softUnit{c, float32(d.formula.Weight(int(c)))})
	}
}
