package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// minGroup leaves pairs alone, which nearly every formula has.
const minGroup = 3

// groupUnits finds sets of soft units of which binary clauses allow at most one. All but
// one of them must be paid for, so their common weight moves to the offset and to
// one soft clause, that some member holds. The cost of every solution stays the same.
func (s *simplifier) groupUnits() {
	g := grouping{simplifier: s, unitOf: make([]clauseID, 2*s.numVars)}
	var units []wcnf.Lit
	for c := range s.numClauses() {
		if s.clauses[c].size == 1 {
			l := s.literals(c)[0]
			g.unitOf[l], units = c+1, append(units, l)
		}
	}
	s.spend(len(s.clauses) / 2)
	s.connect()
	slices.Sort(units) // encoders number the members of a set together
	for _, l := range units {
		for g.unitOf[l] != 0 && s.running() {
			set := g.clique(l)
			if len(set) < minGroup {
				break
			}
			g.chargeAllButOne(set)
		}
	}
}

type grouping struct {
	*simplifier
	unitOf []clauseID // by literal: one more than its soft unit, or 0
}

// rivals returns the soft units that a binary clause forbids together with l.
func (g grouping) rivals(l wcnf.Lit) (rivals []wcnf.Lit) {
	for _, c := range g.occurrences(l.Not()) {
		if lits := g.literals(c); len(lits) == 2 && g.clauses[c].hard {
			if rival := lits[0] ^ lits[1] ^ l; g.unitOf[rival] != 0 {
				rivals = append(rivals, rival)
			}
		}
	}
	return rivals
}

// clique greedily grows a set of mutual rivals.
func (g grouping) clique(first wcnf.Lit) []wcnf.Lit {
	set, candidates := []wcnf.Lit{first}, g.rivals(first)
	for len(candidates) > 0 {
		next := slices.Min(candidates)
		set = append(set, next)
		rivals := g.rivals(next)
		g.setMarks(rivals, true)
		candidates = slices.DeleteFunc(candidates, func(l wcnf.Lit) bool { return !g.marks[l] })
		g.setMarks(rivals, false)
	}
	return set
}

// chargeAllButOne takes the lightest member's weight from each, and makes its unit the set's clause.
func (g grouping) chargeAllButOne(set []wcnf.Lit) {
	lightest := set[0]
	for _, l := range set {
		if g.weight(g.unitOf[l]-1) < g.weight(g.unitOf[lightest]-1) {
			lightest = l
		}
	}
	some := g.unitOf[lightest] - 1
	g.unitOf[lightest] = 0
	for _, l := range set {
		if l == lightest {
			continue
		}
		unit := g.unitOf[l] - 1
		g.offset += g.weight(some)
		if g.setWeight(unit, g.weight(unit)-g.weight(some)); g.removed(unit) {
			g.unitOf[l] = 0
		}
		g.occurs.push(l, some)
	}
	g.clauses[some] = clause{start: uint32(len(g.lits)), size: uint32(len(set)), signature: signature(set), fresh: true}
	g.lits = append(roomFor(g.lits, len(set)), set...)
	g.size += int64(len(set) - 1)
	g.spend(editTicks * len(set))
}
