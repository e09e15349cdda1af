package kempe

import "github.com/slimsat/slimsat/internal/engine/random"

const maxSwaps = 40

// A swap moves an item from one of its decisions to another.
type swap struct{ from, to int32 }

// chain makes moves. A swap drives out the items that its target excludes, and each of them goes
// to a decision that the swap's source had excluded. In a timetable, two hours trade some lessons.
type chain struct {
	state
	rng   random.Source
	swaps []swap
	moved []bool // by decision
	rise  int64  // of the direct costs
}

func newChain(m *model, rng random.Source) chain {
	return chain{state: newState(m), rng: rng, moved: make([]bool, len(m.vars))}
}

func (ch *chain) pick(from []int32) int32 { return from[ch.rng.Below(len(from))] }

// move makes a random move, and reports whether it keeps all exclusions. If so, keep or undo must follow.
func (ch *chain) move(paired float64) bool {
	ch.ticks += 4
	from := ch.pick(ch.chosen)
	first := swap{from, ch.pick(ch.items.Of(ch.itemOf[from]))}
	if ch.on[first.to] {
		return false
	}
	var ok bool
	if second, found := ch.beside(first); found && ch.rng.Float() < paired {
		ok = ch.extend(first, false) && !ch.moved[second.from] && !ch.moved[second.to] && ch.extend(second, false)
	} else {
		ok = ch.extend(first, true)
	}
	if !ok {
		ch.retract()
	}
	return ok
}

// beside draws a swap between partners of the ends of s.
func (ch *chain) beside(s swap) (swap, bool) {
	from, to := ch.partners.Of(s.from), ch.partners.Of(s.to)
	if len(from) == 0 || len(to) == 0 {
		return s, false
	}
	next := swap{ch.pick(from), ch.pick(to)}
	return next, ch.on[next.from] && !ch.on[next.to]
}

// extend makes a swap and all that follow from it. If no other is to come, it gives up at an item known to be infeasible.
func (ch *chain) extend(first swap, only bool) bool {
	i := len(ch.swaps)
	for ch.push(first); i < len(ch.swaps); i++ {
		s := ch.swaps[i]
		if only && ch.isRefuted(s) {
			return false
		}
		excluded := ch.excluded.Of(s.to)
		ch.ticks += int64(len(excluded) / 2)
		for _, u := range excluded {
			if !ch.on[u.decision] {
				continue
			}
			to := ch.vacancy(s.from, u.item)
			if to == none || ch.moved[u.decision] || len(ch.swaps) >= maxSwaps {
				return false
			}
			ch.push(swap{u.decision, to})
		}
	}
	return true
}

func (ch *chain) push(s swap) {
	ch.on[s.from] = false
	ch.rise += ch.charge(s.to) - ch.charge(s.from)
	ch.on[s.to], ch.moved[s.from], ch.moved[s.to], ch.swaps = true, true, true, append(ch.swaps, s)
	ch.ticks += 10
}

func (ch *chain) isRefuted(s swap) bool {
	from, to := ch.uses.Of(s.from)[0], ch.uses.Of(s.to)[0]
	hash := ch.scores[to.block].hash + to.key - from.key
	ch.ticks += 5
	return *ch.slot(hash) == entry{hash, infeasible}
}

// vacancy returns a decision of the item that vacated had excluded, or none.
func (ch *chain) vacancy(vacated, item int32) int32 {
	excluded := ch.excluded.Of(vacated)
	ch.ticks += int64(len(excluded) / 3)
	for _, u := range excluded {
		if u.item == item && !ch.on[u.decision] && !ch.moved[u.decision] {
			return u.decision
		}
	}
	return none
}

// evaluate returns the move's rise in cost, or infeasible. A rise above limit may be too low.
func (ch *chain) evaluate(limit int64) int64 {
	for _, s := range ch.swaps {
		ch.touch(s.from, -1)
		ch.touch(s.to, 1)
	}
	return ch.rescore(ch.rise, limit)
}

// keep accepts an evaluated move.
func (ch *chain) keep() {
	for _, b := range ch.touched {
		ch.scores[b].cost = ch.scores[b].next
	}
	for _, s := range ch.swaps {
		ch.place[s.to], ch.chosen[ch.place[s.from]] = ch.place[s.from], s.to
	}
	ch.end()
}

// undo takes back an evaluated move.
func (ch *chain) undo() {
	for _, s := range ch.swaps {
		ch.touch(s.from, 1)
		ch.touch(s.to, -1)
	}
	ch.retract()
}

func (ch *chain) retract() {
	for _, s := range ch.swaps {
		ch.on[s.from], ch.on[s.to] = true, false
	}
	ch.end()
}

func (ch *chain) end() {
	for _, s := range ch.swaps {
		ch.moved[s.from], ch.moved[s.to] = false, false
	}
	for _, b := range ch.touched {
		ch.scores[b].touched = false
	}
	ch.swaps, ch.touched, ch.rise = ch.swaps[:0], ch.touched[:0], 0
}
