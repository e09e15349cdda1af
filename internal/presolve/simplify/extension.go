package simplify

import "github.com/slimsat/slimsat/wcnf"

// extension is the stack of removed clauses that model reconstruction replays
// (Järvisalo, Heule and Biere, "Inprocessing rules"). Each clause starts with
// its witness: the literal to make true if the clause turns out to be false.
type extension struct {
	lits   []wcnf.Lit
	starts []uint32
}

// push records the clause of witness and lits, which may include the witness.
func (e *extension) push(witness wcnf.Lit, lits []wcnf.Lit) {
	e.starts = append(roomFor(e.starts, 1), uint32(len(e.lits)))
	e.lits = append(roomFor(e.lits, 1+len(lits)), witness)
	for _, l := range lits {
		if l != witness {
			e.lits = append(e.lits, l)
		}
	}
}

// extend gives the removed variables their values, last removed first.
func (e *extension) extend(a wcnf.Assignment) {
	end := uint32(len(e.lits))
	for i := len(e.starts) - 1; i >= 0; i-- {
		clause := e.lits[e.starts[i]:end]
		if !a.Satisfies(clause[1:]) {
			a.Set(clause[0])
		}
		end = e.starts[i]
	}
}
