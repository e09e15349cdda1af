package eject

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// A chain is given up at this many flips, or this many choices that broke further clauses.
	maxFlips, maxChoices = 300, 25
	// A broken clause is mended by the best of this many literals, or with this chance by any.
	candidates, noise = 50, 0.03
)

const (
	noLit = ^wcnf.Lit(0)
	// deadEnd is the damage of a flip that breaks a clause beyond repair.
	deadEnd = math.MaxInt
)

// chain makes moves from one solution to another. A move flips no variable twice.
type chain struct {
	state
	rng random.Source

	flips  []wcnf.Lit
	moved  []bool // by variable
	rise   int64  // of the cost
	forced []wcnf.Lit
	broken []others // a long clause is its index and noLit

	collectEnd int64 // in ticks
}

func newChain(f *wcnf.Formula, rng random.Source) chain {
	return chain{state: newState(f), rng: rng, moved: make([]bool, f.NumVars())}
}

func (ch *chain) isMoved(l wcnf.Lit) bool { return *unchecked.At(ch.moved, l.Var()) }

// move makes l true, and reports whether it reached a solution. Either keep or undo must follow.
func (ch *chain) move(l wcnf.Lit) bool {
	ch.flips, ch.rise = ch.flips[:0], 0
	ch.extend(l)
	if !ch.mend() {
		return false
	}
	ch.collect()
	return true
}

func (ch *chain) keep() {
	for _, l := range ch.flips {
		ch.moved[l.Var()] = false
	}
}

// undo takes back all but the first n flips.
func (ch *chain) undo(n int) {
	for _, l := range ch.flips[n:] {
		ch.moved[l.Var()] = false
		ch.flip(l.Not())
	}
	ch.flips, ch.forced, ch.broken = ch.flips[:n], ch.forced[:0], ch.broken[:0]
}

// extend flips l, and notes the hard clauses that this breaks.
func (ch *chain) extend(l wcnf.Lit) {
	ch.rise += ch.price(l)
	ch.flip(l)
	ch.flips, ch.moved[l.Var()] = append(ch.flips, l), true
	for _, c := range ch.longs.Of(int32(l.Not())) {
		if long := ch.count(c); long.trues == 0 && long.weight == 0 {
			ch.broken = append(ch.broken, others{wcnf.Lit(c), noLit})
		}
	}
	for _, other := range ch.binaries.Of(int32(l.Not())) {
		if !ch.holds(other) {
			ch.forced = append(ch.forced, other)
		}
	}
	for _, rest := range ch.ternaries.Of(int32(l.Not())) {
		switch {
		case !ch.neither(rest):
		case ch.isMoved(rest.a):
			ch.forced = append(ch.forced, rest.b)
		case ch.isMoved(rest.b):
			ch.forced = append(ch.forced, rest.a)
		default:
			ch.broken = append(ch.broken, rest)
		}
	}
	ch.charge(l.Not())
}

// charge counts a pass over the hard clauses of l.
func (ch *chain) charge(l wcnf.Lit) {
	ch.ticks += int64(6 + (len(ch.binaries.Of(int32(l)))+len(ch.ternaries.Of(int32(l)))+len(ch.longs.Of(int32(l))))/2)
}

// mend satisfies the broken clauses, first those that leave no choice. It never backtracks.
func (ch *chain) mend() bool {
	for choices := 0; len(ch.flips) < maxFlips && choices < maxChoices; {
		if len(ch.forced) > 0 {
			if l := pop(&ch.forced); !ch.holds(l) {
				if ch.isMoved(l) {
					return false
				}
				ch.extend(l)
			}
			continue
		}
		if len(ch.broken) == 0 {
			return true
		}
		var l wcnf.Lit
		var damage int
		switch rest := pop(&ch.broken); {
		case rest.b == noLit && ch.count(uint32(rest.a)).trues == 0:
			l, damage = ch.choose(ch.literals(uint32(rest.a)))
		case rest.b != noLit && ch.neither(rest):
			l, damage = ch.choose([]wcnf.Lit{rest.a, rest.b})
		default:
			continue
		}
		if damage == deadEnd {
			return false
		}
		choices += min(damage, 1)
		ch.extend(l)
	}
	return false
}

func pop[T any](stack *[]T) T {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

// choose returns the literal of a broken clause that does the least damage, and then costs the least.
func (ch *chain) choose(clause []wcnf.Lit) (best wcnf.Lit, least int) {
	least = deadEnd
	var lowest int64
	i, careless := ch.rng.Below(len(clause)), ch.rng.Float() < noise
	for range min(len(clause), candidates) {
		if i++; i == len(clause) {
			i = 0
		}
		l := clause[i]
		if ch.isMoved(l) {
			continue
		}
		damage := ch.damage(l, least)
		if damage == deadEnd {
			continue
		}
		if careless {
			return l, damage
		}
		if price := ch.price(l); damage < least || price < lowest {
			best, least, lowest = l, damage, price
		}
	}
	return best, least
}

// damage returns how many hard clauses flipping l would break, or deadEnd if that is above limit.
func (ch *chain) damage(l wcnf.Lit, limit int) (n int) {
	ch.charge(l.Not())
	for _, other := range ch.binaries.Of(int32(l.Not())) {
		if !ch.holds(other) {
			if n++; n > limit || ch.isMoved(other) {
				return deadEnd
			}
		}
	}
	for _, rest := range ch.ternaries.Of(int32(l.Not())) {
		if ch.neither(rest) {
			if n++; n > limit || ch.isMoved(rest.a) && ch.isMoved(rest.b) {
				return deadEnd
			}
		}
	}
	for _, c := range ch.longs.Of(int32(l.Not())) {
		if long := ch.count(c); long.trues == 1 && long.weight == 0 {
			if n++; n > limit {
				return deadEnd
			}
		}
	}
	return n
}
