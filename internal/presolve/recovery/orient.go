package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// orienter turns a block into a circuit by defining one inner variable after another.
// A clause is ready once all its variables but one are defined. A literal is defined to hold
// only where one of its ready clauses needs it. Clauses that define nothing become checks.
type orienter struct {
	*block
	*meter
	circuit   circuit
	undefined []int32    // by clause: how many of its variables are
	last      []wcnf.Lit // by clause: the exclusive or of their literals
	used      []bool     // by clause
	ready     []int32    // by literal: how many ready clauses wait for it
	defined   []bool     // by variable
	queued    []bool
	queue     []wcnf.Var
	left      int
	stalled   []wcnf.Var // variables with ready clauses that no exact rule could define
	listed    []bool
	isHead    []bool // by literal, in a renaming to Horn
	trail     []wcnf.Lit
}

// orient returns nil if the inputs do not determine the inner variables. The circuit is valid until the next call.
func (o *orienter) orient(b *block, meter *meter) *circuit {
	o.reset(b, meter)
	limit := o.ticks + 40*int64(len(b.lits))
	for o.left > 0 {
		for i := 0; i < len(o.queue); i++ {
			o.visit(o.queue[i])
		}
		o.queue = o.queue[:0]
		if o.left > 0 && o.circuit.exact && o.defineAsFixpoint(limit) {
			break
		}
		if o.left > 0 && (o.ticks > limit || !o.defineByRuleOfThumb()) {
			return nil
		}
	}
	c := &o.circuit
	for id, used := range o.used {
		if !used {
			c.imply(refusal, refusal, b.clause(int32(id)))
		}
	}
	for i := range b.inputs {
		l := input(i)
		if len(b.clausesOf(l.Not())) == 0 {
			l = l.Not()
		} else if len(b.clausesOf(l)) > 0 {
			l = never
		}
		c.heavy = append(c.heavy, l)
	}
	o.charge(2 * len(c.steps))
	return c
}

func (o *orienter) reset(b *block, meter *meter) {
	o.block, o.meter = b, meter
	c := &o.circuit
	*c = circuit{vars: b.vars, inputs: b.inputs, exact: true, pairs: b.pairs, steps: c.steps[:0], heavy: c.heavy[:0], ties: c.ties[:0]}
	clauses, vars := len(b.clauses), len(b.vars)
	o.undefined, o.last, o.used = zeroed(o.undefined, clauses), zeroed(o.last, clauses), zeroed(o.used, clauses)
	o.defined, o.queued, o.listed = zeroed(o.defined, vars), zeroed(o.queued, vars), zeroed(o.listed, vars)
	o.ready, o.queue, o.stalled = zeroed(o.ready, 2*vars), o.queue[:0], o.stalled[:0]
	o.left = vars - reserved - b.inputs
	for v := range reserved + b.inputs {
		o.defined[v] = true
	}
	for id := range int32(clauses) {
		for _, l := range b.clause(id) {
			if !b.isInput(l) {
				o.undefined[id]++
				o.last[id] ^= l
			}
		}
		o.wake(id)
	}
	o.charge(20 + len(b.lits))
}

// wake tells the last variable of a clause that has become ready.
func (o *orienter) wake(c int32) {
	if o.undefined[c] != 1 {
		return
	}
	o.ready[o.last[c]]++
	if v := o.last[c].Var(); !o.queued[v] {
		o.queued[v], o.queue = true, append(o.queue, v)
	}
}

// visit defines v if that loses no solution: if its ready clauses leave it no choice,
// or if no other clause could gain from one of its literals.
func (o *orienter) visit(v wcnf.Var) {
	o.queued[v] = false
	o.charge(3)
	switch l := v.Pos(); {
	case o.defined[v], o.defineGate(l):
	case int(o.ready[l]) == len(o.clausesOf(l)):
		o.define(l)
	case int(o.ready[l.Not()]) == len(o.clausesOf(l.Not())):
		o.define(l.Not())
	case !o.listed[v]:
		o.listed[v], o.stalled = true, append(o.stalled, v)
	}
}

func (o *orienter) define(head wcnf.Lit) {
	or := never
	for _, c := range o.clausesOf(head) {
		if o.undefined[c] == 1 {
			o.circuit.imply(head, or, o.clause(c))
			o.used[c], or = true, head
		}
	}
	o.defined[head.Var()] = true
	o.left--
	for _, l := range [2]wcnf.Lit{head, head.Not()} {
		for _, c := range o.clausesOf(l) {
			o.undefined[c]--
			o.last[c] ^= l
			o.wake(c)
		}
		o.charge(2 + 2*len(o.clausesOf(l)))
	}
}

