package sat

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// The kinds of row.
const (
	atMost    uint8 = iota // the true terms fit in the limit
	atMostOne              // the same, where any two are too many
	odd                    // an odd number of the terms are true
)

// A row is one side of a linear constraint, or a parity.
type row struct {
	// slack is the limit less the counted true terms. Of a parity, it is the number of uncounted terms.
	slack int64
	// alert is the slack below which the row may imply something.
	alert       int64
	limit       int64
	start, size uint32 // in rows.terms, heaviest first; and in rows.paid
	paid        uint32 // how many terms are counted as true
	enforced    uint32 // the terms before this one are assigned
	kind        uint8
}

// A use is a literal's part in a row.
type use struct {
	coef int64
	row  uint32
}

// A payment is a true term, and how far its row was enforced before it.
type payment struct {
	coef     int64
	lit      Lit
	enforced uint32
}

// A cause says how to explain a literal that a row implied: its coefficient did not fit beside so many payments.
type cause struct {
	coef int64
	paid uint32
}

// rows holds the sums. They count the trail at their own pace, once the clauses have nothing more to say.
type rows struct {
	all     []row
	terms   []wcnf.Term
	paid    []payment // for each row, in trail order
	starts  []uint32  // by literal, in uses; later variables are in no row
	uses    []use
	causes  []cause // by variable
	indexed int     // the rows before this one are in uses
	counted int     // the trail is counted up to here
	reasons []Lit   // the explanations given since the last propagation
}

func (r *rows) reset() {
	*r = rows{
		all: r.all[:0], terms: r.terms[:0], paid: r.paid[:0], starts: r.starts[:0],
		uses: r.uses[:0], causes: r.causes[:0], reasons: r.reasons[:0],
	}
}

func (r *rows) termsOf(c *row) []wcnf.Term { return r.terms[c.start : c.start+c.size] }

func (r *rows) usesOf(l Lit) []use {
	if int(l)+1 >= len(r.starts) {
		return nil
	}
	return r.uses[r.starts[l]:r.starts[l+1]]
}

// AddSum adds for good a sum in normal form, whatever its weight. It need not hold where
// unless is true, which must be NoLit or of a variable that is not in the sum. A parity
// holds exactly where unless is false. Add all sums together, since the next search indexes them afresh.
func (s *Solver) AddSum(sum *wcnf.Sum, unless Lit) {
	s.backtrack(0)
	s.ticks += int64(4 + 2*len(sum.Terms))
	if sum.Parity {
		s.addParity(sum, unless)
		return
	}
	total := sum.Total()
	s.addAtMost(sum.Terms, 0, total, sum.Max, unless)
	s.addAtMost(sum.Terms, 1, total, total-sum.Min, unless)
}

// addAtMost limits the terms, or with a flip of 1 their negations.
func (s *Solver) addAtMost(terms []wcnf.Term, flip Lit, total, limit int64, unless Lit) {
	excess := total - limit
	if excess <= 0 {
		return
	}
	r, start := &s.rows, len(s.rows.terms)
	add := func(t wcnf.Term) {
		switch s.values[t.Lit] {
		case isFalse:
			excess -= t.Coef
		case unset:
			r.terms = append(r.terms, t)
		}
	}
	if unless != NoLit {
		add(wcnf.Term{Coef: excess, Lit: unless.Not()})
	}
	for _, t := range terms {
		add(wcnf.Term{Coef: t.Coef, Lit: t.Lit ^ flip})
	}
	// No false term can take away more than the excess, so larger coefficients saturate.
	open := r.terms[start:]
	limit = -excess
	for i := range open {
		open[i].Coef = min(open[i].Coef, max(excess, 0))
		limit += open[i].Coef
	}
	switch n := len(open); {
	case excess <= 0:
		r.terms = r.terms[:start]
	case limit < 0:
		r.terms, s.refuted = r.terms[:start], true
	case open[n-1].Coef == excess:
		clause := r.reasons[:0]
		for _, t := range open {
			clause = append(clause, t.Lit.Not())
		}
		r.terms, r.reasons = r.terms[:start], clause
		s.AddClause(clause...)
	default:
		c := row{alert: open[0].Coef, limit: limit, start: uint32(start), size: uint32(n)}
		if open[n-1].Coef > limit-open[n-2].Coef {
			c.kind = atMostOne
		}
		for _, t := range open {
			if t.Coef > limit {
				s.assign(t.Lit.Not(), decided)
			}
		}
		r.all = append(r.all, c)
	}
}

func (s *Solver) addParity(sum *wcnf.Sum, unless Lit) {
	r, start := &s.rows, len(s.rows.terms)
	even := sum.Min == 0
	add := func(l Lit) {
		if even = even != (s.values[l] == isTrue); s.values[l] == unset {
			r.terms = append(r.terms, wcnf.Term{Coef: 1, Lit: l})
		}
	}
	for _, t := range sum.Terms {
		add(t.Lit)
	}
	if unless != NoLit {
		add(unless)
	}
	open := r.terms[start:]
	if len(open) == 0 {
		s.refuted = s.refuted || !even
		return
	}
	if even {
		open[0].Lit ^= 1
	}
	if len(open) == 1 {
		s.assign(open[0].Lit, decided)
		r.terms = r.terms[:start]
		return
	}
	r.all = append(r.all, row{kind: odd, alert: 2, limit: int64(len(open)), start: uint32(start), size: uint32(len(open))})
}

// indexRows lists the uses of each literal by a counting sort, and has level 0 counted again.
func (s *Solver) indexRows() {
	r := &s.rows
	r.starts = append(r.starts[:0], make([]uint32, len(s.values)+1)...)
	for i := range r.all {
		c := &r.all[i]
		c.slack, c.paid, c.enforced = c.limit, 0, 0
		for _, t := range r.termsOf(c) {
			if r.starts[t.Lit]++; c.kind == odd {
				r.starts[t.Lit.Not()]++
			}
		}
	}
	for l := 1; l < len(r.starts); l++ {
		r.starts[l] += r.starts[l-1]
	}
	r.uses = resized(r.uses, int(r.starts[len(s.values)]))
	place := func(l Lit, u use) {
		r.starts[l]--
		r.uses[r.starts[l]] = u
	}
	for i := range slices.Backward(r.all) {
		for _, t := range r.termsOf(&r.all[i]) {
			if place(t.Lit, use{t.Coef, uint32(i)}); r.all[i].kind == odd {
				place(t.Lit.Not(), use{t.Coef, uint32(i)})
			}
		}
	}
	r.paid, r.causes = resized(r.paid, len(r.terms)), resized(r.causes, s.NumVars())
	r.indexed, r.counted = len(r.all), 0
	s.ticks += int64(2*len(r.uses) + s.NumVars())
}

// resized returns a slice of that length, with any contents.
func resized[T any](s []T, size int) []T { return slices.Grow(s[:0], size)[:size] }
