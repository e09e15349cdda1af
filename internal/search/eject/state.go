// Package eject is simulated annealing among the solutions of a formula with hard clauses.
// A move is an ejection chain: one flip, and the flips that mend the hard clauses it broke.
package eject

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/internal/search"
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

// state is an assignment that keeps no scores. Most moves are rejected,
// and scores would have to be updated for each flip and again to undo it.
type state struct {
	formula *wcnf.Formula
	truth   []bool  // by literal
	bonus   []int64 // by literal: what the soft unit clauses gain from it

	// The lists are by literal.
	binaries    flat.Lists[wcnf.Lit]
	ternaries   flat.Lists[others]
	softs       flat.Lists[softOthers] // of two or three literals
	longs       flat.Lists[uint32]     // indices into the next two
	counts      []longClause
	clauseOf    []uint32
	hasLongSoft bool

	ticks int64
}

// newState indexes f, which must be normalised: no empty clause, no repeated variable.
func newState(f *wcnf.Formula) state {
	s := state{formula: f, truth: make([]bool, 2*f.NumVars()), bonus: make([]int64, 2*f.NumVars())}
	weight := search.ScaledWeights(f)
	longIndex := make([]uint32, f.NumClauses())
	isLong := func(c int) bool { return len(f.Clause(c)) > 3 || len(f.Clause(c)) == 1 && f.IsHard(c) }
	for c := range f.NumClauses() {
		if isLong(c) {
			longIndex[c] = uint32(len(s.counts))
			s.hasLongSoft = s.hasLongSoft || !f.IsHard(c)
			s.counts, s.clauseOf = append(s.counts, longClause{weight: weight(c)}), append(s.clauseOf, uint32(c))
		}
	}
	for l := range wcnf.Lit(len(s.truth)) {
		for _, c := range f.Occurrences().Of(l) {
			if c := int(c); isLong(c) {
				s.longs.Add(longIndex[c])
			} else {
				s.addShort(l, f.Clause(c), weight(c))
			}
		}
		s.closeLists()
	}
	s.ticks = int64(4 * f.NumLits())
	return s
}

func (s *state) closeLists() {
	s.binaries.Close()
	s.ternaries.Close()
	s.softs.Close()
	s.longs.Close()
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
		s.softs.Add(softOthers{rest, weight})
	case len(clause) == 2:
		s.binaries.Add(rest.a)
	default:
		s.ternaries.Add(rest)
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
	s.ticks += int64(len(a) + len(s.longs.Items))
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
	gained, lost := s.longs.Of(int32(l)), s.longs.Of(int32(l.Not()))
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
	softs, longs := s.softs.Of(int32(l)), s.longs.Of(int32(l))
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
