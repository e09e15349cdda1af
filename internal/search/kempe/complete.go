package kempe

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// farLiteral is the place in a clause beyond which propagation moves a literal that is not false to the front.
const farLiteral = 16

func (b *blocks) valueOf(l wcnf.Lit) int8 { return *unchecked.At(b.value, l) }

func (b *blocks) holds(l wcnf.Lit) bool  { return b.valueOf(l) > 0 }
func (b *blocks) isOpen(l wcnf.Lit) bool { return b.valueOf(l) == 0 }

func (b *blocks) assign(l wcnf.Lit) {
	*unchecked.At(b.value, l), *unchecked.At(b.value, l.Not()) = 1, -1
	b.trail = append(b.trail, l)
}

// complete returns the cost of the first completion that it finds, satisfying the heaviest soft clauses first.
// Other variables are tried false first, or true first in a block where that has done better.
func (b *blocks) complete(block int32, on []bool, maxBacktracks int) int64 {
	cost := b.search(block, on, maxBacktracks)
	if cost == infeasible && len(b.levels) > 0 { // it gave up
		b.phase[block] = !b.phase[block]
		cost = b.search(block, on, maxBacktracks)
	}
	return cost
}

func (b *blocks) search(block int32, on []bool, maxBacktracks int) int64 {
	first, end := b.first[block], b.first[block+1]
	clear(b.value[first.Pos():end.Pos()])
	b.trail, b.levels = b.trail[:0], b.levels[:0]
	for _, value := range [...]bool{true, false} { // true ones fail sooner
		for i, d := range b.inputs.Of(block) {
			if on[d] == value {
				b.assign((first + wcnf.Var(i)).Lit(value))
			}
		}
	}
	for from, next, backtracks := 0, 0, 0; ; {
		if !b.propagate(from) {
			if backtracks++; backtracks > maxBacktracks || !b.backtrack() {
				return infeasible
			}
			from, next = len(b.trail)-1, b.levels[len(b.levels)-1].next
			continue
		}
		var l wcnf.Lit
		if l, next = b.choose(block, next); l == noLit {
			return b.cost(block)
		}
		from, b.levels = len(b.trail), append(b.levels, level{len(b.trail), next, false})
		b.assign(l)
	}
}

// choose returns the next literal to try, or noLit. next counts through the block's soft clauses, then its variables.
func (b *blocks) choose(block int32, next int) (wcnf.Lit, int) {
	softs := b.softs.Of(block)
	for ; next < len(softs); next++ {
		if lits := b.clauses.Of(softs[next].clause); !slices.ContainsFunc(lits, b.holds) {
			if i := slices.IndexFunc(lits, b.isOpen); i >= 0 {
				return lits[i], next
			}
		}
	}
	for v := b.first[block] + wcnf.Var(next-len(softs)); v < b.first[block+1]; v, next = v+1, next+1 {
		if b.isOpen(v.Neg()) {
			return v.Lit(b.phase[block]), next
		}
	}
	return noLit, next
}

func (b *blocks) cost(block int32) (cost int64) {
	for _, s := range b.softs.Of(block) {
		if b.ticks += 3; !slices.ContainsFunc(b.clauses.Of(s.clause), b.holds) {
			cost += s.weight
		}
	}
	return cost
}

// backtrack inverts the last choice that has not been tried both ways, if there is one.
func (b *blocks) backtrack() bool {
	for ; len(b.levels) > 0; b.levels = b.levels[:len(b.levels)-1] {
		if top := &b.levels[len(b.levels)-1]; !top.flipped {
			choice := b.trail[top.trail]
			for _, l := range b.trail[top.trail:] {
				b.value[l], b.value[l.Not()] = 0, 0
			}
			b.trail, top.flipped = b.trail[:top.trail], true
			b.assign(choice.Not())
			return true
		}
	}
	return false
}

func (b *blocks) propagate(from int) bool {
	for ; from < len(b.trail); from++ {
		implied, longs := b.implied.Of(int32(b.trail[from])), b.longs.Of(int32(b.trail[from]))
		b.ticks += int64(3 + len(implied)/2 + 2*len(longs))
		for _, l := range implied {
			if value := b.valueOf(l); value == 0 {
				b.assign(l)
			} else if value < 0 {
				return false
			}
		}
	clauses:
		for _, c := range longs {
			unit, lits, front := noLit, b.clauses.Of(c), 0
			for i, l := range lits {
				value := b.valueOf(l)
				if value < 0 {
					continue
				}
				if i > farLiteral { // or each of a long clause's false literals would take a pass over it
					lits[i], lits[front] = lits[front], l
				}
				if value > 0 || unit != noLit {
					continue clauses
				}
				unit, front = l, 1
			}
			if unit == noLit {
				return false
			}
			b.assign(unit)
		}
	}
	return true
}

// copyTo writes the last completion of a block.
func (b *blocks) copyTo(block int32, a wcnf.Assignment) {
	for v := b.first[block]; v < b.first[block+1]; v++ {
		a[b.original[v]] = b.holds(v.Pos())
	}
}

// costIn returns the cost of a block under a.
func (b *blocks) costIn(block int32, a wcnf.Assignment) int64 {
	b.trail = b.trail[:0]
	for v := b.first[block]; v < b.first[block+1]; v++ {
		b.assign(v.Lit(a[b.original[v]]))
	}
	return b.cost(block)
}
