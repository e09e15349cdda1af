package sat

import (
	"cmp"
	"math"
	"slices"
)

// Term is a literal that costs its weight when true.
type Term struct {
	Lit    Lit
	Weight uint64
}

// MaxBounds is how many bounds a solver can hold at once.
const MaxBounds = 4

// A bound is the constraint "guard implies that the terms cost at most limit".
// The solver propagates it directly and explains it on demand, so unlike an
// encoding it costs nothing to set up or to tighten.
type bound struct {
	slot   int
	guard  Lit
	limit  uint64
	terms  []Term  // heaviest first
	termOf []int32 // by variable: 1 + its position in terms, or 0

	paid     []Term // the true terms, in trail order
	cost     uint64 // their sum
	counted  int    // the trail is counted up to here
	enforced int    // the terms before this one are assigned
}

// SetBound puts a bound without a limit into a slot below MaxBounds. The terms must be
// over distinct variables. Clauses learnt from the bound contain the guard's negation;
// with NoLit as guard they, and the bound, hold for good.
func (s *Solver) SetBound(slot int, guard Lit, terms []Term) {
	s.backtrack(0)
	b := s.boundIn(slot)
	if b == nil {
		b = new(bound)
		s.bounds = append(s.bounds, b)
	}
	*b = bound{
		slot: slot, guard: guard, limit: math.MaxUint64,
		terms: append(b.terms[:0], terms...), termOf: append(b.termOf[:0], make([]int32, s.NumVars())...),
	}
	slices.SortFunc(b.terms, func(x, y Term) int { return cmp.Compare(y.Weight, x.Weight) })
	for i, term := range b.terms {
		b.termOf[term.Lit.Var()] = int32(i + 1)
	}
	s.ticks += int64(8*len(terms) + s.NumVars()/4)
}

// Tighten lowers the limit of the bound in a slot. It never raises it.
func (s *Solver) Tighten(slot int, limit uint64) {
	if b := s.boundIn(slot); limit < b.limit {
		s.backtrack(0)
		b.limit = limit
	}
}

func (s *Solver) boundIn(slot int) *bound {
	for _, b := range s.bounds {
		if b.slot == slot {
			return b
		}
	}
	return nil
}

// propagate falsifies the terms that no longer fit, or returns a conflict.
func (b *bound) propagate(s *Solver) []Lit {
	if b.guard != NoLit && s.values[b.guard] != isTrue {
		return nil
	}
	for _, l := range s.assigned[b.counted:] {
		if v := int(l.Var()); v < len(b.termOf) && b.termOf[v] != 0 {
			if term := b.terms[b.termOf[v]-1]; term.Lit == l {
				b.paid = append(b.paid, term)
				b.cost += term.Weight
			}
		}
	}
	s.ticks += int64(len(s.assigned)-b.counted)/2 + 1
	b.counted = len(s.assigned)
	if b.cost > b.limit {
		return b.explain(s, len(b.paid), 0)
	}
	from := b.enforced
	for ; b.enforced < len(b.terms) && b.terms[b.enforced].Weight > b.limit-b.cost; b.enforced++ {
		if l := b.terms[b.enforced].Lit; s.values[l] == unset {
			s.assign(l.Not(), b.reason())
		}
	}
	s.ticks += int64(b.enforced-from) / 2
	return nil
}

// reason records the bound's slot and how many terms are paid, which is enough to explain later.
func (b *bound) reason() reason { return because(byBound, uint32(len(b.paid)*MaxBounds+b.slot)) }

func (s *Solver) explainBound(v Var, why reason) []Lit {
	b := s.boundIn(int(why.detail() % MaxBounds))
	return b.explain(s, int(why.detail()/MaxBounds), b.terms[b.termOf[v]-1].Weight)
}

// explain returns a clause over the first n paid terms, which with extra exceed the limit.
// It leaves out as many of the latest as it can, for a shorter clause and a longer jump.
func (b *bound) explain(s *Solver, n int, extra uint64) []Lit {
	clause := slices.Grow(s.analysis.explains[:0], n+1)
	total := extra
	for _, term := range b.paid[:n] {
		total += term.Weight
	}
	surplus := total - b.limit - 1
	for _, term := range slices.Backward(b.paid[:n]) {
		if term.Weight <= surplus && s.levelOf(term.Lit) > 0 {
			surplus -= term.Weight
		} else {
			clause = append(clause, term.Lit.Not())
		}
	}
	if b.guard != NoLit {
		clause = append(clause, b.guard.Not())
	}
	s.analysis.explains = clause
	s.ticks += int64(n)
	return clause
}

func (b *bound) backtrack(t *trail) {
	for len(b.paid) > 0 && t.values[b.paid[len(b.paid)-1].Lit] == unset {
		b.cost -= b.paid[len(b.paid)-1].Weight
		b.paid = b.paid[:len(b.paid)-1]
	}
	b.counted, b.enforced = min(b.counted, len(t.assigned)), 0
}
