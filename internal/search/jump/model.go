// Package jump is local search on formulas with sums, all of them hard. It scores a sum by how
// far it is violated, as Feasibility Jump does, so it needs no solution to start from.
package jump

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// A model restates a formula as an integer program, without the variables that others determine.
// It keeps the formula's numbering. A variable runs from 0, its cheapest value, to its top.
type model struct {
	columns []column
	rows    []row
	cutoff  row    // see removeCutoff
	base    uint64 // the cost that every solution pays
	size    int64  // the visits of one pass over all of it
	// contradictory says that a row was found that cannot hold.
	contradictory bool

	// The variables that were taken out, in that order.
	slacks     []slack
	indicators []indicator
	ranking    ranking
	decoding   int64 // the visits of decode
}

type column struct {
	top   int64  // 0 if the variable is fixed or was taken out
	price uint64 // of each unit
	// lit holds if the variable is 1. An integer has digits instead.
	lit    wcnf.Lit
	digits []wcnf.Term
}

func newModel(f *wcnf.Formula) *model {
	m := &model{columns: make([]column, f.NumVars())}
	m.readPrices(f)
	m.readRows(f)
	m.fixForced()
	m.mergeRanges()
	m.mergeDigits()
	m.removeCutoff()
	m.removeSlacks()
	m.splitImplications()
	m.removeIndicators()
	m.removeRanks()
	m.rows = slices.DeleteFunc(m.rows, func(r row) bool { return len(r.terms) == 0 })
	if len(m.ranking.nodes) > 0 {
		m.ranking.row, m.rows = uint32(len(m.rows)), append(m.rows, row{})
	}
	m.measure()
	return m
}

func (m *model) measure() {
	m.size = int64(2 * len(m.columns))
	for _, r := range m.rows {
		m.size += int64(4 + len(r.terms))
	}
	m.decoding = int64(2*len(m.columns) + len(m.ranking.arcs))
	for _, s := range m.slacks {
		m.decoding += int64(len(s.rest.terms))
	}
	for _, in := range m.indicators {
		m.decoding += int64(3 * len(in.clauses))
	}
}

func (m *model) readPrices(f *wcnf.Formula) {
	paid := make([]uint64, 2*f.NumVars()) // if the literal holds
	for c := range f.NumClauses() {
		if lits := f.Clause(c); !f.IsHard(c) && len(lits) == 1 {
			paid[lits[0].Not()] += f.Weight(c)
		}
	}
	for v := range wcnf.Var(f.NumVars()) {
		dear := v.Lit(paid[v.Pos()] >= paid[v.Neg()])
		m.columns[v] = column{top: 1, price: paid[dear] - paid[dear.Not()], lit: dear}
		m.base += paid[dear.Not()]
	}
}

func (m *model) readRows(f *wcnf.Formula) {
	m.rows = make([]row, 0, f.NumHard()+f.NumSums())
	for c := range f.NumClauses() {
		lits := f.Clause(c)
		r := row{lo: 1, hi: int64(len(lits))}
		if !f.IsHard(c) {
			if r.price = f.Weight(c); r.price == 0 || len(lits) == 1 {
				continue
			}
		}
		r.terms = make([]term, 0, len(lits))
		for _, l := range lits {
			m.addTerm(&r, 1, l)
		}
		m.addRow(r)
	}
	for i := range f.NumSums() {
		s := f.Sum(i)
		r := row{terms: make([]term, 0, len(s.Terms)), lo: s.Min, hi: s.Max, parity: s.Parity}
		for _, t := range s.Terms {
			m.addTerm(&r, t.Coef, t.Lit)
		}
		m.addRow(r)
	}
}

func (m *model) addTerm(r *row, coef int64, l wcnf.Lit) {
	if l != m.columns[l.Var()].lit {
		r.move(-coef)
		coef = -coef
	}
	r.terms = append(r.terms, term{coef, l.Var()})
}

func (m *model) addRow(r row) {
	r.combine()
	m.rows = append(m.rows, r)
}

// An entry is a variable's part in a row.
type entry struct {
	coef int64
	row  uint32
}

// transpose returns the entries of each variable, in the order of the rows.
func (m *model) transpose() [][]entry {
	counts, total := make([]int, len(m.columns)), 0
	for i := range m.rows {
		for _, t := range m.rows[i].terms {
			counts[t.v]++
			total++
		}
	}
	entries, arena := make([][]entry, len(m.columns)), make([]entry, total)
	for v, n := range counts {
		entries[v], arena = arena[:0:n], arena[n:]
	}
	for i := range m.rows {
		for _, t := range m.rows[i].terms {
			entries[t.v] = append(entries[t.v], entry{t.coef, uint32(i)})
		}
	}
	return entries
}

// priceProfile returns the least price, and the geometric mean of all.
func (m *model) priceProfile() (least, typical float64) {
	least = math.MaxFloat64
	logs, count := 0.0, 0.0
	add := func(unit uint64, top int64) {
		if unit > 0 && top > 0 {
			price := float64(unit) * float64(top+1) / 2
			least, logs, count = min(least, price), logs+math.Log(price), count+1
		}
	}
	for _, c := range m.columns {
		add(c.price, c.top)
	}
	for i := range m.rows {
		r := &m.rows[i]
		add(r.price, 1)
		if unit := max(r.shortage, r.surplus); unit > 0 {
			add(unit, 2*abs(r.terms[len(r.terms)/2].coef)-1)
		}
	}
	typical = math.Exp(logs / max(count, 1))
	return min(least, typical), typical
}
