package incremental

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Request is what holds for one solve only.
type Request struct {
	Assumptions []wcnf.Lit
	// Excluded is clauses that rule out the solutions already listed, or nil.
	Excluded *Exclusions
}

// Exclusions is the clauses of one enumeration. They are only ever added to.
type Exclusions struct {
	Clauses [][]wcnf.Lit
}

func (r Request) clauses() [][]wcnf.Lit {
	if r.Excluded == nil {
		return nil
	}
	return r.Excluded.Clauses
}

// Solution is an assignment that has been checked in full.
type Solution struct {
	Model wcnf.Assignment
	// Costs has one for each of the problem's Priorities.
	Costs []uint64
	// Violated is the soft constraints that it pays for.
	Violated []int
}

// Better reports whether s is cheaper than other, which may be nil, at the highest priority where they differ.
func (s *Solution) Better(other *Solution) bool {
	return other == nil || slices.Compare(s.Costs, other.Costs) < 0
}

// Evaluate returns the solution that a is, which keeps a; or nil if it is none.
func (p *Problem) Evaluate(a wcnf.Assignment, r Request) *Solution {
	if a == nil || len(a) < p.numVars {
		return nil
	}
	for _, l := range r.Assumptions {
		if !a.Holds(l) {
			return nil
		}
	}
	for _, clause := range r.clauses() {
		if !a.Satisfies(clause) {
			return nil
		}
	}
	s := &Solution{Model: a[:p.numVars:p.numVars], Costs: make([]uint64, max(len(p.levels), 1))}
	for c, k := range slices.Backward(p.constraints) { // it is most often a new one that fails
		switch clause, sum := p.body(c); {
		case k.weight == 0 || holds(clause, sum, a):
		case k.weight == wcnf.Hard:
			return nil
		default:
			i, _ := p.levelOf(p.Priority(c))
			s.Costs[i] += k.weight
			s.Violated = append(s.Violated, c)
		}
	}
	slices.Reverse(s.Violated)
	return s
}
