package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	// maxSubsumeCandidates skips a subsumer if even its rarest variable is in more clauses.
	maxSubsumeCandidates = 1000
	// maxSubsumePasses bounds how often strengthened clauses get another turn.
	maxSubsumePasses = 3
)

// subsume does backward subsumption and self-subsuming resolution with every fresh
// hard clause (Eén and Biere, "Effective preprocessing in SAT"). Soft clauses can be
// targets, because each solution gives them the same value before and after.
func (s *simplifier) subsume() {
	if s.input.NumHard() == 0 {
		return
	}
	s.connect()
	for l := wcnf.Lit(0); int(l) < 2*s.numVars && s.propagate() && s.running(); l++ {
		if s.active(l.Var()) {
			s.subsumeWithBinaries(l)
		}
	}
	for range maxSubsumePasses {
		before := s.changes
		if s.subsumeFrom(0); s.changes == before {
			return
		}
	}
}

// subsumeFrom gives a turn to the fresh hard clauses from first on.
func (s *simplifier) subsumeFrom(first clauseID) {
	s.spend(int(s.numClauses()-first) / 2)
	for c := first; c < s.numClauses(); c++ {
		if cl := s.clauses[c]; !cl.fresh || !cl.hard || cl.size == 0 {
			continue
		}
		if !s.propagate() || !s.running() {
			return
		}
		if !s.removed(c) {
			s.subsumeWith(c)
		}
	}
}

func (s *simplifier) subsumeWith(c clauseID) {
	s.clauses[c].fresh = false
	lits := s.literals(c)
	candidates := s.supersetCandidates(c)
	if len(candidates) == 0 {
		return
	}
	s.setMarks(lits, true)
	for _, d := range candidates {
		var shared, opposed, pivot int
		target := s.literals(d)
		for i, l := range target {
			if s.marks[l] {
				shared++
			} else if s.marks[l.Not()] {
				opposed, pivot = opposed+1, i
			}
		}
		s.spend(editTicks + len(target)/2)
		if shared == len(lits) {
			s.remove(d)
		} else if shared == len(lits)-1 && opposed == 1 {
			s.strengthen(d, pivot)
		}
	}
	s.setMarks(lits, false)
}

// supersetCandidates returns the other clauses that may have all the variables of c.
func (s *simplifier) supersetCandidates(c clauseID) []clauseID {
	var rarest wcnf.Lit
	fewest := maxSubsumeCandidates
	for _, l := range s.literals(c) {
		if n := s.occurs.size(l) + s.occurs.size(l.Not()); n < fewest {
			rarest, fewest = l, n
		}
	}
	own := s.clauses[c]
	s.spend(editTicks + int(own.size))
	if fewest == maxSubsumeCandidates {
		return nil
	}
	s.spend(2*editTicks + fewest/2)
	found := s.candidates[:0]
	for _, l := range [...]wcnf.Lit{rarest, rarest.Not()} {
		for _, d := range s.occurs.of(l) {
			if other := &s.clauses[d]; own.signature&^other.signature == 0 && other.size >= own.size && d != c {
				found = append(found, d)
			}
		}
	}
	s.candidates = found
	return found
}

// strengthen removes the literal at position i of c.
func (s *simplifier) strengthen(c clauseID, i int) {
	lits := s.literals(c)
	l := lits[i]
	list := s.occurs.of(l)
	at := slices.Index(list, c)
	list[at] = list[len(list)-1]
	s.occurs.truncate(l, len(list)-1)
	s.spend(editTicks + at/8)

	s.touched[l.Var()] = true
	copy(lits[i:], lits[i+1:])
	s.shrink(c, len(lits)-1)
}

// signature sets one of 32 bits for each variable. A subset has no bit that its superset lacks.
func signature(lits []wcnf.Lit) (bits uint32) {
	for _, l := range lits {
		bits |= 1 << (uint64(l.Var()) * goldenRatio >> (64 - 5))
	}
	return bits
}
