package recovery

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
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
	depth     []int32 // by variable: how far from the inputs; 0 until a clause is ready
	left      int
	stalled   []wcnf.Var // variables with ready clauses that no exact rule could define
	listed    []bool
	cheap     []bool  // by literal: a soft clause gains from it
	isHead    []bool  // by literal, in a renaming to Horn
	gate      int32   // counts the calls of isWholeGate
	feeds     []int32 // by variable: the last of those whose input it was
	trail     []wcnf.Lit
}

// orient returns nil if the inputs do not determine the inner variables. The circuit is valid until the next call.
func (o *orienter) orient(b *block, meter *meter) *circuit {
	o.reset(b, meter)
	limit := o.ticks + int64(min(100*len(b.lits), 300_000+14*len(b.lits)))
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
		pos, neg := len(b.clausesOf(l)), len(b.clausesOf(l.Not()))
		c.unary = c.unary && min(pos, neg) > 0 && max(pos-neg, neg-pos) <= 2
		if pos > 3*neg/2 {
			l = l.Not()
		}
		if c.likely = append(c.likely, l); len(b.clausesOf(l)) > 0 {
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
	*c = circuit{vars: b.vars, inputs: b.inputs, exact: true, unary: true, pairs: b.pairs, steps: c.steps[:0], heavy: c.heavy[:0], likely: c.likely[:0], ties: c.ties[:0]}
	clauses, vars := len(b.clauses), len(b.vars)
	o.undefined, o.last, o.used = flat.Zeroed(o.undefined, clauses), flat.Zeroed(o.last, clauses), flat.Zeroed(o.used, clauses)
	o.defined, o.queued, o.listed = flat.Zeroed(o.defined, vars), flat.Zeroed(o.queued, vars), flat.Zeroed(o.listed, vars)
	o.ready, o.queue, o.stalled = flat.Zeroed(o.ready, 2*vars), o.queue[:0], o.stalled[:0]
	o.gate, o.feeds, o.depth = 0, flat.Zeroed(o.feeds, vars), flat.Zeroed(o.depth, vars)
	o.left, o.cheap = vars-reserved-b.inputs, flat.Zeroed(o.cheap, 2*vars)
	for _, out := range b.outputs {
		o.cheap[out.dear.Not()] = true
	}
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
		o.wake(id, 1)
	}
	o.charge(20 + len(b.lits))
}

// wake tells the last variable of a clause that has become ready.
func (o *orienter) wake(c, depth int32) {
	if o.undefined[c] != 1 {
		return
	}
	o.ready[o.last[c]]++
	v := o.last[c].Var()
	if o.depth[v] == 0 || depth < o.depth[v] {
		o.depth[v] = depth
	}
	if !o.queued[v] {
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
	case int(o.ready[l]) == len(o.clausesOf(l)) && !o.cheap[l]:
		o.define(l)
	case int(o.ready[l.Not()]) == len(o.clausesOf(l.Not())) && !o.cheap[l.Not()]:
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
			o.wake(c, o.depth[head.Var()]+1)
		}
		o.charge(2 + 2*len(o.clausesOf(l)))
	}
}
