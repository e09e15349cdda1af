package jump

import "slices"

// A slack is a variable that only one sum contains.
type slack struct {
	term
	top  int64
	rest row // the other terms, with the sum's bounds
}

func (s *slack) fill(values []int64) {
	value := s.rest.value(values)
	gap := s.rest.lo - value
	if s.coef < 0 {
		gap = value - s.rest.hi
	}
	values[s.v] = min(ceilDiv(max(gap, 0), abs(s.coef)), s.top)
}

// removeSlacks widens each sum by what its slacks can make up.
func (m *model) removeSlacks() {
	entries := m.transpose()
	alone := func(t term) bool { return len(entries[t.v]) == 1 }
	for i := range m.rows {
		if r := &m.rows[i]; r.isHard() && !r.parity && !m.isGroup(r) {
			m.removeFreeSlack(r, alone)
		}
		if r := &m.rows[i]; r.isHard() && !r.parity {
			m.removePricedSlacks(r, alone)
		}
	}
}

// removeFreeSlack takes out a slack without a price. An equation with a slack of twos is a parity.
func (m *model) removeFreeSlack(r *row, alone func(term) bool) {
	at := slices.IndexFunc(r.terms, func(t term) bool { return alone(t) && m.columns[t.v].price == 0 })
	if at < 0 {
		return
	}
	s := slack{r.terms[at], m.columns[r.terms[at].v].top, *r}
	s.rest.terms = slices.Delete(slices.Clone(r.terms), at, at+1)
	wide := s.widen(s.rest)
	if abs(s.coef) > r.hi-r.lo+1 {
		if least, most := m.span(&wide); abs(s.coef) > 2 || wide.lo > least+1 || wide.hi < most-1 {
			return
		}
		wide.parity, wide.hi = true, wide.lo
	}
	m.slacks, m.columns[s.v].top, *r = append(m.slacks, s), 0, wide
	m.orient(r)
}

// removePricedSlacks takes out an integer that pays for a shortage and one that pays for a surplus.
// A soft range then charges for the distance, so that a move's score shows it.
func (m *model) removePricedSlacks(r *row, alone func(term) bool) {
	var found []term
	for _, coef := range []int64{1, -1} {
		if at := slices.IndexFunc(r.terms, func(t term) bool {
			return t.coef == coef && alone(t) && m.columns[t.v].price > 0 && m.columns[t.v].top > 1
		}); at >= 0 {
			found = append(found, r.terms[at])
		}
	}
	if len(found) == 0 || len(found) == len(r.terms) {
		return
	}
	soft := *r
	soft.terms = slices.DeleteFunc(slices.Clone(r.terms), func(t term) bool { return slices.Contains(found, t) })
	*r = soft
	for _, t := range found {
		c := &m.columns[t.v]
		s := slack{t, c.top, soft}
		s.rest.terms = slices.Clone(soft.terms)
		m.slacks, c.top, *r = append(m.slacks, s), 0, s.widen(*r)
		if t.coef > 0 {
			soft.shortage = c.price
		} else {
			soft.surplus = c.price
		}
	}
	m.orient(r)
	m.rows = append(m.rows, soft)
}

// widen returns a copy of r that allows for any value of the slack.
func (s *slack) widen(r row) row {
	return row{terms: slices.Clone(r.terms), lo: r.lo - max(s.coef*s.top, 0), hi: r.hi - min(s.coef*s.top, 0)}
}
