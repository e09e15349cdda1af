package anneal

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// fieldBits leaves room for the sum of a few fields.
	fieldBits = 28
	// A side clause outweighs the soft clauses of any variable by so many bits, which no temperature in use makes up.
	barrierBits = 3
)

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

	barrier int32 // the weight of a side clause, or 0 if there is none

	energy int64 // the scaled cost, less a constant
	ticks  int64
}

type group struct {
	first, end, chosen uint32
	// interacts says that a clause has two of its spins, so that their fields depend on which one is on.
	interacts bool
}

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

// newModel needs a normalised formula. It takes the side clauses as very heavy soft ones.
func newModel(f *wcnf.Formula, hard *constraints) *model {
	m := new(model)
	spinOf := m.number(f, breadthFirst(f, hard.groups))
	renamed := func(l wcnf.Lit) wcnf.Lit { return spinOf[l.Var()] ^ l&1 }
	scaled, barrier := scaledWeights(f, hard.sideDegree)
	m.barrier = barrier
	isPriced := func(c int) bool { return !f.IsHard(c) || hard.isSide[c] }
	m.findInteractions(f, isPriced, spinOf)
	// longIndex is 1 + a clause's index among the long ones.
	longIndex := make([]uint32, f.NumClauses())
	for c := range f.NumClauses() {
		if lits := f.Clause(c); isPriced(c) && len(lits) > 2 {
			m.longs = append(m.longs, longClause{first: uint32(len(m.longLits)), size: uint32(len(lits)), weight: scaled(c)})
			for _, l := range lits {
				m.longLits = append(m.longLits, renamed(l))
			}
			longIndex[c] = uint32(len(m.longs))
		}
	}
	m.on, m.field, m.bias = make([]bool, len(m.lits)), make([]int32, len(m.lits)), make([]int32, len(m.lits))
	m.couplings.Items = make([]coupling, 0, 2*(f.NumSoft()+hard.sides-len(m.longs)))
	position := make([]uint32, len(m.lits)) // 1 + that of the latest coupling to a spin
	for spin, l := range m.lits {
		first := uint32(len(m.couplings.Items))
		for _, l := range [...]wcnf.Lit{l, l.Not()} {
			for _, c := range f.Occurrences().Of(l) {
				switch lits := f.Clause(int(c)); {
				case !isPriced(int(c)):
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
// A hard clause has the weight barrier, of which a field has room for sideDegree.
func scaledWeights(f *wcnf.Formula, sideDegree int) (weight func(c int) int32, barrier int32) {
	totals := make([]uint64, f.NumVars()+1)
	for c := range f.NumClauses() {
		if !f.IsHard(c) {
			for _, l := range f.Clause(c) {
				totals[l.Var()] += f.Weight(c)
			}
		}
	}
	spare, softBits := bits.LeadingZeros64(slices.Max(totals)), fieldBits-bits.Len(uint(sideDegree<<barrierBits))
	if sideDegree > 0 {
		barrier = 1 << (softBits + barrierBits)
	}
	return func(c int) int32 {
		if f.IsHard(c) {
			return barrier
		}
		return int32(f.Weight(c) << spare >> (64 - softBits))
	}, barrier
}

// isBarred reports whether a rise in energy is that of breaking a side clause.
func (m *model) isBarred(rise int64) bool { return m.barrier > 0 && rise >= int64(m.barrier/2) }

// findInteractions marks the groups that have two spins in one priced clause.
func (m *model) findInteractions(f *wcnf.Formula, isPriced func(c int) bool, spinOf []wcnf.Lit) {
	if len(m.groups) == 0 {
		return
	}
	latest := make([]int, len(m.groups)+1) // by 1 + group: 1 + the latest clause with a spin of it
	for c := range f.NumClauses() {
		if !isPriced(c) {
			continue
		}
		for _, l := range f.Clause(c) {
			g := m.groupOf[spinOf[l.Var()].Var()]
			if g > 0 && latest[g] == c+1 {
				m.groups[g-1].interacts = true
			}
			latest[g] = c + 1
		}
	}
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
		m.groups = append(m.groups, group{first: first, end: uint32(len(m.groupOf)), chosen: first})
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
