package wcnf

import (
	"slices"
	"strconv"
)

// origin relates a Formula to the file that it was read from. The zero value suits a Builder's.
type origin struct {
	dialect  Dialect
	units    Units
	decision bool
	names    []string // of the file's variables; nil if they are x1, x2 and so on
	added    []Sum    // for each of the last variables, when it is true; it may use those before it

	// The number of the file's constraint that each clause and sum stands for: 0 for none, and
	// negative for its opposite. Both are nil if the constraints are the clauses, and then the sums.
	clauseNumbers, sumNumbers []int32
}

// Dialect returns the format that f was read from. It is Headerless for a Builder's formula.
func (f *Formula) Dialect() Dialect { return f.origin.dialect }

// Units returns what the costs of f stand for in the file that it was read from.
func (f *Formula) Units() Units { return f.origin.units }

// IsDecision reports whether the file asks for any solution and not for the best, as CNF+, KNF
// and OPB without an objective do.
func (f *Formula) IsDecision() bool { return f.origin.decision }

// NumInputVars returns the number of variables that the file has. Any after them were added by
// the reader, as for a product, and are no part of an answer.
func (f *Formula) NumInputVars() int { return f.numVars - len(f.origin.added) }

// Name returns the name that v has in an OPB or WBO file, or else "x" and its number from 1.
func (f *Formula) Name(v Var) string {
	if int(v) < len(f.origin.names) {
		return f.origin.names[v]
	}
	return "x" + strconv.Itoa(int(v)+1)
}

// Extend returns the first NumInputVars values of a, followed by those that they give the added variables.
func (f *Formula) Extend(a Assignment) Assignment {
	all := append(make(Assignment, 0, f.numVars), a[:f.NumInputVars()]...)
	for i := range f.origin.added {
		d := &f.origin.added[i]
		all = append(all, d.Violation(d.Value(all)) == 0)
	}
	return all
}

// Falsified returns the soft constraints that a violates, in ascending order. They count from 1 in
// the order of the file, the hard ones included. A Builder's sums count on from its clauses.
func (f *Formula) Falsified(a Assignment) []int {
	falsified := []int{}
	note := func(numbers []int32, i, usual int, holds bool) {
		if numbers != nil {
			usual = int(numbers[i])
		}
		if usual > 0 && !holds || usual < 0 && holds {
			falsified = append(falsified, max(usual, -usual))
		}
	}
	for c, weight := range f.weights {
		if weight != Hard {
			note(f.origin.clauseNumbers, c, c+1, a.Satisfies(f.Clause(c)))
		}
	}
	for i := range f.sums {
		if s := &f.sums[i]; s.Weight != Hard {
			note(f.origin.sumNumbers, i, len(f.weights)+i+1, s.Violation(s.Value(a)) == 0)
		}
	}
	slices.Sort(falsified)
	return falsified
}
