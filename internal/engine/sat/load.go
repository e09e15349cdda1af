package sat

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// LoadHard adds a formula's variables, hard clauses and hard sums to an empty solver.
func (s *Solver) LoadHard(f *wcnf.Formula) {
	s.Reserve(f, false)
	for range f.NumVars() {
		s.NewVar()
	}
	for c := range f.NumClauses() {
		if f.IsHard(c) {
			s.AddClause(f.Clause(c)...)
		}
	}
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.Weight == wcnf.Hard {
			s.AddSum(sum, NoLit)
		}
	}
}

// Reserve makes room for a formula's variables and hard clauses, and for its
// relaxed soft clauses if soft is set, so that loading them copies nothing.
func (s *Solver) Reserve(f *wcnf.Formula, soft bool) {
	vars, words, binaries, ternaries := f.NumVars(), 0, 0, 0
	for c := range f.NumClauses() {
		size := len(f.Clause(c))
		if !soft && !f.IsHard(c) {
			continue
		}
		if size > 1 && !f.IsHard(c) { // its relaxation literal
			vars++
			size++
		}
		switch {
		case size == 2:
			binaries++
		case size == 3:
			ternaries++
		case size > 3:
			words += headerWords + size
		}
	}
	if soft { // room for counters, since outgrowing these arrays would set the peak of memory
		vars, ternaries = vars+vars/4, ternaries+ternaries/4+words/16
	}
	s.clauses.arena = slices.Grow(s.clauses.arena, words+words/4)
	s.clauses.binaries = slices.Grow(s.clauses.binaries, binaries+binaries/8)
	s.clauses.ternaries = slices.Grow(s.clauses.ternaries, ternaries+ternaries/8)
	s.values, s.watches.lists = slices.Grow(s.values, 2*vars), slices.Grow(s.watches.lists, 2*vars)
	s.vars, s.assigned = slices.Grow(s.vars, vars), slices.Grow(s.assigned, vars)
	s.phases.of, s.queue.links = slices.Grow(s.phases.of, vars), slices.Grow(s.queue.links, vars)
	s.heap.activity, s.heap.position = slices.Grow(s.heap.activity, vars), slices.Grow(s.heap.position, vars)
}
