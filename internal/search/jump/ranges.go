package jump

import "slices"

// fixForced fixes what unit propagation forces, and takes it out of the rows.
func (m *model) fixForced() {
	d := newDomains(m, new(int64))
	m.contradictory = !d.propagate()
	for v, r := range d.ranges {
		c := &m.columns[v]
		if c.top = r.hi - r.lo; r.lo == 1 {
			c.lit, m.base = c.lit.Not(), m.base+c.price
		}
	}
	for i := range m.rows {
		r := &m.rows[i]
		for _, t := range r.terms {
			r.move(-t.coef * d.ranges[t.v].lo)
		}
		r.terms = slices.DeleteFunc(r.terms, func(t term) bool { return m.columns[t.v].top == 0 })
		if len(r.terms) == 0 && r.lo > 0 {
			m.base += r.price
		}
		m.orient(r)
	}
}

// mergeRanges makes one row of those that bound the same sum, or its negation.
func (m *model) mergeRanges() {
	first := make(map[uint64]int, len(m.rows))
	for i := range m.rows {
		r := &m.rows[i]
		if len(r.terms) == 0 || r.parity || r.price > 0 {
			continue
		}
		if r.terms[0].coef < 0 {
			r.negate()
		}
		var hash uint64
		for _, t := range r.terms {
			hash = mix(mix(hash, uint64(t.v)), uint64(t.coef))
		}
		if j, seen := first[hash]; seen && slices.Equal(r.terms, m.rows[j].terms) {
			m.rows[j].lo, m.rows[j].hi = max(m.rows[j].lo, r.lo), min(m.rows[j].hi, r.hi)
			*r = row{}
		} else {
			first[hash] = i
		}
	}
	for i := range m.rows {
		m.orient(&m.rows[i])
	}
}

// orient drops a row that always holds. It turns another so that a lone bound is the lower one,
// except that a group is always an upper bound of one.
func (m *model) orient(r *row) {
	if r.parity {
		m.contradictory = m.contradictory || len(r.terms) == 0 && r.lo&1 == 1
		return
	}
	least, most := m.span(r)
	r.lo, r.hi = max(r.lo, least), min(r.hi, most)
	switch {
	case r.lo > r.hi:
		m.contradictory, *r = m.contradictory || r.price == 0, row{}
	case r.lo == least && r.hi == most:
		*r = row{}
	case r.price > 0 || m.isClause(r):
	default:
		if r.negate(); m.isClause(r) || m.isGroup(r) {
			return
		}
		if r.negate(); r.lo == least && !m.isGroup(r) {
			r.negate()
		}
	}
}

// splitImplications writes "y, or else all of these" as binary clauses. In other rows with one bound,
// it cuts coefficients down to what satisfies the row alone, so that a big M does not swamp the rest.
func (m *model) splitImplications() {
	for i := range m.rows {
		r := &m.rows[i]
		least, most := m.span(r)
		need := r.lo - least
		if r.parity || !r.isHard() || r.hi < most || need <= 0 {
			continue
		}
		var head term
		heads, rest, smallest := 0, int64(0), need
		for j, t := range r.terms {
			if top := m.columns[t.v].top; top > 1 {
				heads = 2
			} else if abs(t.coef) < need {
				rest, smallest = rest+abs(t.coef), min(smallest, abs(t.coef))
			} else {
				head, heads = term{t.coef / abs(t.coef), t.v}, heads+1
				r.terms[j].coef = head.coef * need
			}
		}
		least, r.hi = m.span(r)
		r.lo = least + need
		if heads != 1 || rest < need || rest-smallest >= need {
			continue
		}
		terms := r.terms
		r.terms = nil
		for _, t := range terms {
			if t.v != head.v {
				clause := row{terms: []term{head, {t.coef / abs(t.coef), t.v}}}
				clause.lo, clause.hi = m.span(&clause)
				clause.lo++
				m.addRow(clause)
			}
		}
	}
}

func mix(hash, x uint64) uint64 {
	hash = (hash ^ x + 1) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}
