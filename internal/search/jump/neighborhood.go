package jump

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// usage returns how far a value is from the one that leaves room for others.
func (d *Diving) usage(v wcnf.Var, x float64) float64 {
	if d.downward[v] {
		return 1 - x
	}
	return x
}

func (d *Diving) isChosen(v wcnf.Var) bool { return (d.vars[v].value > 0) != d.downward[v] }

// fixAllBut fixes the binary variables that the engine's solution has chosen, but for about a share of them.
// Those that it has not chosen stay open.
func (d *Diving) fixAllBut(share float64) {
	d.chosen = d.chosen[:0]
	for _, v := range d.free {
		if d.isChosen(v) && d.vars[v].top == 1 {
			d.chosen = append(d.chosen, v)
		}
	}
	d.visits += int64(len(d.free))
	d.loose.clear()
	want := min(int(share*float64(len(d.chosen))*(0.7+0.6*d.rng.Float()))+2, len(d.chosen))
	related := d.rng.Below(2) == 0
	for tries := 0; len(d.loose.items) < want && tries < 20*want; tries++ {
		if d.visits += 5; related && len(d.loose.items) > 0 && tries < 10*want {
			d.loosenRelated()
		} else {
			d.loosenDoubtful()
		}
	}
	for _, v := range d.chosen {
		if value := d.vars[v].value; !d.loose.has(uint32(v)) && !d.lp.isFixed(v) {
			d.lp.narrow(v, interval{value, value})
		}
	}
	d.lp.propagate()
	if d.rng.Float() < 0.7 && len(d.loose.items) > 0 {
		// Forbid one choice, or the dive may well end where it began.
		if v := wcnf.Var(d.loose.items[0]); !d.lp.isFixed(v) {
			value := 1 - d.vars[v].value
			d.lp.narrow(v, interval{value, value})
			d.lp.propagate()
		}
	}
}

// loosenDoubtful takes, of two choices, the one that the relaxation agrees with less.
func (d *Diving) loosenDoubtful() {
	u, v := d.chosen[d.rng.Below(len(d.chosen))], d.chosen[d.rng.Below(len(d.chosen))]
	if math.Abs(d.root.x[u]-float64(d.vars[u].value)) > math.Abs(d.root.x[v]-float64(d.vars[v].value)) {
		v = u
	}
	d.loose.put(uint32(v), true)
}

// loosenRelated finds a promising rival of a loose variable, and loosens what stands in its way.
func (d *Diving) loosenRelated() {
	column := d.lp.entries[d.loose.items[d.rng.Below(len(d.loose.items))]]
	if len(column) == 0 {
		return
	}
	terms := d.rows[column[d.rng.Below(len(column))].row].terms
	rival, samples := terms[d.rng.Below(len(terms))].v, min(len(terms)/2, 50)
	for range samples {
		if v := terms[d.rng.Below(len(terms))].v; d.root.reduced[v] < d.root.reduced[rival] {
			rival = v
		}
	}
	if d.isChosen(rival) {
		d.loose.put(uint32(rival), true)
	}
	for _, e := range d.lp.entries[rival] {
		if s := &d.states[e.row]; s.kind == groupRow && s.value == s.hi {
			d.loose.put(uint32(s.holders), true)
		}
	}
	d.visits += int64(samples + len(d.lp.entries[rival]))
}
