package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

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
		monotone := !slices.Contains(signs[:], 3)
		o.circuit.unary = o.circuit.unary && monotone
		for i := 0; monotone && i < len(support); i++ {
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
	// A variable can meet a rule by chance while one nearer to the inputs still waits, so those come first.
	slices.SortStableFunc(o.stalled, func(a, b wcnf.Var) int { return int(o.depth[a] - o.depth[b]) })
	o.charge(6 * len(o.stalled))
	var heads []wcnf.Lit
	for _, rule := range []func(wcnf.Lit) bool{o.isLink, o.isCarry, o.isLateCarry, o.isWholeGate, o.isTwoSided} {
		for _, v := range o.stalled {
			if len(heads) > 0 && o.depth[v] > o.depth[heads[0].Var()] {
				break
			}
			if rule(v.Pos()) {
				heads = append(heads, v.Pos())
			} else if rule(v.Pos().Not()) {
				heads = append(heads, v.Pos().Not())
			}
		}
		if len(heads) > 0 {
			break
		}
	}
	for _, head := range heads {
		o.define(head)
	}
	return len(heads) > 0
}

// isLink recognises a variable that stands for inputs which imply it, and occur nowhere else in the block.
// In an adder it has both signs, so no exact rule applies.
func (o *orienter) isLink(head wcnf.Lit) bool {
	if o.ready[head] == 0 || o.ready[head.Not()] > 0 || o.depth[head.Var()] > 1 {
		return false
	}
	o.charge(len(o.clausesOf(head)))
	return !slices.ContainsFunc(o.clausesOf(head), func(c int32) bool {
		clause := o.clause(c)
		return o.undefined[c] == 1 && (len(clause) != 2 || len(o.clausesOfVar((clause[0]^clause[1]^head).Var())) > 1)
	})
}

// isCarry recognises the carry of a modulo totalizer. Its other clauses say "this digit, or a carry",
// and those digits wait for nothing else.
func (o *orienter) isCarry(head wcnf.Lit) bool { return o.carries(head, false) }

// isLateCarry allows that the gates which read those digits have been defined from the bound downwards.
func (o *orienter) isLateCarry(head wcnf.Lit) bool { return o.carries(head, true) }

func (o *orienter) carries(head wcnf.Lit, late bool) bool {
	if !o.joinsTwo(head) {
		return false
	}
	for _, c := range o.clausesOf(head) {
		o.charge(1)
		if o.undefined[c] == 1 {
			continue
		}
		if o.undefined[c] > 2 || len(o.clause(c)) < 3 {
			return false
		}
		digit := o.last[c] ^ head
		if o.ready[digit.Not()] > 0 && !late || o.ready[digit] > o.ready[head] || o.ready[digit] == o.ready[head] && (!late || len(o.clausesOf(digit)) >= len(o.clausesOf(head))) {
			return false // the roles are the other way round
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

// isWholeGate recognises a gate too wide for a truth table, or one that is forced only where its inputs
// are in order, as in a totalizer with both directions. No clause over its inputs may still be waiting.
func (o *orienter) isWholeGate(head wcnf.Lit) bool {
	if !o.isTwoSided(head) {
		return false
	}
	o.gate++
	for _, waiting := range [2]bool{false, true} {
		for _, c := range o.clausesOfVar(head.Var()) {
			if clause := o.clause(c); len(clause) > 2 && waiting == (o.undefined[c] > 1) {
				for _, l := range clause {
					if !waiting {
						o.feeds[l.Var()] = o.gate
					} else if o.feeds[l.Var()] == o.gate && l.Var() != head.Var() {
						return false
					}
				}
			}
			o.charge(2)
		}
	}
	return true
}

func (o *orienter) isTwoSided(head wcnf.Lit) bool {
	return o.ready[head] > 0 && o.ready[head.Not()] > 0 && (o.joinsTwo(head) || o.joinsTwo(head.Not()))
}

// joinsTwo reports whether a ready clause derives head from two or more literals.
func (o *orienter) joinsTwo(head wcnf.Lit) bool {
	if o.ready[head] == 0 {
		return false
	}
	o.charge(len(o.clausesOf(head)) / 2)
	return slices.ContainsFunc(o.clausesOf(head), func(c int32) bool { return o.undefined[c] == 1 && len(o.clause(c)) > 2 })
}
