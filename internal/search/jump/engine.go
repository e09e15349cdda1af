package jump

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// Keeping a longer hard clause's part of the scores up to date costs more than reading it when asked.
const maxScoredClause = 200

// An engine holds values for a model's variables, and prices changes to them by the penalty function
//
//	cost + rigour × Σ weight × violation.
//
// The clauses' part of each score is kept up to date. The sums' part is added up on demand,
// since one move changes it for all the variables of a sum.
type engine struct {
	*model
	vars   []variable
	states []state // by row
	free   []wcnf.Var

	rigour   float64
	cost     uint64
	violated set // hard rows
	paying   set // variables that cost something, then falsified soft clauses

	// What moves have done since these were last cleared.
	softChange, hardChange float64
	broken                 []breach
	released               []wcnf.Var // no clause needs them any more

	visits int64
}

type variable struct {
	value, top int64
	price      float64
	soft, hard float64 // what a flip adds to the cost of soft clauses, and to the penalty of hard ones
	stamp      int64   // the search's own: a lock or a tabu
	sums       []entry
	needed     int32       // the hard clauses that it alone satisfies
	clauses    [2][]uint32 // that each value satisfies
}

type state struct {
	value, lo, hi int64 // a clause's value is its count of true literals
	// The weights of a unit below lo and above hi. A clause or a parity has only the first.
	under, over float64
	holders     wcnf.Var // the exclusive or of the variables of its true literals
	head        wcnf.Var // the variable of a sum that can satisfy it alone, if headed
	kind        kind
	headed      bool
}

type kind uint8

const (
	rangeRow kind = iota
	groupRow
	parityRow
	hardClause
	softClause
)

// A breach is a row that a move of a variable has violated, or violated further.
type breach struct {
	row uint32
	by  wcnf.Var
}

type move struct {
	v  wcnf.Var
	by int64
}

func newEngine(m *model) *engine {
	e := &engine{
		model: m, vars: make([]variable, len(m.columns)), states: make([]state, len(m.rows)),
		violated: newSet(len(m.rows)), paying: newSet(len(m.columns) + len(m.rows)),
	}
	for i := range m.rows {
		e.states[i] = m.describe(&m.rows[i])
	}
	for v, column := range m.transpose() {
		x := &e.vars[v]
		x.top, x.price = m.columns[v].top, float64(m.columns[v].price)
		if len(column) > 0 {
			e.free = append(e.free, wcnf.Var(v))
		}
		x.sums = column[:0]
		for _, en := range column {
			if e.states[en.row].kind < hardClause {
				x.sums = append(x.sums, en)
			} else {
				side := min(max(en.coef, 0), 1)
				x.clauses[side] = append(x.clauses[side], en.row)
			}
		}
	}
	e.resetWeights()
	return e
}

func (m *model) describe(r *row) state {
	switch {
	case r.price > 0:
		return state{kind: softClause, lo: 1, hi: math.MaxInt32}
	case r.parity:
		return state{kind: parityRow, lo: r.lo, hi: r.lo}
	case len(r.terms) <= maxScoredClause && m.isClause(r):
		return state{kind: hardClause, lo: 1, hi: math.MaxInt32}
	case m.isGroup(r):
		return state{kind: groupRow, lo: r.lo, hi: r.hi}
	}
	s := state{lo: r.lo, hi: r.hi}
	least, most := m.span(r)
	for _, t := range r.terms {
		if c := &m.columns[t.v]; c.price > 0 && r.hi >= most && least+t.coef*c.top >= r.lo && !m.isUniform(r) {
			s.head, s.headed = t.v, true
			break
		}
	}
	return s
}

func (m *model) isUniform(r *row) bool {
	for _, t := range r.terms {
		if t.coef != r.terms[0].coef {
			return false
		}
	}
	return true
}

// resetWeights gives each hard row a weight of 1 for the violation that a typical move causes.
func (e *engine) resetWeights() {
	for i := range e.rows {
		r, s := &e.rows[i], &e.states[i]
		switch s.kind {
		case softClause:
			s.under = float64(r.price)
		case rangeRow:
			total := 0.0
			for _, t := range r.terms {
				total += float64(abs(t.coef)) * float64(e.vars[t.v].top+1) / 2
			}
			s.under = float64(len(r.terms)) / total
		default:
			s.under = 1
		}
		s.over = s.under
	}
	e.recount()
}

