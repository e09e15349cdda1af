package simplify

import (
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

// lookupTicks is the cost of a look into the hash table, which usually misses the cache.
const lookupTicks = 16

// merge joins equal soft clauses, and cancels opposite soft units against each other.
func (s *simplifier) merge() {
	if s.input.NumSoft() > 0 {
		s.mergeUnits()
		s.mergeClauses()
	}
}

func (s *simplifier) mergeUnits() {
	s.spend(len(s.clauses)/2 + s.numVars)
	unitOf := make([]clauseID, s.numVars) // one more than the variable's unit so far, or 0
	for c := range s.numClauses() {
		if s.clauses[c].size != 1 {
			continue
		}
		l := s.literals(c)[0]
		switch first := unitOf[l.Var()] - 1; {
		case unitOf[l.Var()] == 0 || s.removed(first):
		case s.literals(first)[0] == l:
			s.join(first, c)
		default: // exactly one of the two is false
			common := min(s.weight(first), s.weight(c))
			s.offset += common
			s.setWeight(first, s.weight(first)-common)
			s.setWeight(c, s.weight(c)-common)
		}
		if !s.removed(c) {
			unitOf[l.Var()] = c + 1
		}
	}
}

func (s *simplifier) mergeClauses() {
	s.spend(len(s.clauses) / 2)
	mergeable := func(cl clause) bool { return !cl.hard && cl.size > 1 }
	var count uint
	for _, cl := range s.clauses {
		if mergeable(cl) {
			count++
		}
	}
	if count < 2 {
		return
	}

	// Open addressing. The tag spares most collisions a visit to the clause.
	type slot struct {
		tag    uint32 // never 0 in a slot that is in use
		clause clauseID
	}
	table := make([]slot, count+count/2)
	for c := clauseID(0); c < s.numClauses() && s.running(); c++ {
		if !mergeable(s.clauses[c]) {
			continue
		}
		lits := s.literals(c)
		hash := hashSet(lits)
		tag := uint32(hash) | 1
		i, _ := bits.Mul64(hash, uint64(len(table)))
		for table[i].tag != 0 && (table[i].tag != tag || !s.sameSet(lits, s.literals(table[i].clause))) {
			if i++; i == uint64(len(table)) {
				i = 0
			}
			s.spend(1)
		}
		s.spend(lookupTicks + len(lits))
		if table[i].tag != 0 {
			s.join(table[i].clause, c)
		}
		if !s.removed(c) {
			table[i] = slot{tag, c}
		}
	}
}

// join moves the weight of duplicate to first, unless the sum is too much for one clause.
func (s *simplifier) join(first, duplicate clauseID) {
	if sum := s.weight(first) + s.weight(duplicate); sum <= wcnf.MaxWeight {
		s.setWeight(first, sum)
		s.remove(duplicate)
	}
}

func (s *simplifier) sameSet(a, b []wcnf.Lit) bool {
	same := len(a) == len(b)
	s.setMarks(a, true)
	for _, l := range b {
		same = same && s.marks[l]
	}
	s.setMarks(a, false)
	return same
}

// goldenRatio is 2^64 divided by the golden ratio, the multiplier of Fibonacci hashing.
const goldenRatio = 0x9E3779B97F4A7C15

// hashSet hashes literals regardless of their order.
func hashSet(lits []wcnf.Lit) (hash uint64) {
	for _, l := range lits {
		x := (uint64(l) + 1) * goldenRatio
		hash += (x ^ x>>32) * goldenRatio
	}
	return hash
}
