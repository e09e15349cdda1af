package anneal

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// load moves to a solution.
func (m *model) load(a wcnf.Assignment) {
	clear(m.on)
	copy(m.field, m.bias)
	for i := range m.longs {
		long := &m.longs[i]
		long.trues, long.critical = 0, 0
		for _, l := range m.literals(long) {
			if !l.IsPos() {
				long.trues++
				long.critical ^= l
			}
		}
		if long.trues == 0 {
			m.addToFields(long, noLit, long.weight)
		} else if long.trues == 1 {
			m.addToField(long.critical, long.weight)
		}
	}
	for spin, l := range m.lits {
		if a.Holds(l) {
			m.flip(uint32(spin))
		}
	}
	for i := range m.groups {
		g := &m.groups[i]
		g.chosen = g.first + uint32(slices.Index(m.on[g.first:g.end], true))
	}
	m.ticks += int64(len(m.lits) + len(m.longLits))
}

func (m *model) copyTo(a wcnf.Assignment, on []bool) {
	for spin, l := range m.lits {
		a[l.Var()] = on[spin] == l.IsPos()
	}
	m.ticks += int64(len(a) / 2)
}

const noLit = ^wcnf.Lit(0)

func (m *model) literals(long *longClause) []wcnf.Lit {
	return unchecked.Slice(m.longLits, long.first, long.size)
}

// addToField notes that a clause of that weight depends on l alone.
func (m *model) addToField(l wcnf.Lit, weight int32) {
	*unchecked.At(m.field, l.Var()) += slope(l) * weight
}

// addToFields does that for all literals of a clause but one.
func (m *model) addToFields(long *longClause, except wcnf.Lit, weight int32) {
	for _, l := range m.literals(long) {
		if l != except {
			m.addToField(l, weight)
		}
	}
	m.ticks += int64(long.size / 2)
}

func (m *model) flip(spin uint32) {
	on, field, couplings := !m.on[spin], m.field, m.couplings.Of(int32(spin))
	m.on[spin] = on
	l := wcnf.Var(spin).Lit(on)
	sign := -slope(l)
	m.energy += int64(sign * field[spin])
	for _, c := range couplings {
		*unchecked.At(field, c.spin) += sign * c.weight
	}
	if m.ticks += int64(2 + len(couplings)/6); len(m.longs) > 0 {
		m.flipInLongs(l)
	}
}

func (m *model) flipInLongs(l wcnf.Lit) {
	gained, lost := m.occurring.Of(int32(l)), m.occurring.Of(int32(l.Not()))
	for _, c := range gained {
		long := unchecked.At(m.longs, c)
		if long.trues++; long.trues == 1 {
			m.addToFields(long, l, -long.weight)
		} else if long.trues == 2 {
			m.addToField(long.critical, -long.weight)
		}
		long.critical ^= l
	}
	for _, c := range lost {
		long := unchecked.At(m.longs, c)
		long.critical ^= l.Not()
		if long.trues--; long.trues == 0 {
			m.addToFields(long, l.Not(), long.weight)
		} else if long.trues == 1 {
			m.addToField(long.critical, long.weight)
		}
	}
	m.ticks += int64(len(gained) + len(lost))
}
