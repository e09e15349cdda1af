package wcnf

import "fmt"

// Value reports whether a literal is true, numbered as in files and in Builder.Hard:
// Value(3) is the value of variable 3, and Value(-3) its opposite.
// It panics if the assignment has no such variable.
func (a Assignment) Value(literal int) bool {
	if literal == 0 || literal > len(a) || literal < -len(a) {
		panic(fmt.Sprintf("wcnf: literal %d is not in an assignment of %d variables, which count from 1", literal, len(a)))
	}
	return a.Holds(FromDimacs(literal))
}

// Dimacs returns the true literal of each variable as files write it, such as [1 -2 3].
func (a Assignment) Dimacs() []int {
	literals := make([]int, len(a))
	for v := range a {
		literals[v] = a.Lit(Var(v)).Dimacs()
	}
	return literals
}

// DimacsClause returns the literals of clause c as files write them, and as Builder.Hard
// and Builder.Soft take them. Clauses count from 0, as in Weight.
func (f *Formula) DimacsClause(c int) []int {
	clause := f.Clause(c)
	literals := make([]int, len(clause))
	for i, l := range clause {
		literals[i] = l.Dimacs()
	}
	return literals
}
