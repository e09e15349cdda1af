package jump

import "github.com/slimsat/slimsat/wcnf"

// An engine holds values for a model's variables, and prices changes to them by the penalty function
//
//	cost + penaltyScale × Σ weight × violation.
//
// The clauses' part of each score is kept up to date. The sums' part is added up on demand,
// since one move changes it for all the variables of a sum.
type engine struct {
	*model
	vars    []variable
	uses    []clauseUse // by variable
	entries []entry     // of the variables in sums
	states  []state     // by row
	order   order
	free    []wcnf.Var // the variables that are in some row or arc

	penaltyScale float64
	cost         uint64
	violated     set // hard rows
	paying       set // variables that cost something, then soft rows that do

	// What moves have done since clearChanges.
	priceChange, rangeChange, hardChange float64 // to the cost, soft ranges apart; to theirs; to the penalty
	broken                               []breach
	released                             []wcnf.Var // that may no longer be needed

	visits int64
	fetch  int64 // the visits that reaching a variable is worth: more as they outgrow the caches
}

// A variable fills one cache line.
type variable struct {
	value, top int64
	price      float64
	soft, hard float64 // what a flip adds to the cost of soft clauses, and to the penalty of hard ones
	stamp      int64   // see walker.now
	// Its entries in hard sums run from start to middle, and those in soft ranges on to end.
	start, middle, end uint32
	guards             bool // some arc
}

// A breach is a row that a move of a variable has violated.
type breach struct {
	row    uint32
	by     wcnf.Var
	upward bool
}

type move struct {
	v  wcnf.Var
	by int64
}

func newEngine(m *model) *engine {
	n := len(m.columns)
	e := &engine{
		model: m, vars: make([]variable, n), uses: make([]clauseUse, n), states: make([]state, len(m.rows)),
		order: newOrder(m), violated: newSet(len(m.rows)), paying: newSet(n + len(m.rows)), fetch: int64(1 + min(n/4000, 8)),
	}
	for i := range m.rows {
		e.states[i] = m.newState(&m.rows[i])
	}
	for v, column := range m.transpose() {
		x := &e.vars[v]
		x.top, x.price, x.start = m.columns[v].top, float64(m.columns[v].price), uint32(len(e.entries))
		if x.guards = e.order.guards != nil && len(e.order.guards[v]) > 0; len(column) > 0 || x.guards {
			e.free = append(e.free, wcnf.Var(v))
		}
		for _, en := range column {
			if kind := e.states[en.row].kind; kind < softRange {
				e.entries = append(e.entries, en)
			} else if kind > softRange {
				clauses := &e.uses[v].clauses[min(max(en.coef, 0), 1)]
				*clauses = append(*clauses, en.row)
			}
		}
		x.middle = uint32(len(e.entries))
		for _, en := range column {
			if e.states[en.row].kind == softRange {
				e.entries = append(e.entries, en)
			}
		}
		x.end = uint32(len(e.entries))
	}
	e.recount()
	return e
}

// recount works out everything from the values and the weights.
func (e *engine) recount() {
	e.cost = e.base
	e.violated.clear()
	e.paying.clear()
	for v := range e.vars {
		x := &e.vars[v]
		x.soft, x.hard, e.uses[v].needed = 0, 0, 0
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
		if s.kind < softRange {
			e.violated.put(i, s.violation() != 0)
		} else if s.kind == softRange {
			e.cost += e.rows[i].charge(s.value)
			e.paying.put(uint32(len(e.vars))+i, s.violation() != 0)
		} else if s.value = count; count == 0 {
			e.setFalsified(i, 1)
		} else if count == 1 {
			e.setNeeded(s, s.holders, 1)
		}
	}
	for i := range e.order.arcs {
		e.updateArc(uint32(i))
	}
	e.order.stale = len(e.order.nodes) > 0
	e.measureDisorder()
	e.visits += e.size
}

// score returns what a move would add to the penalty function, disorder apart.
func (e *engine) score(m move) float64 {
	x := &e.vars[m.v]
	hard, soft := x.hard, x.soft+x.price*float64(m.by)
	for _, en := range e.entries[x.start:x.middle] {
		s := &e.states[en.row]
		hard += s.penalty(s.value+en.coef*m.by) - s.penalty(s.value)
	}
	for _, en := range e.entries[x.middle:x.end] {
		s := &e.states[en.row]
		soft += s.penalty(s.value+en.coef*m.by) - s.penalty(s.value)
	}
	e.visits += e.fetch + int64(x.end-x.start)*3/4
	return soft + e.penaltyScale*hard
}

// apply makes a move.
func (e *engine) apply(m move) {
	x := &e.vars[m.v]
	e.priceChange += x.price*float64(m.by) + x.soft
	e.hardChange += x.hard
	if x.value += m.by; x.price > 0 {
		e.cost += uint64(m.by) * e.columns[m.v].price
		e.paying.put(uint32(m.v), x.value > 0)
	}
	for _, en := range e.entries[x.start:x.middle] {
		s, by := &e.states[en.row], en.coef*m.by
		before, after := s.penalty(s.value), s.penalty(s.value+by)
		s.value += by
		s.holders ^= m.v
		if after != before {
			e.hardChange += after - before
			e.violated.put(en.row, after > 0)
			if after > before || after > 0 && s.lo == s.hi {
				e.broken = append(e.broken, breach{en.row, m.v, by > 0})
			}
		}
		if s.headed && after == 0 && by > 0 && e.vars[s.head].value > 0 {
			e.released = append(e.released, s.head)
		}
	}
	for _, en := range e.entries[x.middle:x.end] {
		e.shiftSoftRange(en.row, m.v, en.coef*m.by)
	}
	e.visits += 3 + e.fetch + int64(2*(x.end-x.start))
	if x.top == 1 {
		e.flipInClauses(m.v, x.value)
	}
	if x.guards {
		for _, i := range e.order.guards[m.v] {
			e.updateArc(i)
		}
	}
}

func (e *engine) shiftSoftRange(i uint32, v wcnf.Var, by int64) {
	r, s := &e.rows[i], &e.states[i]
	change := s.penalty(s.value+by) - s.penalty(s.value)
	e.rangeChange += change
	e.cost += r.charge(s.value+by) - r.charge(s.value)
	s.value += by
	e.paying.put(uint32(len(e.vars))+i, s.violation() != 0)
	if change > 0 {
		e.broken = append(e.broken, breach{i, v, by > 0})
	}
}

// raise adds to the weight of a violated row.
func (e *engine) raise(i uint32, by float64) {
	s := &e.states[i]
	*s.weight() += by
	if e.visits += 3; s.kind == hardClause {
		for _, t := range e.rows[i].terms {
			e.vars[t.v].hard -= by
		}
		e.visits += int64(len(e.rows[i].terms) / 2)
	}
}

// change returns what moves have added to the penalty function since clearChanges.
func (e *engine) change() float64 { return e.priceChange + e.rangeChange + e.penaltyScale*e.hardChange }

func (e *engine) clearChanges() {
	e.priceChange, e.rangeChange, e.hardChange, e.broken, e.released = 0, 0, 0, e.broken[:0], e.released[:0]
}
