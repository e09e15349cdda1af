package anneal

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Side clauses are few if the soft clauses that couple variables are this many times as many,
	// or if all variables are this many times as many as theirs.
	sideRatio = 4
	// maxSideDegree is the most side clauses of a variable. More would leave its field too few bits for the soft ones.
	maxSideDegree = 4000
	// maxPasses limits the search for exclusions, which a variable in many clauses could make quadratic.
	maxPasses = 8
)

// constraints divides the hard clauses. Most must state exactly-one groups pair by pair. The rest are side clauses.
type constraints struct {
	groups     []uint32 // the clauses whose literals exclude each other; no two share a variable
	isSide     []bool   // by clause
	sides      int
	sideDegree int // the most side clauses that a variable is in
}

// Suits reports whether the hard clauses of f do little but state exactly-one groups.
func Suits(f *wcnf.Formula) bool { return findConstraints(f) != nil }

// findConstraints returns nil if f has sums, or too many side clauses.
func findConstraints(f *wcnf.Formula) *constraints {
	if f.NumSums() > 0 {
		return nil
	}
	d := divider{formula: f, constraints: constraints{isSide: make([]bool, f.NumClauses())}}
	if f.NumHard() == 0 {
		return &d.constraints
	}
	d.groupOf, d.excluded, d.degree = make([]uint32, 2*f.NumVars()), make([]uint32, 2*f.NumVars()), make([]uint16, f.NumVars())
	for c := range f.NumClauses() {
		if !f.IsHard(c) && len(f.Clause(c)) > 1 {
			d.coupling++
		}
	}
	// Long clauses go first, since they tell which of the short ones are their exclusions.
	for _, long := range [...]bool{true, false} {
		for c := range f.NumClauses() {
			if f.IsHard(c) && len(f.Clause(c)) > 2 == long && !d.take(c) {
				return nil
			}
		}
	}
	return &d.constraints
}

// divider sorts hard clauses into constraints.
type divider struct {
	constraints
	formula  *wcnf.Formula
	groupOf  []uint32 // by literal: 1 + its group
	excluded []uint32 // by literal: the last visit that found it excluded
	degree   []uint16 // by variable: its side clauses
	visit    uint32

	coupling, sideVars, work int
}

// take sorts a hard clause, and reports whether the formula may still suit.
func (d *divider) take(c int) bool {
	switch lits := d.formula.Clause(c); {
	case len(lits) == 2 && d.groupOf[lits[0].Not()] != 0 && d.groupOf[lits[0].Not()] == d.groupOf[lits[1].Not()]:
	case d.isGroup(lits):
		d.groups = append(d.groups, uint32(c))
		for _, l := range lits {
			d.groupOf[l] = uint32(len(d.groups))
		}
	default:
		return d.takeSide(c)
	}
	return true
}

func (d *divider) takeSide(c int) bool {
	f := d.formula
	d.isSide[c] = true
	d.sides++
	for _, l := range f.Clause(c) {
		if d.degree[l.Var()]++; d.degree[l.Var()] == 1 {
			d.sideVars++
		}
		d.sideDegree = max(d.sideDegree, int(d.degree[l.Var()]))
	}
	few := sideRatio*d.sides <= d.coupling || sideRatio*d.sideVars <= min(f.NumVars(), d.coupling)
	return few && d.sideDegree <= maxSideDegree && d.work <= maxPasses*f.NumLits()
}

// isGroup reports whether the literals of a clause are in no group yet, and exclude each other.
func (d *divider) isGroup(clause []wcnf.Lit) bool {
	return !slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return d.groupOf[l]|d.groupOf[l.Not()] != 0 }) &&
		!slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return !d.excludesTheRest(l, clause) })
}

func (d *divider) excludesTheRest(l wcnf.Lit, clause []wcnf.Lit) bool {
	f, clauses := d.formula, d.formula.Occurrences().Of(l.Not())
	d.visit++
	d.work += len(clauses)
	for _, c := range clauses {
		if pair := f.Clause(int(c)); len(pair) == 2 && f.IsHard(int(c)) {
			d.excluded[pair[0].Not()], d.excluded[pair[1].Not()] = d.visit, d.visit
		}
	}
	return !slices.ContainsFunc(clause, func(other wcnf.Lit) bool { return other != l && d.excluded[other] != d.visit })
}
