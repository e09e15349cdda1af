package kempe

import (
	"github.com/slimsat/slimsat/internal/engine/random"
)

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

// move makes a random move, and reports whether it keeps all exclusions and items feasible. If so, keep or undo must follow.
func (ch *chain) move(paired float64) bool {
	ch.ticks += 4
	from := ch.pick(ch.chosen)
	first := swap{from, ch.pick(ch.items.Of(ch.itemOf[from]))}
	if ch.on[first.to] {
		return false
	}
	ch.push(first)
	for i := 0; i < len(ch.swaps); i++ {
		if s := ch.swaps[i]; !ch.mend(s, paired) || !ch.driveOut(s) {
			ch.retract()
			return false
		}
		paired = 0 // chains that grow at each step are seldom accepted
	}
	return true
}

// mend lets partners follow a swap that made its item infeasible, or with this chance one that made it dearer.
// It reports whether the item is feasible.
func (ch *chain) mend(s swap, chance float64) bool {
	const mostFollowers = 2
	item := ch.itemOf[s.to]
	switch cost := ch.lookUp(item); {
	case cost == infeasible:
		return ch.follow(s, cost, mostFollowers)
	case cost > ch.scores[item].cost && ch.rng.Float() < chance:
		ch.follow(s, cost, 1)
	}
	return true
}

// follow looks for at most so many swaps beside s that bring its item under cost, and reports whether it made them.
func (ch *chain) follow(s swap, cost int64, most int) bool {
	targets := ch.partners.Of(s.to)
	for _, from := range ch.partners.Of(s.from) {
		if !ch.on[from] || ch.moved[from] {
			continue
		}
		for i, first := 0, ch.rng.Below(len(targets)); i < len(targets); i++ {
			next := swap{from, targets[(first+i)%len(targets)]}
			if ch.on[next.to] || ch.moved[next.to] {
				continue
			}
			rise := ch.rise
			if ch.push(next); ch.lookUp(ch.itemOf[from]) < cost || most > 1 && ch.follow(next, cost, most-1) {
				return true
			}
			ch.pop()
			ch.rise = rise
		}
	}
	return false
}

// driveOut moves the items that a swap's target excludes, and reports whether each had a place to go.
func (ch *chain) driveOut(s swap) bool {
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
	return true
}

func (ch *chain) push(s swap) {
	ch.on[s.from] = false
	ch.rise += ch.charge(s.to) - ch.charge(s.from)
	ch.on[s.to], ch.moved[s.from], ch.moved[s.to], ch.swaps = true, true, true, append(ch.swaps, s)
	ch.scores[ch.itemOf[s.to]].hash += ch.itemKey[s.to] - ch.itemKey[s.from]
	ch.ticks += 8
}

func (ch *chain) pop() {
	s := ch.swaps[len(ch.swaps)-1]
	ch.on[s.from], ch.on[s.to], ch.moved[s.from], ch.moved[s.to], ch.swaps = true, false, false, false, ch.swaps[:len(ch.swaps)-1]
	ch.scores[ch.itemOf[s.to]].hash -= ch.itemKey[s.to] - ch.itemKey[s.from]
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
		ch.mark(ch.itemOf[s.to])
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
	for len(ch.swaps) > 0 {
		ch.pop()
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
