package kempe

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// A use is a decision's part in a block. A block's shape and the keys of its true inputs add up to a hash,
// which stands for its cost. Inputs that play the same part have the same key, and blocks with the same
// clauses have the same shape, so that a cost is worked out once for all courses and teachers that are alike.
type use struct {
	block int32
	key   uint64
}

// findUses makes a key from the clauses that an input is in. A hard binary one counts by its inner literal alone.
func (m *model) findUses(clausesOf flat.Lists[int32]) {
	keys, next := make([]uint64, len(m.original)), int32(0)
	for b := range clausesOf.Count() {
		first, shape := m.first[b], uint64(0)
		inner := first + wcnf.Var(len(m.inputs.Of(b)))
		hashOf := func(l wcnf.Lit) uint64 { return integer.Scramble(uint64(l-first.Pos()) + 1) }
		for _, c := range clausesOf.Of(b) {
			lits, weight := m.clauses.Of(next), m.weight(int(c))
			hash := integer.Scramble(^uint64(weight))
			for _, l := range lits {
				hash += hashOf(l)
			}
			for i, l := range lits {
				part := hash
				if len(lits) == 2 && weight == 0 && lits[1-i].Var() >= inner {
					part = hashOf(lits[1-i])
				}
				keys[l.Var()] += integer.Scramble(part + uint64(l&1))
			}
			shape, next = shape+integer.Scramble(hash), next+1
		}
		m.shapes = append(m.shapes, integer.Scramble(shape+uint64(inner-first)))
	}
	m.uses = flat.Gather(len(m.vars), func(add func(int32, use)) {
		for b, shape := range m.shapes[:m.scored] {
			for i, d := range m.inputs.Of(int32(b)) {
				add(d, use{int32(b), integer.Scramble(shape + keys[int(m.first[b])+i])})
			}
		}
	})
}
