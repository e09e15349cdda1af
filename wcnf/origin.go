package wcnf

import "strconv"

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
	// top is 1 + the clause, or the sum after those, that keeps a WBO file's cost below its top; or 0.
	top int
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

// IsNamed reports whether an answer to the file gives literals by name, as in "v x1 -x2".
func (f *Formula) IsNamed() bool { return f.Dialect() == OPB || f.Dialect() == WBO }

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

// Position returns the place among the file's constraints, from 1, of clause i, or of sum i-NumClauses.
// It is 0 for what the reader added, as for an objective or a product. A clause of negative weight
// is held as its opposite, which costs when that clause holds.
func (f *Formula) Position(i int) (position int, opposite bool) {
	switch {
	case f.origin.clauseNumbers == nil:
		position = i + 1
	case i < f.NumClauses():
		position = int(f.origin.clauseNumbers[i])
	default:
		position = int(f.origin.sumNumbers[i-f.NumClauses()])
	}
	return max(position, -position), position < 0
}

// IsDefinition reports whether clause i, or sum i-NumClauses, only ties a variable that the reader
// added to what it stands for. Extend satisfies all such, so they rule out no answer.
func (f *Formula) IsDefinition(i int) bool {
	if position, _ := f.Position(i); position > 0 || i+1 == f.origin.top {
		return false
	}
	if i < f.NumClauses() {
		return f.IsHard(i)
	}
	return f.sums[i-f.NumClauses()].Weight == Hard
}
