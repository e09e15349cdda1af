package recovery

import "github.com/slimsat/slimsat/wcnf"

// occurrences lists the clauses of each literal. The formula's own lists would be kept for good,
// although the searches work on a preprocessed copy.
type occurrences struct{ starts, clauses []uint32 }

func (o *occurrences) of(l wcnf.Lit) []uint32 { return o.clauses[o.starts[l]:o.starts[l+1]] }

func (o *occurrences) ofVar(v wcnf.Var) []uint32 { return o.clauses[o.starts[2*v]:o.starts[2*v+2]] }

// newOccurrences leaves out the variables in skip, which may be nil.
func newOccurrences(f *wcnf.Formula, skip []bool, meter *meter) occurrences {
	o := occurrences{starts: make([]uint32, 2*f.NumVars()+1)}
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			o.starts[l]++
		}
	}
	for v, skipped := range skip {
		if skipped {
			o.starts[2*v], o.starts[2*v+1] = 0, 0
		}
	}
	for l := 1; l < len(o.starts); l++ {
		o.starts[l] += o.starts[l-1]
	}
	o.clauses = make([]uint32, o.starts[len(o.starts)-1])
	for c := f.NumClauses() - 1; c >= 0; c-- {
		for _, l := range f.Clause(c) {
			if skip == nil || !skip[l.Var()] {
				o.starts[l]--
				o.clauses[o.starts[l]] = uint32(c)
			}
		}
	}
	meter.charge(2 * f.NumLits())
	return o
}
