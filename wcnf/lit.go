package wcnf

import "strconv"

// MaxVars is the largest variable index a formula may use.
const MaxVars = 100_000_000

// Var is a variable. Variables count from 0: Var(0) is written 1 in a file.
type Var uint32

// Lit is a variable or its negation, packed so that it can index an array.
// It is not the number that files write: convert with FromDimacs and Dimacs.
type Lit uint32

// Pos returns the literal that holds when v is true.
func (v Var) Pos() Lit { return Lit(v) << 1 }

// Neg returns the literal that holds when v is false.
func (v Var) Neg() Lit { return Lit(v)<<1 | 1 }

// Lit returns the literal that holds when v has the given value.
func (v Var) Lit(value bool) Lit {
	var sign Lit
	if !value {
		sign = 1
	}
	return Lit(v)<<1 | sign
}

// FromDimacs converts a literal as files write it, such as 3 or -3.
// n must be non-zero and at most MaxVars in magnitude.
func FromDimacs(n int) Lit {
	if n < 0 {
		return Var(-n - 1).Neg()
	}
	return Var(n - 1).Pos()
}

// Var returns the literal's variable.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// IsPos reports whether l is an unnegated variable.
func (l Lit) IsPos() bool { return l&1 == 0 }

// Dimacs returns the literal as files write it.
func (l Lit) Dimacs() int {
	if l.IsPos() {
		return int(l.Var()) + 1
	}
	return -int(l.Var()) - 1
}

// String returns the literal as files write it.
func (l Lit) String() string { return strconv.Itoa(l.Dimacs()) }
