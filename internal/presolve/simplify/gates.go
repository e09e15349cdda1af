package simplify

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// maxXorSize is the longest parity constraint to look for. It takes 2^(size-1) clauses.
const maxXorSize = 5

// findGate looks among the clauses of v for some that define it as a function of
// other variables, and flags them. pos and neg are the clauses of v and of its negation.
func (s *simplifier) findGate(v wcnf.Var, pos, neg []clauseID) bool {
	if len(pos) == 0 || len(neg) == 0 {
		return false
	}
	return s.findAnd(v.Pos(), pos, neg) || s.findAnd(v.Neg(), neg, pos) ||
		s.findIfThenElse(v.Pos(), pos, neg) || s.findXor(pos, neg)
}

func (s *simplifier) setGate(value bool, clauses ...clauseID) {
	for _, c := range clauses {
		s.clauses[c].gate = value
	}
}

// findAnd finds x = a ∧ b ∧ …, written (x ∨ ¬a ∨ ¬b ∨ …) (¬x ∨ a) (¬x ∨ b) …
func (s *simplifier) findAnd(x wcnf.Lit, with, against []clauseID) bool {
	s.spend(2 * (len(with) + len(against)))
	markImplied := func(value bool) {
		for _, c := range against {
			if lits := s.literals(c); len(lits) == 2 {
				s.marks[lits[0]^lits[1]^x.Not()] = value
			}
		}
	}
	notImplied := func(l wcnf.Lit) bool { return l != x && !s.marks[l.Not()] }
	markImplied(true)
	i := slices.IndexFunc(with, func(c clauseID) bool { return !slices.ContainsFunc(s.literals(c), notImplied) })
	markImplied(false)
	if i < 0 {
		return false
	}

	s.setGate(true, with[i])
	s.setMarks(s.literals(with[i]), true)
	for _, c := range against {
		if lits := s.literals(c); len(lits) == 2 && s.marks[lits[0].Not()] && s.marks[lits[1].Not()] {
			s.setGate(true, c)
		}
	}
	s.setMarks(s.literals(with[i]), false)
	return true
}

// findIfThenElse finds x = (i ? t : e), written (x ∨ ¬i ∨ ¬t) (¬x ∨ ¬i ∨ t) (x ∨ i ∨ ¬e) (¬x ∨ i ∨ e).
func (s *simplifier) findIfThenElse(x wcnf.Lit, with, against []clauseID) bool {
	// A branch is two clauses that make x equal to some literal unless guard holds.
	type branch struct {
		guard         wcnf.Lit
		with, against clauseID
	}
	branches := make([]branch, 0, 8)
	for _, c := range with {
		if s.clauses[c].size != 3 {
			continue
		}
		s.spend(len(against))
		a, b := others(s.literals(c), x)
		for _, d := range against {
			if s.clauses[d].size != 3 {
				continue
			}
			var guard wcnf.Lit
			switch p, q := others(s.literals(d), x.Not()); {
			case p == a && q == b.Not():
				guard = a
			case p == a.Not() && q == b:
				guard = b
			default:
				continue
			}
			s.spend(len(branches))
			for _, other := range branches {
				if other.guard == guard.Not() {
					s.setGate(true, c, d, other.with, other.against)
					return true
				}
			}
			branches = append(branches, branch{guard, c, d})
		}
	}
	return false
}

// others returns the literals of a ternary clause other than x, in ascending order.
func others(lits []wcnf.Lit, x wcnf.Lit) (a, b wcnf.Lit) {
	a, b = lits[0], lits[1]
	if a == x {
		a = lits[2]
	} else if b == x {
		b = lits[2]
	}
	return min(a, b), max(a, b)
}

// findXor finds a parity constraint: a clause, and every clause that differs from it in
// an even number of signs. Those of size 3 are if-then-else gates, and found as such.
func (s *simplifier) findXor(pos, neg []clauseID) bool {
	for _, base := range pos {
		size := s.clauses[base].size
		if size < 4 || size > maxXorSize || min(len(pos), len(neg)) < 1<<(size-2) {
			continue
		}
		s.spend(len(pos) + len(neg))
		var seen [1 << maxXorSize]bool
		members := s.candidates[:0]
		for _, side := range [...][]clauseID{pos, neg} {
			for _, c := range side {
				if flips, ok := s.signFlips(base, c); ok && bits.OnesCount(flips)%2 == 0 && !seen[flips] {
					seen[flips], members = true, append(members, c)
				}
			}
		}
		s.candidates = members
		if len(members) == 1<<(size-1) {
			s.setGate(true, members...)
			return true
		}
	}
	return false
}

// signFlips returns a bit for each literal of base that c negates, if the two have the same variables.
func (s *simplifier) signFlips(base, c clauseID) (flips uint, ok bool) {
	if a, b := s.clauses[base], s.clauses[c]; a.size != b.size || a.signature != b.signature {
		return 0, false
	}
	lits := s.literals(c)
	s.spend(len(lits))
	for i, l := range s.literals(base) {
		if slices.Contains(lits, l.Not()) {
			flips |= 1 << i
		} else if !slices.Contains(lits, l) {
			return 0, false
		}
	}
	return flips, true
}
