package cuts

import (
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

// binaries lists for each literal the clauses of two literals that hold its negation, the hard ones first.
type binaries struct {
	starts []uint32 // two for each literal
	arcs   []arc
	others []bool // by literal: its negation is in a clause that is neither listed nor a price
}

// An arc leads to a rival: a literal that cannot hold too, unless the clause is falsified.
type arc struct{ rival, falsified wcnf.Lit }

func newBinaries(f *wcnf.Formula, p *lp.Program) binaries {
	b := binaries{starts: make([]uint32, 4*f.NumVars()+1), others: make([]bool, 2*f.NumVars())}
	list := func(l wcnf.Lit, c int) *uint32 {
		if f.IsHard(c) {
			return &b.starts[2*l.Not()]
		}
		return &b.starts[2*l.Not()+1]
	}
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			if size := len(f.Clause(c)); size == 2 {
				*list(l, c)++
			} else if size > 2 || f.IsHard(c) {
				b.others[l.Not()] = true
			}
		}
	}
	for i := 1; i < len(b.starts); i++ {
		b.starts[i] += b.starts[i-1]
	}
	b.arcs = make([]arc, b.starts[len(b.starts)-1])
	for c := range f.NumClauses() {
		if lits := f.Clause(c); len(lits) == 2 {
			for k, l := range lits {
				start := list(l, c)
				*start--
				b.arcs[*start] = arc{lits[1-k].Not(), p.Falsified(c)}
			}
		}
	}
	return b
}

func (b *binaries) arcsOf(l wcnf.Lit) []arc     { return b.arcs[b.starts[2*l]:b.starts[2*l+2]] }
func (b *binaries) hardArcsOf(l wcnf.Lit) []arc { return b.arcs[b.starts[2*l]:b.starts[2*l+1]] }
