package recovery

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// partition splits the open clauses into blocks: two clauses that share an inner variable,
// one not taken for a decision, are in the same block.
type partition struct {
	roles   []role
	parent  []int32 // union-find over the inner variables
	owner   []int32 // by literal: its one block, or none or several
	blockOf []int32 // by open clause: an inner variable of it, or none
	sizes   []int32 // by root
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

// split returns the clauses of each block that no earlier guess gave.
func (p *partition) split(m *remainder, g *guess, meter *meter) [][]uint32 {
	m.compact()
	n := len(m.known)
	p.roles, p.parent, p.blockOf = zeroed(p.roles, n), zeroed(p.parent, n), zeroed(p.blockOf, len(m.open))
	guesses := 0
	for v := range wcnf.Var(n) {
		p.parent[v] = int32(v)
		if m.known[v] || m.isFixed(v.Pos()) {
			p.roles[v] = outer
		} else if g.isDecision(v) {
			p.roles[v] = guessed
			guesses++
		}
	}
	meter.charge(n)
	for i := range m.open {
		p.join(m, i, meter)
	}
	for round := 0; guesses > 0 && round < 4 && p.absorb(m, g.wary, meter); round++ {
	}
	if g.codes {
		p.joinCodes(m, meter)
	}
	return p.group(m, meter)
}

// joinCodes unites the blocks that meet the same literals, and only in binary clauses. The bitwise and
// product encodings of at-most-one give each literal a code, whose digits share no clause.
func (p *partition) joinCodes(m *remainder, meter *meter) {
	const spoilt = 1
	p.marks = zeroed(p.marks, len(p.roles))
	var clause []wcnf.Lit
	for i, c := range m.open {
		if p.blockOf[i] == none {
			continue
		}
		mark := &p.marks[p.find(p.blockOf[i])]
		if *mark == spoilt {
			continue
		}
		clause = m.appendFree(clause[:0], c)
		for _, l := range clause {
			if p.roles[l.Var()] != inner && len(clause) == 2 {
				*mark += scramble(uint64(l))
			} else if p.roles[l.Var()] != inner {
				*mark = spoilt
			}
		}
	}
	first := map[uint64]int32{}
	for root, mark := range p.marks {
		if other, seen := first[mark]; mark > spoilt && seen {
			p.parent[root] = other
		} else if mark > spoilt {
			first[mark] = int32(root)
		}
	}
	meter.charge(len(m.open) + len(p.marks)/2 + 20*len(first))
}

func (p *partition) find(v int32) int32 { return root(p.parent, v) }

// root is the find of union-find.
func root[T ~int32 | ~uint32](parent []T, x T) T {
	for parent[x] != x {
		parent[x] = parent[parent[x]]
		x = parent[x]
	}
	return x
}

// join unites the inner variables of open clause i.
func (p *partition) join(m *remainder, i int, meter *meter) {
	root, clause := int32(none), m.f.Clause(int(m.open[i]))
	for _, l := range clause {
		if p.roles[l.Var()] != inner {
			continue
		}
		other := p.find(int32(l.Var()))
		if root != none {
			p.parent[max(root, other)] = min(root, other)
			other = min(root, other)
		}
		root = other
	}
	p.blockOf[i] = root
	meter.charge(1 + len(clause))
}

// absorb withdraws the guess from variables whose clauses all lie in one block. If wary, it also
// does from those that look like a wire, with each literal in one block, and it overlooks short
// clauses between guesses. It reports whether another round may find more.
func (p *partition) absorb(m *remainder, wary bool, meter *meter) (again bool) {
	p.findOwners(m, wary, meter)
	for v, role := range p.roles {
		pos, neg := p.owner[2*v], p.owner[2*v+1]
		if role != guessed || min(pos, neg) == several || max(pos, neg) == none {
			continue
		}
		if wary || pos == neg {
			p.roles[v], again = inner, true
			p.parent[v] = max(pos, neg)
			if min(pos, neg) != none {
				p.parent[p.find(pos)] = p.find(neg)
			}
		}
	}
	meter.charge(len(p.roles))
	for i := 0; again && i < len(m.open); i++ {
		if p.blockOf[i] == none {
			p.join(m, i, meter)
		}
	}
	return again && wary
}

func (p *partition) findOwners(m *remainder, wary bool, meter *meter) {
	p.owner = zeroed(p.owner, 2*len(p.roles))
	for l := range p.owner {
		p.owner[l] = none
	}
	for i, c := range m.open {
		if p.blockOf[i] == none {
			continue
		}
		clause, root := m.f.Clause(int(c)), p.find(p.blockOf[i])
		for _, l := range clause {
			if p.owner[l] == none {
				p.owner[l] = root
			} else if p.owner[l] != root {
				p.owner[l] = several
			}
		}
		meter.charge(len(clause))
	}
	inNoBlock := func(l wcnf.Lit) bool { return m.known[l.Var()] && p.owner[l] == none && p.owner[l.Not()] == none }
	for i, c := range m.open {
		if p.blockOf[i] != none {
			continue
		}
		clause := m.f.Clause(int(c))
		// The outputs of an adder are in its block with both signs, and nowhere else but in the comparison.
		block := int32(none)
		elsewhere := func(l wcnf.Lit) bool {
			if p.roles[l.Var()] != guessed {
				return m.known[l.Var()]
			}
			if block == none {
				block = p.owner[l]
			}
			return block < 0 || p.owner[l] != block || p.owner[l.Not()] != block
		}
		if (!wary || len(clause) > 4 || slices.ContainsFunc(clause, inNoBlock)) && slices.ContainsFunc(clause, elsewhere) {
			for _, l := range clause {
				if p.roles[l.Var()] == guessed {
					p.owner[l] = several
				}
			}
		}
		meter.charge(len(clause))
	}
	meter.charge(len(p.owner)/2 + len(m.open))
}

// group is a counting sort of the clauses by block.
func (p *partition) group(m *remainder, meter *meter) (blocks [][]uint32) {
	p.sizes, p.marks, p.pairs = zeroed(p.sizes, len(p.roles)), zeroed(p.marks, len(p.roles)), p.pairs[:0]
	var clause []wcnf.Lit
	for i, c := range m.open {
		if p.blockOf[i] != none {
			p.blockOf[i] = p.find(p.blockOf[i])
			p.sizes[p.blockOf[i]]++
		} else if clause = m.appendFree(clause[:0], c); len(clause) == 2 {
			p.pairs = append(p.pairs, pair{min(clause[0], clause[1]), max(clause[0], clause[1]), c})
		}
	}
	for v, role := range p.roles {
		if role == inner {
			p.marks[p.find(int32(v))] += scramble(uint64(v))
		}
	}
	if p.tried == nil {
		p.tried = map[uint64]struct{}{}
	}
	p.grouped = zeroed(p.grouped, len(m.open))
	end := int32(0)
	for root, size := range p.sizes {
		p.sizes[root] = none // from here on, where the block's next clause goes
		if size < 4 {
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

// pairsFrom returns the binary clauses between decisions whose lower variable is v.
func (p *partition) pairsFrom(v wcnf.Var) []pair {
	byFirst := func(x pair, v wcnf.Var) int { return cmp.Compare(x.a.Var(), v) }
	from, _ := slices.BinarySearchFunc(p.pairs, v, byFirst)
	count, _ := slices.BinarySearchFunc(p.pairs[from:], v+1, byFirst)
	return p.pairs[from : from+count]
}

// scramble is a hash of one word.
func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}
