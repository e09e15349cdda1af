package eject

import (
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// maxCollect limits the ticks of collect, which are quadratic where two variables share many clauses.
const maxCollect = 10_000_000

// collect takes the gains on soft unit clauses that the move has made possible. Without them,
// a move would seem to lose wherever cost is charged through indicator variables.
func (ch *chain) collect() {
	ch.collectEnd = ch.ticks + maxCollect
	for i := 0; i < len(ch.flips); i++ {
		l := ch.flips[i]
		for _, other := range ch.binaries.Of(int32(l)) {
			if bonus := *unchecked.At(ch.bonus, other); bonus < 0 {
				ch.release(other)
			} else if bonus > 0 {
				ch.exchange(other.Not())
			}
		}
		for _, rest := range ch.ternaries.Of(int32(l)) {
			if a, b := ch.holds(rest.a), ch.holds(rest.b); a && !b {
				ch.release(rest.a)
			} else if b && !a {
				ch.release(rest.b)
			}
		}
		for _, c := range ch.longs.Of(int32(l)) {
			if long := ch.count(c); long.trues == 2 {
				ch.release(long.critical ^ l)
			}
		}
		ch.charge(l)
	}
}

// release makes l false if a soft unit clause asks for that, and it does no harm.
func (ch *chain) release(l wcnf.Lit) {
	if ch.bonus[l] < 0 && ch.holds(l) && !ch.isMoved(l) && ch.ticks < ch.collectEnd && ch.damage(l.Not(), 0) == 0 && ch.price(l.Not()) <= 0 {
		ch.extend(l.Not())
	}
}

// exchange lets l take over a long clause from a dearer literal, if that gains.
// This is how customers change to a warehouse that the move has opened.
func (ch *chain) exchange(l wcnf.Lit) {
	if ch.holds(l) || ch.isMoved(l) || ch.ticks >= ch.collectEnd {
		return
	}
	for _, c := range ch.longs.Of(int32(l)) {
		ch.ticks++
		if long := ch.count(c); long.trues == 1 && ch.bonus[long.critical] < ch.bonus[l] && !ch.isMoved(long.critical) {
			ch.replace(long.critical, l)
			return
		}
	}
}

func (ch *chain) replace(dear, cheap wcnf.Lit) {
	if ch.damage(cheap, 1) == deadEnd { // one clause may forbid having both
		return
	}
	flips, rise := len(ch.flips), ch.rise
	ch.extend(cheap)
	ch.extend(dear.Not())
	if !ch.mend() || ch.rise >= rise {
		ch.undo(flips)
		ch.rise = rise
	}
}
