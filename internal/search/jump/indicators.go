package jump

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// An indicator is a variable that is 1 only when one of its clauses needs it.
type indicator struct {
	v       wcnf.Var
	clauses []row // without v
}

func (in *indicator) fill(values []int64) {
	values[in.v] = 0
	for i := range in.clauses {
		if c := &in.clauses[i]; c.value(values) < c.lo {
			values[in.v] = 1
		}
	}
}

// Copies of a larger coefficient might overflow a sum.
const maxSubstituted = 1 << 30

// removeIndicators takes out the indicators of which at most one clause can be in need at a time.
// Each clause then pays the indicator's price and takes its place in sums, so that a move's score
// shows what it sets off.
func (m *model) removeIndicators() {
	entries := m.transpose()
	isClause, isGroup, isFloor := make([]bool, len(m.rows)), make([]bool, len(m.rows)), make([]bool, len(m.rows))
	for i := range m.rows {
		r := &m.rows[i]
		_, most := m.span(r)
		isFloor[i] = r.isHard() && !r.parity && r.hi >= most
		isClause[i] = m.isClause(&m.rows[i])
		isGroup[i] = !isClause[i] && m.isGroup(&m.rows[i])
	}
	groups := make([][]uint32, len(m.columns))
	for v, column := range entries {
		for _, e := range column {
			if isGroup[e.row] && e.coef > 0 {
				groups[v] = append(groups[v], e.row)
			}
		}
	}
	touched := make([]bool, len(m.columns)) // its entries are out of date
	var clauses, sums []entry
	for v := range wcnf.Var(len(m.columns)) {
		clauses, sums = clauses[:0], sums[:0]
		fits, binary := m.columns[v].top == 1 && !touched[v], true
		for _, e := range entries[v] {
			switch r := &m.rows[e.row]; {
			case !fits:
			case isClause[e.row]:
				fits, binary = e.coef == 1 && r.price == 0 && len(r.terms) > 1, binary && len(r.terms) == 2
				clauses = append(clauses, e)
			default:
				fits = isFloor[e.row] && e.coef < 0 && -e.coef < maxSubstituted
				sums = append(sums, e)
			}
		}
		if !fits || len(clauses) == 0 || len(sums) > 0 && !binary {
			continue
		}
		if triggers := m.exclusive(clauses, groups); triggers != nil || len(clauses) == 1 && len(sums) == 0 {
			m.substitute(v, clauses, sums, triggers)
			for _, t := range triggers {
				touched[t] = true
			}
		}
	}
	for i := range m.rows {
		if r := &m.rows[i]; !isClause[i] {
			r.terms = slices.DeleteFunc(r.terms, func(t term) bool { return m.columns[t.v].top == 0 })
			r.combine()
		}
	}
}

// exclusive returns for each clause a variable that is 1 if it is in need: different members of one group.
func (m *model) exclusive(clauses []entry, groups [][]uint32) []wcnf.Var {
	for _, first := range m.rows[clauses[0].row].terms {
		if first.coef > 0 {
			continue
		}
		for _, g := range groups[first.v] {
			var triggers []wcnf.Var
			for _, e := range clauses {
				terms := m.rows[e.row].terms
				at := slices.IndexFunc(terms, func(t term) bool { return t.coef < 0 && slices.Contains(groups[t.v], g) })
				if at < 0 {
					break
				}
				triggers = append(triggers, terms[at].v)
			}
			if slices.Sort(triggers); len(slices.Compact(triggers)) == len(clauses) {
				return triggers
			}
		}
	}
	return nil
}

func (m *model) substitute(v wcnf.Var, clauses, sums []entry, triggers []wcnf.Var) {
	in := indicator{v: v}
	for _, e := range clauses {
		r := &m.rows[e.row]
		r.terms = slices.DeleteFunc(r.terms, func(t term) bool { return t.v == v })
		in.clauses = append(in.clauses, *r)
		if r.price = m.columns[v].price; r.price == 0 {
			r.terms = nil
		}
	}
	for _, e := range sums {
		for _, t := range triggers {
			m.rows[e.row].terms = append(m.rows[e.row].terms, term{e.coef, t})
		}
	}
	m.indicators, m.columns[v].top = append(m.indicators, in), 0
}
