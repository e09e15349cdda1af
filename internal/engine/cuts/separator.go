// Package cuts finds rows that all solutions of a formula satisfy, and that a point of its
// linear relaxation does not: the formula's own clauses, cliques, and cores.
package cuts

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

// Separator adds such rows to a program. With each, it moves its copy of the point towards
// satisfying that row, so that the next ones cut somewhere else.
type Separator struct {
	// Margin is how far a row must be violated.
	Margin float32
	// Reach is the most literals that one search for a core may derive.
	Reach int

	formula *wcnf.Formula
	program *lp.Program
	rng     *rand.Rand
	x       []float32 // by literal
	known   known
	row     []wcnf.Lit
	work    *int64
	binaries
	derivation
	marked     []bool // by literal: it is in a core's row, or a rival of a clique's new member
	candidates []wcnf.Lit
}

// New returns a separator for a normalised formula and the program that lp.Price has made of it. It adds its ticks to work.
func New(f *wcnf.Formula, p *lp.Program, rng *rand.Rand, work *int64) *Separator {
	s := &Separator{formula: f, program: p, rng: rng, work: work, x: make([]float32, 2*p.NumColumns())}
	s.binaries, s.position, s.marked = newBinaries(f, p), make([]int32, 2*f.NumVars()), make([]bool, len(s.x))
	*work += int64(3*f.NumClauses() + 2*p.NumColumns())
	return s
}

// A Point gives each column of a program a value.
type Point interface{ Value(v wcnf.Var) float64 }

// Begin sets the point to cut off.
func (s *Separator) Begin(point Point) {
	for v := range wcnf.Var(s.program.NumColumns()) {
		s.set(v.Pos(), float32(point.Value(v)))
	}
	s.known.read(s.program)
	*s.work += int64(s.program.NumColumns() + s.program.NumTerms()/2 + 8*s.program.NumRows())
}

func (s *Separator) set(l wcnf.Lit, x float32) {
	s.x[l] = min(max(x, 0), 1)
	s.x[l.Not()] = 1 - s.x[l]
}

// add adds the row that so many literals of s.row hold, and reports whether it is new.
func (s *Separator) add(count int) bool {
	if s.known.isCrowded(s.program) {
		s.known.read(s.program)
	}
	if *s.work += int64(20 + len(s.row)); !s.known.insert(s.row) {
		return false
	}
	s.program.AddAtLeast(count, s.row)
	return true
}

// Clause adds the formula's clause c if it is violated, and reports whether it did. A hard one of two literals becomes a clique.
func (s *Separator) Clause(c int) bool {
	lits, falsified := s.formula.Clause(c), s.program.Falsified(c)
	var sum float32
	if falsified != lp.NoLit {
		sum = s.x[falsified]
	}
	for _, l := range lits {
		sum += s.x[l]
	}
	if *s.work += int64(1 + len(lits)/3); sum >= 1-s.Margin {
		return false
	}
	if len(lits) == 2 && falsified == lp.NoLit {
		return s.growClique(lits[0].Not(), lits[1].Not())
	}
	if s.row = append(s.row[:0], lits...); falsified != lp.NoLit {
		s.row = append(s.row, falsified)
	}
	return s.addClause(1 - sum)
}

// addClause adds s.row as a clause. If all its literals have a price, they make up half the shortfall, the cheap ones most.
func (s *Separator) addClause(shortfall float32) bool {
	var ease float32
	for _, l := range s.row {
		price := s.program.PriceOf(l)
		if price == 0 {
			return s.add(1)
		}
		ease += 1 / float32(price)
	}
	for _, l := range s.row {
		s.set(l, s.x[l]+shortfall/2/ease/float32(s.program.PriceOf(l)))
	}
	*s.work += int64(2 * len(s.row))
	return s.add(1)
}
