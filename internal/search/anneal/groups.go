package anneal

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Suits reports whether the hard clauses of f do nothing but state exactly-one groups.
func Suits(f *wcnf.Formula) bool {
	_, ok := findGroups(f)
	return ok
}

// findGroups returns the hard clauses whose literals exclude each other pair by pair, so that exactly one
// holds. No two of them share a variable. It reports whether they account for every hard constraint.
func findGroups(f *wcnf.Formula) (groups []uint32, ok bool) {
	if f.NumHard() == 0 || f.NumSums() > 0 {
		return nil, f.NumSums() == 0
	}
	groupOf := make([]uint32, 2*f.NumVars()) // by literal: 1 + its group
	excluded, visit := make([]uint32, len(groupOf)), uint32(0)
	excludesTheRest := func(l wcnf.Lit, clause []wcnf.Lit) bool {
		visit++
		for _, c := range f.Occurrences().Of(l.Not()) {
			if pair := f.Clause(int(c)); len(pair) == 2 && f.IsHard(int(c)) {
				excluded[pair[0].Not()], excluded[pair[1].Not()] = visit, visit
			}
		}
		return !slices.ContainsFunc(clause, func(other wcnf.Lit) bool { return other != l && excluded[other] != visit })
	}
	for c := range f.NumClauses() {
		clause := f.Clause(c)
		if !f.IsHard(c) || len(clause) == 2 {
			continue
		}
		groups = append(groups, uint32(c))
		for _, l := range clause {
			if groupOf[l] != 0 || groupOf[l.Not()] != 0 || !excludesTheRest(l, clause) {
				return nil, false
			}
			groupOf[l] = uint32(len(groups))
		}
	}
	// A pair is an exclusion within a group, or else must be a group of two.
	for c := range f.NumClauses() {
		if !f.IsHard(c) || len(f.Clause(c)) != 2 {
			continue
		}
		switch a, b := f.Clause(c)[0], f.Clause(c)[1]; {
		case groupOf[a.Not()] != 0 && groupOf[a.Not()] == groupOf[b.Not()]:
		case groupOf[a]|groupOf[b]|groupOf[a.Not()]|groupOf[b.Not()] == 0 && excludesTheRest(a, f.Clause(c)):
			groups = append(groups, uint32(c))
			groupOf[a], groupOf[b] = uint32(len(groups)), uint32(len(groups))
		default:
			return nil, false
		}
	}
	return groups, true
}
