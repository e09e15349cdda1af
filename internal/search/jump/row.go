package jump

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

type term struct {
	coef int64
	v    wcnf.Var
}

// A row is a clause or a sum. Its terms ascend by variable. A row without terms is ignored.
type row struct {
	terms  []term
	lo, hi int64
	parity bool   // the value need only be as odd as lo
	price  uint64 // of a soft clause
	// A soft range charges these for each unit below lo, and above hi.
	shortage, surplus uint64
}

func (r *row) isHard() bool { return r.price|r.shortage|r.surplus == 0 }

// charge returns the cost of a soft range.
func (r *row) charge(value int64) uint64 {
	return r.shortage*uint64(max(r.lo-value, 0)) + r.surplus*uint64(max(value-r.hi, 0))
}

// combine sorts the terms, and adds up those of one variable.
func (r *row) combine() {
	slices.SortFunc(r.terms, func(a, b term) int { return cmp.Compare(a.v, b.v) })
	kept := r.terms[:0]
	for _, t := range r.terms {
		if n := len(kept); n > 0 && kept[n-1].v == t.v {
			kept[n-1].coef += t.coef
		} else {
			kept = append(kept, t)
		}
	}
	r.terms = slices.DeleteFunc(kept, func(t term) bool { return t.coef == 0 })
}

func (r *row) move(by int64) { r.lo, r.hi = r.lo+by, r.hi+by }

func (r *row) negate() {
	for i := range r.terms {
		r.terms[i].coef *= -1
	}
	r.lo, r.hi = -r.hi, -r.lo
}

func (r *row) value(values []int64) (value int64) {
	for _, t := range r.terms {
		value += t.coef * values[t.v]
	}
	return value
}

// span returns the least and the greatest value of a row.
func (m *model) span(r *row) (least, most int64) {
	for _, t := range r.terms {
		reach := t.coef * m.columns[t.v].top
		least, most = least+min(reach, 0), most+max(reach, 0)
	}
	return least, most
}

// isClause reports whether a row fails only at its least value.
func (m *model) isClause(r *row) bool {
	least, most := m.span(r)
	return !r.parity && r.shortage|r.surplus == 0 && r.lo > least && r.hi >= most && !slices.ContainsFunc(r.terms, func(t term) bool {
		return m.columns[t.v].top > 1 || least+abs(t.coef) < r.lo
	})
}

// isGroup reports whether a row is an at-most-one or exactly-one constraint.
func (m *model) isGroup(r *row) bool {
	least, _ := m.span(r)
	return !r.parity && r.isHard() && r.hi == least+1 && !slices.ContainsFunc(r.terms, func(t term) bool {
		return m.columns[t.v].top > 1 || abs(t.coef) > 1
	})
}

func abs(x int64) int64 { return max(x, -x) }

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
