package wcnf

// Assignment gives each variable a value. Read it with Value or Dimacs, which number the
// variables from 1 as files do. An index is a Var, which counts from 0: a[0] is a.Value(1).
type Assignment []bool

// Holds reports whether l is true.
func (a Assignment) Holds(l Lit) bool { return a[l.Var()] == l.IsPos() }

// Set makes l true.
func (a Assignment) Set(l Lit) { a[l.Var()] = l.IsPos() }

// Lit returns the literal of v that is true.
func (a Assignment) Lit(v Var) Lit { return v.Lit(a[v]) }

// Satisfies reports whether some literal of the clause is true.
func (a Assignment) Satisfies(clause []Lit) bool {
	for _, l := range clause {
		if a.Holds(l) {
			return true
		}
	}
	return false
}

// AppendDiff appends to dst the literals that hold in b but not in a.
// b must be at least as long as a.
func (a Assignment) AppendDiff(dst []Lit, b Assignment) []Lit {
	type block = [32]bool // solutions mostly agree, and whole blocks compare fast
	const size = len(block{})
	for from := 0; from < len(a); from += size {
		if from+size <= len(a) && *(*block)(a[from:]) == *(*block)(b[from:]) {
			continue
		}
		for v := from; v < min(from+size, len(a)); v++ {
			if a[v] != b[v] {
				dst = append(dst, b.Lit(Var(v)))
			}
		}
	}
	return dst
}

// String returns one digit per variable, as on a "v" line.
func (a Assignment) String() string {
	digits := make([]byte, len(a))
	for v, value := range a {
		digits[v] = '0'
		if value {
			digits[v] = '1'
		}
	}
	return string(digits)
}
