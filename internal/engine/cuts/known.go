package cuts

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

// known is a hash table of the fingerprints of a program's rows. A collision only loses a cut.
type known []uint32

// read makes it hold the rows of p, with room for as many again.
func (k *known) read(p *lp.Program) {
	*k = flat.Zeroed(*k, 64+5*p.NumRows()/2)
	for i := range p.NumRows() {
		k.insert(p.Lits(i))
	}
}

func (k known) isCrowded(p *lp.Program) bool { return 5*p.NumRows() >= 4*len(k) }

// insert reports whether the row is new.
func (k known) insert(lits []wcnf.Lit) bool {
	h := hash(lits)
	fingerprint, i := uint32(h)|1, int(h>>32*uint64(len(k))>>32)
	for ; k[i] != 0; i = (i + 1) % len(k) {
		if k[i] == fingerprint {
			return false
		}
	}
	k[i] = fingerprint
	return true
}

// hash is the same for any order of the literals.
func hash(lits []wcnf.Lit) (sum uint64) {
	for _, l := range lits {
		sum += integer.Scramble(uint64(l))
	}
	return sum
}
