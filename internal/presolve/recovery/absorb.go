package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// absorb withdraws the guess from variables whose clauses all lie in one block. If wary, it also
// does from those that look like a wire, with each literal in one block, and it overlooks short
// clauses between guesses. It reports whether another round may find more.
func (p *partition) absorb(m *remainder, g *guess, meter *meter) (again bool) {
	wary := g.wary
	p.findOwners(m, wary, meter)
	for v, role := range p.roles {
		pos, neg := p.owner[2*v], p.owner[2*v+1]
		if role != guessed || min(pos, neg) == several || max(pos, neg) == none || g.insists != nil && g.insists(wcnf.Var(v)) {
			continue
		}
		if wary || pos == neg || min(pos, neg) == none {
			p.roles[v], again = inner, true
			p.sets.Join(int32(v), max(pos, neg))
			if min(pos, neg) != none {
				p.sets.Join(pos, neg)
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

// findOwners finds each literal's block. A clause outside all blocks counts as another,
// unless it looks like a piece that the guess cut off.
func (p *partition) findOwners(m *remainder, wary bool, meter *meter) {
	p.owner, p.renames = flat.Zeroed(p.owner, 2*len(p.roles)), flat.Zeroed(p.renames, len(p.roles))
	for l := range p.owner {
		p.owner[l] = none
	}
	for i, c := range m.open {
		if p.blockOf[i] != none {
			clause, block := m.f.Clause(int(c)), p.sets.Root(p.blockOf[i])
			for _, l := range clause {
				meet(&p.owner[l], block)
			}
			meter.charge(len(clause))
		}
	}
	var clause, foreign []wcnf.Lit
	for i, c := range m.open {
		if p.blockOf[i] != none {
			continue
		}
		clause = m.appendFree(clause[:0], c)
		meter.charge(2 * len(clause))
		if p.isComparison(clause) {
			continue
		}
		for _, l := range clause {
			if p.roles[l.Var()] == guessed && p.owner[l] != several && !(wary && p.isCutOff(clause, l)) && !p.isRenaming(clause, l, wary) {
				foreign = append(foreign, l)
			}
		}
	}
	for _, l := range foreign {
		p.owner[l] = several
	}
	meter.charge(len(p.owner)/2 + len(m.open))
}

// isComparison reports whether a clause is over the outputs of one adder, which are in its block with both signs.
func (p *partition) isComparison(clause []wcnf.Lit) bool {
	block := p.owner[clause[0]]
	return block >= 0 && !slices.ContainsFunc(clause, func(l wcnf.Lit) bool {
		return p.roles[l.Var()] != guessed || p.owner[l] != block || p.owner[l.Not()] != block
	})
}

// isCutOff reports whether a clause is short, and its known decisions may be inputs of the block of l.
func (p *partition) isCutOff(clause []wcnf.Lit, l wcnf.Lit) bool {
	block := max(p.owner[l], p.owner[l.Not()])
	return len(clause) <= 4 && !slices.ContainsFunc(clause, func(other wcnf.Lit) bool {
		a, b := p.owner[other], p.owner[other.Not()]
		return p.roles[other.Var()] == outer && a != block && b != block && min(a, b) != several
	})
}

// isRenaming reports whether a clause is the first binary one that leads into a block by l.
// If it stays the only one, l is just another name for a decision.
func (p *partition) isRenaming(clause []wcnf.Lit, l wcnf.Lit, wary bool) bool {
	block := p.owner[l.Not()]
	if len(clause) != 2 || p.renames[l.Var()] || block < 0 || p.owner[l] != none && !(wary && p.owner[l] == block) {
		return false
	}
	p.renames[l.Var()] = true
	return true
}
