package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// relaxedVars marks the variables of soft clauses that are written as hard ones, with a priced variable to relax them.
// An input at the end of a decision diagram can look like that too, so it marks none unless most known decisions do.
func relaxedVars(m *remainder, meter *meter) []bool {
	marked := make([]bool, len(m.known))
	relaxing, others := 0, 0
	for v := range wcnf.Var(len(marked)) {
		if !m.given[v] {
			continue
		}
		clauses := m.occurrences.ofVar(v)
		meter.charge(4 + 2*min(len(clauses), fewClauses))
		if !m.relaxes(v.Pos()) && !m.relaxes(v.Pos().Not()) {
			others++
			continue
		}
		relaxing++
		for _, c := range clauses {
			for _, l := range m.f.Clause(int(c)) {
				marked[l.Var()] = marked[l.Var()] || m.isOpen(c)
			}
		}
	}
	if meter.charge(len(marked)); relaxing < others {
		clear(marked)
	}
	return marked
}

// fewClauses is the most clauses of a priced variable that may stand for a clause over decisions.
const fewClauses = 8

// relaxes reports whether l is in a few open clauses and its negation in none. None may be binary, as in counters and sorters.
func (m *remainder) relaxes(l wcnf.Lit) bool {
	clauses := m.occurrences.of(l)
	return len(m.occurrences.ofVar(l.Var())) <= fewClauses &&
		slices.ContainsFunc(clauses, m.isOpen) && !slices.ContainsFunc(m.occurrences.of(l.Not()), m.isOpen) &&
		!slices.ContainsFunc(clauses, func(c uint32) bool { return m.isOpen(c) && len(m.f.Clause(int(c))) == 2 })
}

func (m *remainder) isOpen(c uint32) bool { return !m.gone[c] && m.f.IsHard(int(c)) }
