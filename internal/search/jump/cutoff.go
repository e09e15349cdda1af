package jump

import "slices"

// removeCutoff takes out a row that only bounds the cost. A search that sees it is never
// feasible until it is nearly done, whereas one that lowers the cost satisfies it on the way.
func (m *model) removeCutoff() {
	priced := 0
	for _, c := range m.columns {
		if c.price > 0 && c.top > 0 {
			priced++
		}
	}
	if slices.ContainsFunc(m.rows, func(r row) bool { return !r.isHard() }) {
		return
	}
	for i := range m.rows {
		r := &m.rows[i]
		if len(r.terms) != priced || priced == 0 || r.parity || r.hi < 0 || m.isGroup(r) {
			continue
		}
		ratio := func(t term) float64 { return float64(m.columns[t.v].price) / float64(t.coef) }
		if first := ratio(r.terms[0]); first < 0 && !slices.ContainsFunc(r.terms, func(t term) bool { return ratio(t) != first }) {
			m.cutoff, *r = *r, row{}
			return
		}
	}
}
