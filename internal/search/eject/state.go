// Package eject is simulated annealing among the solutions of a formula with hard clauses.
// A move is an ejection chain: one flip, and the flips that mend the hard clauses it broke.
package eject

import (
	"math/bits"

	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// others are the other literals of a short clause. A binary clause has the same one twice.
type others struct{ a, b wcnf.Lit }

type softOthers struct {
	others
	weight int64
}

// longClause counts its true literals, which a short one does not need to.
type longClause struct {
	trues    int32
	critical wcnf.Lit // the XOR of the true literals
	weight   int64    // 0 if hard
}

// lists holds one list for each literal.
type lists[T any] struct {
	starts []uint32
	items  []T
}

func (ls *lists[T]) add(item T) { ls.items = append(ls.items, item) }
func (ls *lists[T]) next()      { ls.starts = append(ls.starts, uint32(len(ls.items))) }

func (ls *lists[T]) of(l wcnf.Lit) []T {
	return ls.items[*unchecked.At(ls.starts, l):*unchecked.At(ls.starts, l+1)]
}

// state is an assignment that keeps no scores. Most moves are rejected,
// and scores would have to be updated for each flip and again to undo it.
type state struct {
	formula *wcnf.Formula
	truth   []bool  // by literal
	bonus   []int64 // by literal: what the soft unit clauses gain from it

	binaries    lists[wcnf.Lit]
	ternaries   lists[others]
	softs       lists[softOthers] // of two or three literals
	longs       lists[uint32]     // indices into the next two
	counts      []longClause
	clauseOf    []uint32
	hasLongSoft bool

	ticks int64
}

// newState indexes f, which must be normalised: no empty clause, no repeated variable.
func newState(f *wcnf.Formula) state {
	s := state{formula: f, truth: make([]bool, 2*f.NumVars()), bonus: make([]int64, 2*f.NumVars())}
	weight := scaledWeights(f)
	longIndex := make([]uint32, f.NumClauses())
	isLong := func(c int) bool { return len(f.Clause(c)) > 3 || len(f.Clause(c)) == 1 && f.IsHard(c) }
	for c := range f.NumClauses() {
		if isLong(c) {
			longIndex[c] = uint32(len(s.counts))
			s.hasLongSoft = s.hasLongSoft || !f.IsHard(c)
			s.counts, s.clauseOf = append(s.counts, longClause{weight: weight(c)}), append(s.clauseOf, uint32(c))
		}
	}
	s.nextLists()
	for l := range wcnf.Lit(len(s.truth)) {
		for _, c := range f.Occurrences().Of(l) {
			if c := int(c); isLong(c) {
				s.longs.add(longIndex[c])
			} else {
				s.addShort(l, f.Clause(c), weight(c))
			}
		}
		s.nextLists()
	}
	s.ticks = int64(4 * f.NumLits())
	return s
}

// scaledWeights returns the weight of a clause, 0 if hard, such that no sum of them overflows.
func scaledWeights(f *wcnf.Formula) func(c int) int64 {
	shift := max(bits.Len64(f.SoftWeight())-60, 0)
	return func(c int) int64 {
		if f.IsHard(c) {
			return 0
		}
		return int64(max(f.Weight(c)>>shift, 1))
	}
}

func (s *state) nextLists() {
	s.binaries.next()
	s.ternaries.next()
	s.softs.next()
	s.longs.next()
}

func (s *state) addShort(l wcnf.Lit, clause []wcnf.Lit, weight int64) {
	rest := others{clause[0], clause[len(clause)-1]}
	switch {
	case len(clause) == 1:
		s.bonus[l] += weight
		s.bonus[l.Not()] -= weight
		return
	case rest.a == l:
		rest.a = clause[1]
	case rest.b == l:
		rest.b = clause[len(clause)-2]
	}
	switch {
	case weight > 0:
		s.softs.add(softOthers{rest, weight})
	case len(clause) == 2:
		s.binaries.add(rest.a)
	default:
		s.ternaries.add(rest)
	}
}

func (s *state) holds(l wcnf.Lit) bool        { return *unchecked.At(s.truth, l) }
func (s *state) neither(rest others) bool     { return !s.holds(rest.a) && !s.holds(rest.b) }
func (s *state) count(c uint32) *longClause   { return unchecked.At(s.counts, c) }
func (s *state) literals(c uint32) []wcnf.Lit { return s.formula.Clause(int(s.clauseOf[c])) }

func (s *state) load(a wcnf.Assignment) {
	for v := range wcnf.Var(len(a)) {
		s.truth[v.Pos()], s.truth[v.Neg()] = a[v], !a[v]
	}
	for c := range uint32(len(s.counts)) {
		long := longClause{weight: s.counts[c].weight}
		for _, l := range s.literals(c) {
			if s.holds(l) {
				long.trues++
				long.critical ^= l
			}
		}
		s.counts[c] = long
	}
	s.ticks += int64(len(a) + len(s.longs.items))
}

func (s *state) copyTo(a wcnf.Assignment) {
	for v := range wcnf.Var(len(a)) {
		a[v] = s.holds(v.Pos())
	}
	s.ticks += int64(len(a) / 4)
}

// flip makes the false literal l true.
func (s *state) flip(l wcnf.Lit) {
	s.truth[l], s.truth[l.Not()] = true, false
	gained, lost := s.longs.of(l), s.longs.of(l.Not())
	for _, c := range gained {
		s.count(c).trues++
		s.count(c).critical ^= l
	}
	for _, c := range lost {
		s.count(c).trues--
		s.count(c).critical ^= l.Not()
	}
	s.ticks += int64(2 + (len(gained)+len(lost))/2)
}

// price returns by how much flipping l would raise the cost.
func (s *state) price(l wcnf.Lit) int64 {
	return s.weightAt(l.Not(), 1) - s.weightAt(l, 0) - s.bonus[l]
}

// weightAt returns the weight of the soft clauses, units aside, in which l is the only
// literal that could be true. trues is 1 if it is, else 0.
func (s *state) weightAt(l wcnf.Lit, trues int32) (weight int64) {
	softs, longs := s.softs.of(l), s.longs.of(l)
	for _, soft := range softs {
		if s.neither(soft.others) {
			weight += soft.weight
		}
	}
	if s.hasLongSoft {
		for _, c := range longs {
			if long := s.count(c); long.trues == trues {
				weight += long.weight
			}
		}
		s.ticks += int64(len(longs) / 2)
	}
	s.ticks += int64(1 + len(softs)/2)
	return weight
}
