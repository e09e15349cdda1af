package jump

import (
	"cmp"
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// mergeDigits finds the integers that were written in binary or unary: variables whose
// columns and prices are multiples of one another, and that leave no gap between their values.
func (m *model) mergeDigits() {
	entries := m.transpose()
	counts := make([]bool, len(m.rows)) // in clauses and groups, equal columns are alternatives
	for i := range m.rows {
		counts[i] = m.isClause(&m.rows[i]) || m.isGroup(&m.rows[i])
	}
	type candidate struct {
		hash uint64
		size int64
		v    wcnf.Var
	}
	var candidates []candidate
	for v, column := range entries {
		if len(column) == 0 || slices.ContainsFunc(column, func(e entry) bool { return counts[e.row] || m.rows[e.row].parity }) {
			continue
		}
		unit := float64(column[0].coef)
		hash := math.Float64bits(float64(m.columns[v].price)/unit + 1)
		for _, e := range column {
			hash = mix(mix(hash, uint64(e.row)), math.Float64bits(float64(e.coef)/unit))
		}
		candidates = append(candidates, candidate{hash, abs(column[0].coef), wcnf.Var(v)})
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.size, b.size), cmp.Compare(a.v, b.v))
	})
	for i := 0; i < len(candidates); {
		first := candidates[i]
		for i++; i < len(candidates) && candidates[i].hash == first.hash; i++ {
			if !m.addDigit(first.v, candidates[i].v, entries) {
				break
			}
		}
	}
	for i := range m.rows {
		m.rows[i].terms = slices.DeleteFunc(m.rows[i].terms, func(t term) bool { return m.columns[t.v].top == 0 })
	}
}

// addDigit makes v the next digit of the integer whose unit is given, if it is one.
func (m *model) addDigit(unit, v wcnf.Var, entries [][]entry) bool {
	whole, digit := &m.columns[unit], &m.columns[v]
	times := entries[v][0].coef / entries[unit][0].coef
	size := abs(times)
	if size > whole.top+1 || digit.price%uint64(size) != 0 || digit.price/uint64(size) != whole.price ||
		times < 0 && whole.price > 0 ||
		!slices.EqualFunc(entries[unit], entries[v], func(a, b entry) bool {
			return a.row == b.row && b.coef%times == 0 && b.coef/times == a.coef
		}) {
		return false
	}
	if times < 0 {
		digit.lit = digit.lit.Not()
		for _, e := range entries[v] {
			m.rows[e.row].move(-e.coef)
		}
	}
	if whole.digits == nil {
		whole.digits = []wcnf.Term{{Coef: 1, Lit: whole.lit}}
	}
	whole.digits = append(whole.digits, wcnf.Term{Coef: size, Lit: digit.lit})
	whole.top, digit.top = whole.top+size, 0
	return true
}
