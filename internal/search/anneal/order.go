package anneal

import "github.com/slimsat/slimsat/wcnf"

// breadthFirst orders groups so that those which share a soft clause lie close together, and a sweep stays in the cache.
func breadthFirst(f *wcnf.Formula, groups []uint32) (order []uint32) {
	if len(groups) == 0 {
		return nil
	}
	groupOf := make([]uint32, f.NumVars()) // by variable: 1 + its group's clause, or 0 if none is left to place
	for _, c := range groups {
		for _, l := range f.Clause(int(c)) {
			groupOf[l.Var()] = c + 1
		}
	}
	place := func(l wcnf.Lit) {
		if c := groupOf[l.Var()]; c != 0 {
			order = append(order, c-1)
			for _, member := range f.Clause(int(c - 1)) {
				groupOf[member.Var()] = 0
			}
		}
	}
	next := 0
	for _, root := range groups {
		for place(f.Clause(int(root))[0]); next < len(order); next++ {
			// One member's clauses stand for the rest.
			for _, c := range f.Occurrences().OfVar(f.Clause(int(order[next]))[0].Var()) {
				for _, l := range f.Clause(int(c)) {
					place(l)
				}
			}
		}
	}
	return order
}
