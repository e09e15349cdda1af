package anneal

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// fieldBits leaves room for the sum of a few fields.
const fieldBits = 28

// model is the cost as a function of spins. A spin is a literal of the formula that is on or off.
// The free ones come first; the rest form groups, in each of which exactly one is on.
type model struct {
	lits    []wcnf.Lit // by spin
	free    int
	groups  []group
	groupOf []uint32 // by spin: 1 + its group, or 0

	on []bool
	// field is, by spin, the cost with it on minus the cost with it off.
	field []int32
	bias  []int32 // the field with all spins off, but for the long clauses

	// Clauses of two literals become couplings: what it costs to have both spins on.
	couplings flat.Lists[coupling]
	// The lists and literals of longer clauses have spins for variables.
	longs     []longClause
	longLits  []wcnf.Lit
	occurring flat.Lists[uint32]

	energy int64 // the scaled cost, less a constant
	ticks  int64
}

type group struct{ first, end, chosen uint32 }

type coupling struct {
	spin   uint32
	weight int32
}

type longClause struct {
	trues       int32
	critical    wcnf.Lit // the XOR of the true literals
	first, size uint32
	weight      int32
}

// newModel needs a normalised formula, and the groups that account for its hard clauses.
func newModel(f *wcnf.Formula, groups []uint32) *model {
	m := new(model)
	spinOf := m.number(f, breadthFirst(f, groups))
	renamed := func(l wcnf.Lit) wcnf.Lit { return spinOf[l.Var()] ^ l&1 }
	scaled := scaledWeights(f)
	// longIndex is 1 + a clause's index among the long ones.
	longIndex := make([]uint32, f.NumClauses())
	for c := range f.NumClauses() {
		if lits := f.Clause(c); !f.IsHard(c) && len(lits) > 2 {
			m.longs = append(m.longs, longClause{first: uint32(len(m.longLits)), size: uint32(len(lits)), weight: scaled(c)})
			for _, l := range lits {
				m.longLits = append(m.longLits, renamed(l))
			}
			longIndex[c] = uint32(len(m.longs))
		}
	}
	m.on, m.field, m.bias = make([]bool, len(m.lits)), make([]int32, len(m.lits)), make([]int32, len(m.lits))
	m.couplings.Items = make([]coupling, 0, 2*(f.NumSoft()-len(m.longs)))
	position := make([]uint32, len(m.lits)) // 1 + that of the latest coupling to a spin
	for spin, l := range m.lits {
		first := uint32(len(m.couplings.Items))
		for _, l := range [...]wcnf.Lit{l, l.Not()} {
			for _, c := range f.Occurrences().Of(l) {
				switch lits := f.Clause(int(c)); {
				case f.IsHard(int(c)):
				case len(lits) == 1:
					m.bias[spin] += slope(renamed(l)) * scaled(int(c))
				case len(lits) == 2:
					m.couple(renamed(l), renamed(lits[0]^lits[1]^l), scaled(int(c)), first, position)
				default:
					m.occurring.Add(longIndex[c] - 1)
				}
			}
			m.occurring.Close()
		}
		m.couplings.Close()
	}
	m.ticks += int64(4 * f.NumLits())
	return m
}

// scaledWeights returns the weight of a soft clause, times the power of two at which every field fits in fieldBits.
func scaledWeights(f *wcnf.Formula) func(c int) int32 {
	stakes := make([]uint64, f.NumVars()+1)
	for c := range f.NumClauses() {
		if !f.IsHard(c) {
			for _, l := range f.Clause(c) {
				stakes[l.Var()] += f.Weight(c)
			}
		}
	}
	spare := bits.LeadingZeros64(slices.Max(stakes))
	return func(c int) int32 { return int32(f.Weight(c) << spare >> (64 - fieldBits)) }
}

// number chooses the spins. It returns, by variable, its positive literal as one of a spin.
func (m *model) number(f *wcnf.Formula, clauses []uint32) (spinOf []wcnf.Lit) {
	var members []wcnf.Lit
	grouped := make([]bool, f.NumVars())
	for _, c := range clauses {
		for _, l := range f.Clause(int(c)) {
			members, grouped[l.Var()] = append(members, l), true
		}
	}
	for v := range wcnf.Var(f.NumVars()) {
		if !grouped[v] {
			m.lits = append(m.lits, v.Pos())
		}
	}
	m.free, m.lits, m.groupOf = len(m.lits), append(m.lits, members...), make([]uint32, len(m.lits), f.NumVars())
	for i, c := range clauses {
		first := uint32(len(m.groupOf))
		for range f.Clause(int(c)) {
			m.groupOf = append(m.groupOf, uint32(i+1))
		}
		m.groups = append(m.groups, group{first, uint32(len(m.groupOf)), first})
	}
	spinOf = make([]wcnf.Lit, f.NumVars())
	for spin, l := range m.lits {
		spinOf[l.Var()] = wcnf.Var(spin).Lit(l.IsPos())
	}
	return spinOf
}

// slope returns how turning its spin on changes the falsity of l.
func slope(l wcnf.Lit) int32 { return 2*int32(l&1) - 1 }

// couple adds a clause of two literals to the latest spin, which is that of l and whose couplings begin at first.
func (m *model) couple(l, other wcnf.Lit, weight int32, first uint32, position []uint32) {
	if other.IsPos() {
		m.bias[l.Var()] += slope(l) * weight
	}
	at := &position[other.Var()]
	if *at <= first {
		m.couplings.Add(coupling{spin: uint32(other.Var())})
		*at = uint32(len(m.couplings.Items))
	}
	m.couplings.Items[*at-1].weight += slope(l) * slope(other) * weight
}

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
			m.spread(long, noLit, long.weight)
		} else if long.trues == 1 {
			m.lean(long.critical, long.weight)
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

// lean notes that a clause of that weight depends on l alone.
func (m *model) lean(l wcnf.Lit, weight int32) { *unchecked.At(m.field, l.Var()) += slope(l) * weight }

// spread leans on all literals of a clause but one.
func (m *model) spread(long *longClause, except wcnf.Lit, weight int32) {
	for _, l := range m.literals(long) {
		if l != except {
			m.lean(l, weight)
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
			m.spread(long, l, -long.weight)
		} else if long.trues == 2 {
			m.lean(long.critical, -long.weight)
		}
		long.critical ^= l
	}
	for _, c := range lost {
		long := unchecked.At(m.longs, c)
		long.critical ^= l.Not()
		if long.trues--; long.trues == 0 {
			m.spread(long, l.Not(), long.weight)
		} else if long.trues == 1 {
			m.lean(long.critical, long.weight)
		}
	}
	m.ticks += int64(len(gained) + len(lost))
}
