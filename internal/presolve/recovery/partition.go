package recovery

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// partition splits the open clauses into blocks: two clauses that share an inner variable,
// one not taken for a decision, are in the same block.
type partition struct {
	roles   []role
	sets    flat.Sets // of the inner variables
	owner   []int32   // by literal: its one block, or none or several
	renames []bool    // by guessed variable
	blockOf []int32   // by open clause: an inner variable of it, or none
	sizes   []int32   // by root
	marks   []uint64
	grouped []uint32
	pairs   []pair              // the binary clauses between decisions, sorted
	tried   map[uint64]struct{} // the fingerprints of earlier blocks
}

// pair is a binary clause.
type pair struct {
	a, b   wcnf.Lit
	clause uint32
}

type role uint8

const (
	inner role = iota
	guessed
	outer // known, or fixed
)

const none, several = -1, -2

// alone is the entry, in a flat.Sets, of a set of one.
const alone = -1

// separate returns n sets of one, in the memory of s if that has room.
func separate(s flat.Sets, n int) flat.Sets {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = alone
	}
	return s
}

// meet records that something is in a block, where owner is its one block, or none or several.
func meet(owner *int32, block int32) {
	if *owner == none {
		*owner = block
	} else if *owner != block {
		*owner = several
	}
}

// split returns the clauses of each block that no earlier guess gave.
func (p *partition) split(m *remainder, g *guess, meter *meter) [][]uint32 {
	m.compact()
	n := len(m.known)
	p.roles, p.sets, p.blockOf = flat.Zeroed(p.roles, n), separate(p.sets, n), flat.Zeroed(p.blockOf, len(m.open))
	guesses := 0
	for v := range wcnf.Var(n) {
		if m.known[v] || m.isFixed(v.Pos()) {
			p.roles[v] = outer
		} else if g.isDecision != nil && g.isDecision(v) {
			p.roles[v] = guessed
			guesses++
		}
	}
	meter.charge(n)
	for i := range m.open {
		p.join(m, i, meter)
	}
	for round := 0; guesses > 0 && round < 4 && p.absorb(m, g, meter); round++ {
	}
	if g.codes {
		p.joinCodes(m, meter)
	}
	return p.group(m, g, meter)
}

// joinCodes unites the blocks that meet the same literals, and only in binary clauses. The bitwise and
// product encodings of at-most-one give each literal a code, whose digits share no clause.
func (p *partition) joinCodes(m *remainder, meter *meter) {
	const spoilt = 1
	p.marks = flat.Zeroed(p.marks, len(p.roles))
	var clause []wcnf.Lit
	for i, c := range m.open {
		if p.blockOf[i] == none {
			continue
		}
		mark := &p.marks[p.sets.Root(p.blockOf[i])]
		if *mark == spoilt {
			continue
		}
		clause = m.appendFree(clause[:0], c)
		for _, l := range clause {
			if p.roles[l.Var()] != inner && len(clause) == 2 {
				*mark += integer.Scramble(uint64(l))
			} else if p.roles[l.Var()] != inner {
				*mark = spoilt
			}
		}
	}
	first := map[uint64]int32{}
	for root, mark := range p.marks {
		if other, seen := first[mark]; mark > spoilt && seen {
			p.sets.Join(int32(root), other)
		} else if mark > spoilt {
			first[mark] = int32(root)
		}
	}
	meter.charge(len(m.open) + len(p.marks)/2 + 20*len(first))
}

// join unites the inner variables of open clause i.
func (p *partition) join(m *remainder, i int, meter *meter) {
	first, clause := int32(none), m.f.Clause(int(m.open[i]))
	for _, l := range clause {
		if p.roles[l.Var()] != inner {
			continue
		}
		if first == none {
			first = int32(l.Var())
		} else {
			p.sets.Join(first, int32(l.Var()))
		}
	}
	p.blockOf[i] = first
	meter.charge(1 + len(clause))
}

// group is a counting sort of the clauses by block.
func (p *partition) group(m *remainder, g *guess, meter *meter) (blocks [][]uint32) {
	p.sizes, p.marks, p.pairs = flat.Zeroed(p.sizes, len(p.roles)), flat.Zeroed(p.marks, len(p.roles)), p.pairs[:0]
	var clause []wcnf.Lit
	for i, c := range m.open {
		if p.blockOf[i] != none {
			p.blockOf[i] = p.sets.Root(p.blockOf[i])
			p.sizes[p.blockOf[i]]++
		} else if clause = m.appendFree(clause[:0], c); len(clause) == 2 {
			p.pairs = append(p.pairs, pair{min(clause[0], clause[1]), max(clause[0], clause[1]), c})
		}
	}
	for v, role := range p.roles {
		if role == inner {
			p.marks[p.sets.Root(int32(v))] += integer.Scramble(uint64(v))
		}
	}
	if p.tried == nil {
		p.tried = map[uint64]struct{}{}
	}
	p.grouped = flat.Zeroed(p.grouped, len(m.open))
	end := int32(0)
	for root, size := range p.sizes {
		p.sizes[root] = none // from here on, where the block's next clause goes
		if size < 4 || g.partial && int(size) > max(len(m.open)/2, 1000) {
			continue
		}
		if _, tried := p.tried[p.marks[root]]; !tried {
			p.tried[p.marks[root]] = struct{}{}
			blocks = append(blocks, p.grouped[end:end+size])
			p.sizes[root], end = end, end+size
		}
	}
	for i, root := range p.blockOf {
		if root != none && p.sizes[root] != none {
			p.grouped[p.sizes[root]] = m.open[i]
			p.sizes[root]++
		}
	}
	if len(blocks) > 0 {
		slices.SortFunc(p.pairs, func(x, y pair) int { return cmp.Compare(x.a, y.a) })
		meter.charge(12 * len(p.pairs))
	}
	meter.charge(2*len(m.open) + 2*len(p.roles) + 20*len(blocks))
	return blocks
}

// postpone lets a block be given again, for when more of its inputs are known.
func (p *partition) postpone(b *block) {
	var mark uint64
	for _, v := range b.vars[reserved+b.inputs:] {
		mark += integer.Scramble(uint64(v))
	}
	delete(p.tried, mark)
}

// pairsFrom returns the binary clauses between decisions whose lower variable is v.
func (p *partition) pairsFrom(v wcnf.Var) []pair {
	byFirst := func(x pair, v wcnf.Var) int { return cmp.Compare(x.a.Var(), v) }
	from, _ := slices.BinarySearchFunc(p.pairs, v, byFirst)
	count, _ := slices.BinarySearchFunc(p.pairs[from:], v+1, byFirst)
	return p.pairs[from : from+count]
}
