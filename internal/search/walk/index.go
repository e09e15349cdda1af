package walk

import (
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// A pair is a binary clause as one of its literals sees it. It holds all that a flip needs,
// so that a flip reads these clauses in one run of memory and counts no true literals.
type pair struct {
	partner wcnf.Lit
	weight  int32 // a copy of the search weight
	clause  uint32
	twin    shape // leads to the partner's pair
}

// shape holds a clause's kind, whether it has one literal, two or more, and a detail
// that spares reading the formula: a unit's variable, or where a binary clause's pair is.
type shape uint32

const unitBit, binaryBit, detailShift = 2, 4, 3

func (s shape) kind() Kind          { return Kind(s & 1) }
func (s shape) isUnit() bool        { return s&unitBit != 0 }
func (s shape) isBinary() bool      { return s&binaryBit != 0 }
func (s shape) detail() uint32      { return uint32(s >> detailShift) }
func (s shape) with(d uint32) shape { return s | shape(d)<<detailShift }

// index lists the clauses of each literal: the binary ones as pairs, and the others by number.
type index struct {
	starts []struct{ pairs, others uint32 }
	pairs  []pair
	others []uint32
}

func (x *index) pairsOf(l wcnf.Lit) []pair {
	start := unchecked.At(x.starts, l).pairs
	return unchecked.Slice(x.pairs, start, unchecked.At(x.starts, l+1).pairs-start)
}

func (x *index) othersOf(l wcnf.Lit) []uint32 {
	start := unchecked.At(x.starts, l).others
	return unchecked.Slice(x.others, start, unchecked.At(x.starts, l+1).others-start)
}

// build indexes f by a counting sort, and gives each clause its shape.
func (x *index) build(f *wcnf.Formula, clauses []clause) {
	x.starts = make([]struct{ pairs, others uint32 }, 2*f.NumVars()+1)
	for c := range clauses {
		lits := f.Clause(c)
		for _, l := range lits {
			if len(lits) == 2 {
				x.starts[l].pairs++
			} else {
				x.starts[l].others++
			}
		}
	}
	for l := 1; l < len(x.starts); l++ {
		x.starts[l].pairs += x.starts[l-1].pairs
		x.starts[l].others += x.starts[l-1].others
	}
	total := x.starts[len(x.starts)-1]
	if max(int(total.pairs), f.NumVars()) > 1<<(32-detailShift) {
		panic("local search holds 2^28 binary clauses and 2^29 variables")
	}
	// The spare entries keep the start of an empty last list in range.
	x.pairs, x.others = make([]pair, total.pairs+1), make([]uint32, total.others+1)
	for c := len(clauses) - 1; c >= 0; c-- {
		clauses[c].shape = x.place(f, c)
	}
}

func (x *index) place(f *wcnf.Formula, c int) (s shape) {
	if !f.IsHard(c) {
		s = shape(Soft)
	}
	lits := f.Clause(c)
	if len(lits) == 2 {
		a, b := &x.starts[lits[0]].pairs, &x.starts[lits[1]].pairs
		*a, *b, s = *a-1, *b-1, s|binaryBit
		x.pairs[*a] = pair{partner: lits[1], clause: uint32(c), twin: s.with(*b)}
		x.pairs[*b] = pair{partner: lits[0], clause: uint32(c), twin: s.with(*a)}
		return s.with(*a)
	}
	for _, l := range lits {
		x.starts[l].others--
		x.others[x.starts[l].others] = uint32(c)
	}
	if len(lits) == 1 {
		return s.with(uint32(lits[0].Var())) | unitBit
	}
	return s
}
