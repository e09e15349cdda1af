package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/wcnf"
)

// Clauses and sums are numbered as one list here: sum i is constraint NumClauses+i.

// TrackLines makes a read with these options note the line on which each constraint starts.
// Call the result after the read.
func TrackLines(opts *wcnf.ReadOptions) func() []int {
	var clauses, sums []int
	opts.OnClause = func(line int) { clauses = append(clauses, line) }
	opts.OnSum = func(line int) { sums = append(sums, line) }
	return func() []int { return append(clauses, sums...) }
}

func numConstraints(f *wcnf.Formula) int { return f.NumClauses() + f.NumSums() }

func weight(f *wcnf.Formula, c int) uint64 {
	if c < f.NumClauses() {
		return f.Weight(c)
	}
	return f.Sum(c - f.NumClauses()).Weight
}

// violates reports whether constraint c fails whatever the values that are not given. A nil given gives all.
func violates(f *wcnf.Formula, c int, values wcnf.Assignment, given []bool) bool {
	isOpen := func(l wcnf.Lit) bool { return given != nil && !given[l.Var()] }
	if c < f.NumClauses() {
		return !slices.ContainsFunc(f.Clause(c), func(l wcnf.Lit) bool { return isOpen(l) || values.Holds(l) })
	}
	s := f.Sum(c - f.NumClauses())
	var value, open int64
	for _, t := range s.Terms {
		if isOpen(t.Lit) {
			open += t.Coef
		} else if values.Holds(t.Lit) {
			value += t.Coef
		}
	}
	if s.Parity {
		return open == 0 && value%2 != s.Min
	}
	return value > s.Max || value+open < s.Min
}

// Falsified returns the constraints that stand for those of the file that the values violate, in the file's order.
func Falsified(f *wcnf.Formula, values wcnf.Assignment, given []bool) (constraints []int) {
	for c := range numConstraints(f) {
		if position, opposite := f.Position(c); position > 0 && violates(f, c, values, given) != opposite {
			constraints = append(constraints, c)
		}
	}
	slices.SortFunc(constraints, func(a, b int) int {
		first, _ := f.Position(a)
		second, _ := f.Position(b)
		return cmp.Compare(first, second)
	})
	return constraints
}

// Describe shows a clause of a DIMACS file as WCNF has it. Of any other constraint it gives only
// the weight, since the formula holds it in another form than the file.
func Describe(f *wcnf.Formula, c int) string {
	_, opposite := f.Position(c)
	hard, cost := weight(f, c) == wcnf.Hard, f.Units().Scale().Format(weight(f, c))
	switch isClause := c < f.NumClauses() && !f.IsNamed(); {
	case opposite:
		return "a clause of weight -" + cost
	case !isClause && hard:
		return "a hard constraint"
	case !isClause:
		return "a constraint of weight " + cost
	case hard:
		cost = "h"
	}
	var text strings.Builder
	for _, l := range f.Clause(c) {
		fmt.Fprint(&text, " ", l)
	}
	return cost + text.String() + " 0"
}
