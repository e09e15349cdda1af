package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// maxBinaryTargetSize bounds the clauses that subsumeWithBinaries reads, once per literal.
const maxBinaryTargetSize = 64

// subsumeWithBinaries gives a turn to all hard binary clauses that contain l, in one
// pass over its occurrences. One at a time, at-most-one constraints would take cubic time.
func (s *simplifier) subsumeWithBinaries(l wcnf.Lit) {
	s.candidates = append(s.candidates[:0], s.occurrences(l)...)
	hardBinary := func(c clauseID) bool { return s.clauses[c].hard && s.clauses[c].size == 2 }
	s.spend(2 * len(s.candidates))
	s.partners = s.partners[:0]
	for _, c := range s.candidates {
		if !hardBinary(c) {
			continue
		}
		lits := s.literals(c)
		switch partner := lits[0] ^ lits[1] ^ l; {
		case s.marks[partner]:
			s.remove(c)
		case s.marks[partner.Not()]:
			s.assign(l)
		default:
			s.marks[partner], s.partners = true, append(s.partners, partner)
			s.clauses[c].fresh = false
		}
	}
	if len(s.partners) == 0 {
		return
	}

	marked := func(l wcnf.Lit) bool { return s.marks[l] }
	for _, c := range s.candidates {
		lits := s.literals(c)
		if hardBinary(c) || len(lits) > maxBinaryTargetSize {
			continue
		}
		s.spend(1 + len(lits))
		if slices.ContainsFunc(lits, marked) {
			s.remove(c)
		}
		for i := len(lits) - 1; i >= 0 && !s.removed(c); i-- {
			if s.marks[lits[i].Not()] {
				s.strengthen(c, i)
			}
		}
	}
	s.setMarks(s.partners, false)
}
