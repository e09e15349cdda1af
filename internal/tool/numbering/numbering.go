// Package numbering gives a caller's variables, however sparse or large, consecutive numbers in a solver.
package numbering

import (
	"slices"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// A variable is found in a table if that then has at most this many entries for each variable, or is small.
const tableSlack, smallTable = 8, 1 << 16

const noted = -1

// Numbering maps the caller's literals, which are neither 0 nor math.MinInt32, to a solver's.
// The zero value is empty.
type Numbering struct {
	table     []int32
	sparse    map[int32]int32
	variables []int32 // ascending
	noted     []int32
}

func (n *Numbering) get(v int32) int32 {
	if int(v) < len(n.table) && n.table[v] != 0 {
		return n.table[v]
	}
	return n.sparse[v]
}

func (n *Numbering) set(v, number int32) {
	if missing := int(v) + 1 - len(n.table); missing > 0 && int(v) < smallTable+tableSlack*(len(n.variables)+len(n.noted)) {
		n.table = append(n.table, make([]int32, missing)...)
	}
	if int(v) < len(n.table) {
		n.table[v] = number
		delete(n.sparse, v)
		return
	}
	if n.sparse == nil {
		n.sparse = map[int32]int32{}
	}
	n.sparse[v] = number
}

// Note marks the literals' variables for the next Commit.
func (n *Numbering) Note(lits ...int32) {
	for _, l := range lits {
		if v := max(l, -l); n.get(v) == 0 {
			n.noted = append(n.noted, v)
			n.set(v, noted)
		}
	}
}

// Commit adds the noted variables to s. It does so in the caller's order, in which the searches find structure.
func (n *Numbering) Commit(s *slim.Solver) error {
	slices.Sort(n.noted)
	for _, v := range n.noted {
		number, err := s.NewVar()
		if err != nil {
			return err
		}
		n.set(v, int32(number))
	}
	inOrder := len(n.variables) == 0 || len(n.noted) == 0 || n.variables[len(n.variables)-1] < n.noted[0]
	if n.variables, n.noted = append(n.variables, n.noted...), nil; !inOrder {
		slices.Sort(n.variables)
	}
	return nil
}

// Lit returns the solver's literal, or 0 if its variable was not committed.
func (n *Numbering) Lit(l int32) int {
	if l < 0 {
		return -int(max(n.get(-l), 0))
	}
	return int(max(n.get(l), 0))
}

// AppendLits appends the Lit of each.
func (n *Numbering) AppendLits(dst []int, lits []int32) []int {
	for _, l := range lits {
		dst = append(dst, n.Lit(l))
	}
	return dst
}

// Variables returns those that were committed, ascending. The caller must not change them.
func (n *Numbering) Variables() []int32 { return n.variables }

// Holds reports whether l is true in the solver's model. A variable that the model lacks is false.
func (n *Numbering) Holds(model wcnf.Assignment, l int32) bool {
	v := n.Lit(max(l, -l))
	return (0 < v && v <= len(model) && model[v-1]) == (l > 0)
}