// columns are those of a truth table of six variables.
var columns = [6]uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}

// defineGate defines head if its ready clauses force it, one way or the other, at every value of up to six variables.
func (o *orienter) defineGate(head wcnf.Lit) bool {
	if o.ready[head] == 0 || o.ready[head.Not()] == 0 || o.ready[head]+o.ready[head.Not()] > 64 {
		return false
	}
	var forced [2]uint64
	var signs [6]uint8 // in head's clauses: 1 for positive, 2 for negative
	support := make([]wcnf.Var, 0, 6)
	for side, out := range [2]wcnf.Lit{head, head.Not()} {
		o.charge(len(o.clausesOf(out)) + 4*int(o.ready[out]))
		for _, c := range o.clausesOf(out) {
			if o.undefined[c] != 1 {
				continue
			}
			rows := ^uint64(0)
			for _, l := range o.clause(c) {
				if l == out {
					continue
				}
				i := slices.Index(support, l.Var())
				if i < 0 {
					if i = len(support); i == len(columns) {
						return false
					}
					support = append(support, l.Var())
				}
				rows &= columns[i] ^ lanesIf(l.IsPos())
				signs[i] |= uint8(1-side) << (l & 1)
			}
			forced[side] |= rows
		}
	}
	if forced[0]|forced[1] != ^uint64(0) {
		return false
	}
	if forced[0]&forced[1] == 0 { // the other direction needs no check
		for _, c := range o.clausesOf(head.Not()) {
			o.used[c] = o.undefined[c] == 1
		}
		for i := 0; !slices.Contains(signs[:], 3) && i < len(support); i++ {
			o.circuit.ties = append(o.circuit.ties, [2]wcnf.Lit{head, support[i].Lit(signs[i] == 2)})
		}
	}
	o.define(head)
	return true
}

// defineByRuleOfThumb defines variables in a way that may lose solutions, but not in the usual encodings.
func (o *orienter) defineByRuleOfThumb() bool {
	o.circuit.exact = false
	o.stalled = slices.DeleteFunc(o.stalled, func(v wcnf.Var) bool { return o.defined[v] })
	for _, rule := range []func(wcnf.Lit) bool{o.isCarry, o.isTwoSided} {
		var heads []wcnf.Lit
		for _, v := range o.stalled {
			if rule(v.Pos()) {
				heads = append(heads, v.Pos())
			} else if rule(v.Pos().Not()) {
				heads = append(heads, v.Pos().Not())
			}
		}
		o.charge(3 * len(o.stalled))
		// Where a digit looks like a carry too, the carry has more clauses.
		slices.SortStableFunc(heads, func(a, b wcnf.Lit) int { return int(o.ready[b] - o.ready[a]) })
		for _, head := range heads {
			o.define(head)
		}
		if len(heads) > 0 {
			return true
		}
	}
	return false
}

// isCarry recognises the carry of a modulo totalizer. Its other clauses say "this digit, or a carry",
// and those digits wait for nothing else.
func (o *orienter) isCarry(head wcnf.Lit) bool {
	if o.ready[head] == 0 {
		return false
	}
	for _, c := range o.clausesOf(head) {
		o.charge(1)
		if o.undefined[c] == 1 {
			continue
		}
		if o.undefined[c] > 2 {
			return false
		}
		digit := o.last[c] ^ head
		if o.ready[digit.Not()] > 0 {
			return false // head waits for it, not the other way round
		}
		for _, d := range o.clausesOf(digit) {
			if o.undefined[d] > 2 || o.undefined[d] == 2 && o.last[d] != o.last[c] {
				return false
			}
		}
		o.charge(len(o.clausesOf(digit)) / 4)
	}
	return true
}

// isTwoSided recognises a gate too wide for a truth table, or one that is forced only where its
// inputs are in order, as in a totalizer with both directions.
func (o *orienter) isTwoSided(head wcnf.Lit) bool {
	return o.ready[head] > 0 && o.ready[head.Not()] > 0 && o.ready[head]+o.ready[head.Not()] > 2
}

func lanesIf(condition bool) uint64 {
	if condition {
		return ^uint64(0)
	}
	return 0
}
