// Package wcnf holds weighted partial MaxSAT formulas and their assignments,
// and reads and writes both in the formats of the MaxSAT Evaluation and the Pseudo-Boolean Competition.
//
// Most programs need only literals as files write them: 3 is the third variable, and -3
// its negation. [Builder.Hard] and [Builder.Soft] take those, and [Assignment.Value],
// [Assignment.Dimacs] and [Formula.DimacsClause] give them back.
//
// [Var] and [Lit] are for inner loops. They count from 0, as does an index into an Assignment.
package wcnf

import (
	"fmt"
	"math"
	"sync"
)

const (
	// Hard is the weight that marks a hard clause.
	Hard uint64 = math.MaxUint64
	// MaxWeight is the largest weight of a soft clause.
	MaxWeight uint64 = math.MaxInt64
	// MaxTotalWeight is the largest sum of soft weights.
	MaxTotalWeight uint64 = math.MaxUint64 - 1
)

// Formula is an immutable list of weighted clauses, and one of weighted sums, each kept in input order.
// It is safe for concurrent use. Make one with a Builder or by reading a file.
type Formula struct {
	numVars    int
	numHard    int
	softWeight uint64
	lits       []Lit
	starts     []uint32 // clause c is lits[starts[c]:starts[c+1]]
	weights    []uint64
	sums       []Sum
	numTerms   int
	origin     origin

	indexOnce sync.Once
	index     Occurrences
}

// NumVars returns the number of variables, used or not.
func (f *Formula) NumVars() int { return f.numVars }

// NumClauses returns the number of hard and soft clauses.
func (f *Formula) NumClauses() int { return len(f.weights) }

// NumHard returns the number of hard clauses.
func (f *Formula) NumHard() int { return f.numHard }

// NumSoft returns the number of soft clauses.
func (f *Formula) NumSoft() int { return len(f.weights) - f.numHard }

// NumLits returns the summed length of all clauses.
func (f *Formula) NumLits() int { return len(f.lits) }

// SoftWeight returns the summed weight of the soft clauses and sums.
func (f *Formula) SoftWeight() uint64 { return f.softWeight }

// Clause returns the packed literals of clause c. The caller must not change them.
// DimacsClause numbers them as files do.
func (f *Formula) Clause(c int) []Lit {
	end := f.starts[c+1]
	return f.lits[f.starts[c]:end:end]
}

// Weight returns the weight of clause c, which is Hard for a hard clause.
func (f *Formula) Weight(c int) uint64 { return f.weights[c] }

// IsHard reports whether clause c must be satisfied.
func (f *Formula) IsHard(c int) bool { return f.weights[c] == Hard }

// Cost returns the summed weight of the soft clauses and sums that a falsifies.
// It returns an error if a is too short or falsifies a hard one.
func (f *Formula) Cost(a Assignment) (uint64, error) {
	if len(a) < f.numVars {
		return 0, fmt.Errorf("the assignment has %d variables, the formula has %d", len(a), f.numVars)
	}
	var cost uint64
	for c, weight := range f.weights {
		if a.Satisfies(f.Clause(c)) {
			continue
		}
		if weight == Hard {
			return 0, fmt.Errorf("the assignment falsifies clause %d, which is hard", c+1)
		}
		cost += weight
	}
	for i := range f.sums {
		switch s := &f.sums[i]; {
		case s.Violation(s.Value(a)) == 0:
		case s.Weight == Hard:
			return 0, fmt.Errorf("the assignment violates sum %d, which is hard", i+1)
		default:
			cost += s.Weight
		}
	}
	return cost, nil
}
