package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// harden makes hard the soft clauses that outweigh a whole solution. Only all-false and
// all-true are tried, which solve the models that write their constraints as heavy weights:
// independent sets, covers and the like.
func (s *simplifier) harden() {
	var heaviest uint64
	for c := range s.input.NumClauses() {
		if !s.input.IsHard(c) {
			heaviest = max(heaviest, s.input.Weight(c))
		}
	}
	ceiling := heaviest
	for _, value := range []bool{false, true} {
		uniform := wcnf.Assignment(slices.Repeat([]bool{value}, s.numVars))
		if cost, ok := s.costBelow(uniform, ceiling); ok && s.keepsSums(uniform) {
			s.witness, ceiling = uniform, cost
		}
	}
	for c := range clauseID(s.input.NumClauses()) {
		if cl := &s.clauses[c]; ceiling < heaviest && !s.removed(c) && !cl.hard && s.weight(c) > ceiling {
			cl.hard = true
			s.shrink(c, int(cl.size))
		}
	}
}

// costBelow returns the cost of a, if it is a solution that costs less than ceiling.
func (s *simplifier) costBelow(a wcnf.Assignment, ceiling uint64) (cost uint64, ok bool) {
	for c := range s.input.NumClauses() {
		s.spend(2)
		if !a.Satisfies(s.input.Clause(c)) {
			if s.input.Weight(c) >= ceiling-cost {
				return 0, false
			}
			cost += s.input.Weight(c)
		}
	}
	return cost, ceiling > 0
}
