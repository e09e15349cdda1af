package jump

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Keeping a longer hard clause's part of the scores up to date costs more than reading it when asked.
const maxScoredClause = 200

// A state is what the engine knows of a row.
type state struct {
	value, lo, hi int64 // a clause's value is its count of true literals
	// The weights of a unit below lo and above hi. A clause or a parity has only the first.
	under, over float64
	holders     wcnf.Var // the exclusive or of the variables of its true literals
	head        wcnf.Var // a variable with a price that can satisfy the sum alone, if headed
	kind        kind
	headed      bool
}

type kind uint8

const (
	rangeRow kind = iota
	groupRow
	parityRow
	softRange
	hardClause
	softClause
)

// newState gives a hard row a weight of 1 for the violation that a typical move causes.
func (m *model) newState(r *row) state {
	s := state{lo: r.lo, hi: r.hi, under: 1, over: 1}
	switch {
	case r.price > 0:
		s = state{kind: softClause, lo: 1, hi: math.MaxInt32, under: float64(r.price)}
	case !r.isHard():
		s.kind, s.under, s.over = softRange, float64(r.shortage), float64(r.surplus)
	case len(r.terms) == 0: // the ranking's
	case r.parity:
		s.kind = parityRow
	case len(r.terms) <= maxScoredClause && m.isClause(r):
		s.kind, s.lo, s.hi = hardClause, 1, math.MaxInt32
	case m.isGroup(r):
		s.kind = groupRow
	default:
		total := 0.0
		for _, t := range r.terms {
			total += float64(abs(t.coef)) * float64(m.columns[t.v].top+1) / 2
		}
		s.under = float64(len(r.terms)) / total
		s.over = s.under
		least, most := m.span(r)
		at := slices.IndexFunc(r.terms, func(t term) bool {
			return m.columns[t.v].price > 0 && least+t.coef*m.columns[t.v].top >= r.lo
		})
		if at >= 0 && r.hi >= most && !m.isClause(r) {
			s.head, s.headed = r.terms[at].v, true
		}
	}
	return s
}

// violation returns by how much the value must change for the row to hold.
func (s *state) violation() int64 {
	if s.kind == parityRow {
		return (s.value ^ s.lo) & 1
	}
	return max(s.lo-s.value, 0) - max(s.value-s.hi, 0)
}

func (s *state) penalty(value int64) float64 {
	if s.kind == parityRow {
		return s.under * float64((value^s.lo)&1)
	}
	return s.under*float64(max(s.lo-value, 0)) + s.over*float64(max(value-s.hi, 0))
}

// weight returns the weight of the side on which a row is violated.
func (s *state) weight() *float64 {
	if s.kind != parityRow && s.value > s.hi {
		return &s.over
	}
	return &s.under
}