// recount works out everything from the values and the weights.
func (e *engine) recount() {
	e.cost = e.base
	e.violated.clear()
	e.paying.clear()
	for v := range e.vars {
		x := &e.vars[v]
		x.soft, x.hard, x.needed = 0, 0, 0
		e.cost += uint64(x.value) * e.columns[v].price
		e.paying.put(uint32(v), x.value > 0 && x.price > 0)
	}
	for i := range uint32(len(e.rows)) {
		s, count := &e.states[i], int64(0)
		s.value, s.holders = 0, 0
		for _, t := range e.rows[i].terms {
			value := e.vars[t.v].value
			if s.value += t.coef * value; (value > 0) == (t.coef > 0) {
				s.holders ^= t.v
				count++
			}
		}
		e.visits += int64(4 + len(e.rows[i].terms))
		if s.kind < hardClause {
			e.violated.put(i, s.violation() != 0)
		} else if s.value = count; count == 0 {
			e.setFalsified(i, 1)
		} else if count == 1 {
			e.setNeeded(s, s.holders, 1)
		}
	}
	e.visits += int64(2 * len(e.vars))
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

// score returns what a move would add to the penalty function.
func (e *engine) score(m move) float64 {
	x := &e.vars[m.v]
	hard := x.hard
	for _, en := range x.sums {
		s := &e.states[en.row]
		hard += s.penalty(s.value+en.coef*m.by) - s.penalty(s.value)
	}
	e.visits += int64(1 + len(x.sums))
	return x.price*float64(m.by) + x.soft + e.rigour*hard
}

// apply makes a move.
func (e *engine) apply(m move) {
	x := &e.vars[m.v]
	e.softChange += x.price*float64(m.by) + x.soft
	e.hardChange += x.hard
	if x.value += m.by; x.price > 0 {
		e.cost += uint64(m.by) * e.columns[m.v].price
		e.paying.put(uint32(m.v), x.value > 0)
	}
	for _, en := range x.sums {
		s := &e.states[en.row]
		before := s.penalty(s.value)
		s.value += en.coef * m.by
		s.holders ^= m.v
		after := s.penalty(s.value)
		if after != before {
			e.hardChange += after - before
			e.violated.put(en.row, after > 0)
			if after > before || after > 0 && s.lo == s.hi {
				e.broken = append(e.broken, breach{en.row, m.v})
			}
		}
		if s.headed && after == 0 {
			if head := e.vars[s.head].value; head > 0 && en.coef*m.by > 0 {
				e.released = append(e.released, s.head)
			}
		}
	}
	e.visits += int64(3 + 2*len(x.sums))
	if x.top == 1 {
		e.flipInClauses(m.v, x)
	}
}

func (e *engine) flipInClauses(v wcnf.Var, x *variable) {
	for _, c := range x.clauses[x.value] {
		s := &e.states[c]
		if s.value++; s.value == 1 {
			e.setFalsified(c, -1)
			e.setNeeded(s, v, 1)
		} else if s.value == 2 {
			e.setNeeded(s, s.holders, -1)
			if s.kind == hardClause && e.vars[s.holders].needed == 0 {
				e.released = append(e.released, s.holders)
			}
		}
		s.holders ^= v
	}
	for _, c := range x.clauses[1-x.value] {
		s := &e.states[c]
		s.holders ^= v
		if s.value--; s.value == 0 {
			e.setNeeded(s, v, -1)
			if e.setFalsified(c, 1); s.kind == hardClause {
				e.broken = append(e.broken, breach{c, v})
			}
		} else if s.value == 1 {
			e.setNeeded(s, s.holders, 1)
		}
	}
	e.visits += int64(len(x.clauses[0]) + len(x.clauses[1]))
}

// setNeeded records that v alone satisfies a clause (sign 1), or no longer does (-1).
func (e *engine) setNeeded(s *state, v wcnf.Var, sign int32) {
	if x := &e.vars[v]; s.kind == softClause {
		x.soft += float64(sign) * s.under
	} else {
		x.hard += float64(sign) * s.under
		x.needed += sign
	}
}

// setFalsified records that a clause is falsified (sign 1), or no longer is (-1).
func (e *engine) setFalsified(c uint32, sign int64) {
	r, s := &e.rows[c], &e.states[c]
	weight := float64(sign) * s.under
	if s.kind == softClause {
		e.cost += uint64(sign) * r.price
		e.paying.put(uint32(len(e.vars))+c, sign > 0)
		for _, t := range r.terms {
			e.vars[t.v].soft -= weight
		}
	} else {
		e.violated.put(c, sign > 0)
		for _, t := range r.terms {
			e.vars[t.v].hard -= weight
		}
	}
	e.visits += int64(3 + len(r.terms)/2)
}

// weight returns the weight of the side on which a row is violated.
func (s *state) weight() *float64 {
	if s.kind != parityRow && s.value > s.hi {
		return &s.over
	}
	return &s.under
}

// raise adds to the weight of a violated row.
func (e *engine) raise(i uint32, by float64) {
	s := &e.states[i]
	*s.weight() += by
	if e.visits += 2; s.kind == hardClause {
		for _, t := range e.rows[i].terms {
			e.vars[t.v].hard -= by
		}
		e.visits += int64(len(e.rows[i].terms) / 2)
	}
}

func (e *engine) clearChanges() {
	e.softChange, e.hardChange, e.broken, e.released = 0, 0, e.broken[:0], e.released[:0]
}

// priceProfile returns the geometric mean of the prices, and their extremes.
func (e *engine) priceProfile() (least, typical, most float64) {
	least, most = math.MaxFloat64, 1
	logs, count := 0.0, 0.0
	add := func(unit uint64, top int64) {
		if unit > 0 && top > 0 {
			price := float64(unit) * float64(top+1) / 2
			least, most, logs, count = min(least, price), max(most, price), logs+math.Log(price), count+1
		}
	}
	for _, c := range e.columns {
		add(c.price, c.top)
	}
	for _, r := range e.rows {
		add(r.price, 1)
	}
	return min(least, most), math.Exp(logs / max(count, 1)), most
}
