package recovery

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// defineAsFixpoint defines all the variables that are left, if their clauses are renamable Horn.
// The definitions may then form cycles, as when a BDD also orders its nodes, and the circuit
// repeats them up to their least fixpoint. That loses no solution.
func (o *orienter) defineAsFixpoint(limit int64) bool {
	o.isHead = flat.Zeroed(o.isHead, 2*len(o.vars))
	for v := range wcnf.Var(len(o.vars)) {
		l := v.Lit(o.ready[v.Pos()] > 0)
		if o.defined[v] || o.isHead[l] || o.isHead[l.Not()] {
			continue
		}
		if o.ticks > limit || !o.makeHead(l) && !o.makeHead(l.Not()) {
			return false
		}
	}
	c := &o.circuit
	heads := o.sortHeads()
	for _, head := range heads {
		c.steps = append(c.steps, step{head, never, never, never})
	}
	c.loopStart = len(c.steps)
	var early []int32 // the clauses that are used before all their variables are defined
	for _, head := range heads {
		o.defined[head.Var()] = true
		for _, id := range o.clausesOf(head) {
			c.imply(head, head, o.clause(id))
			o.used[id] = true
			for _, l := range o.clause(id) {
				if !o.defined[l.Var()] {
					early = append(early, id)
					break
				}
			}
		}
		o.charge(2 + 3*len(o.clausesOf(head)))
	}
	for _, id := range early {
		c.imply(unstable, unstable, o.clause(id))
	}
	c.loopEnd, o.left = len(c.steps), 0
	return true
}

// makeHead makes l the literal that its clauses define. A clause defines only one,
// so the others in them cannot be heads, and their negations must. On a conflict it changes nothing.
func (o *orienter) makeHead(l wcnf.Lit) bool {
	o.isHead[l], o.trail = true, append(o.trail[:0], l)
	for i := 0; i < len(o.trail); i++ {
		head := o.trail[i]
		o.charge(2 + 3*len(o.clausesOf(head)))
		for _, c := range o.clausesOf(head) {
			for _, other := range o.clause(c) {
				if other == head || o.defined[other.Var()] || o.isHead[other.Not()] {
					continue
				}
				if o.isHead[other] {
					for _, l := range o.trail {
						o.isHead[l] = false
					}
					return false
				}
				o.isHead[other.Not()], o.trail = true, append(o.trail, other.Not())
			}
		}
	}
	return true
}

// sortHeads puts each head after those that it depends on, as far as cycles allow, and clears isHead.
func (o *orienter) sortHeads() (sorted []wcnf.Lit) {
	type frame struct {
		head wcnf.Lit
		next int // of its clauses
	}
	var stack []frame
	enter := func(l wcnf.Lit) bool {
		if !o.isHead[l] {
			return false
		}
		o.isHead[l], stack = false, append(stack, frame{head: l})
		return true
	}
	for root := range o.isHead {
		enter(wcnf.Lit(root))
	descend:
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			for clauses := o.clausesOf(top.head); top.next < len(clauses); top.next++ {
				o.charge(3)
				for _, l := range o.clause(clauses[top.next]) {
					if enter(l.Not()) {
						continue descend
					}
				}
			}
			sorted, stack = append(sorted, top.head), stack[:len(stack)-1]
		}
	}
	return sorted
}
