package jump

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// decode writes the assignment that values stand for, and reports whether it meets the cutoff.
// It overwrites the values of the variables that were taken out.
func (m *model) decode(values []int64, a wcnf.Assignment) bool {
	m.ranking.fill(values)
	for i := range slices.Backward(m.indicators) {
		m.indicators[i].fill(values)
	}
	for i := range slices.Backward(m.slacks) {
		m.slacks[i].fill(values)
	}
	for v := range m.columns {
		a[v] = m.columns[v].lit.IsPos() == (values[v] > 0)
	}
	for v := range m.columns {
		rest := values[v]
		for _, d := range slices.Backward(m.columns[v].digits) {
			if a.Set(d.Lit.Not()); rest >= d.Coef {
				a.Set(d.Lit)
				rest -= d.Coef
			}
		}
	}
	return m.cutoff.value(values) >= m.cutoff.lo
}

// encode returns the value that a gives to v.
func (m *model) encode(a wcnf.Assignment, v wcnf.Var) (value int64) {
	c := &m.columns[v]
	if c.digits == nil && a.Holds(c.lit) {
		value = 1
	}
	for _, d := range c.digits {
		if a.Holds(d.Lit) {
			value += d.Coef
		}
	}
	return min(value, c.top)
}
