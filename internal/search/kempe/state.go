package kempe

import (
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

// state is a value for each decision, with the cost of each block. Most moves are rejected and are
// drawn again later, so a block's cost is looked up by the hash of its inputs, and seldom worked out.
type state struct {
	*model
	on      []bool
	itemKey []uint64 // by decision: that of its first use
	chosen  []int32  // the decisions that are on
	place   []int32  // by decision: its index in chosen
	scores  []score  // by block
	touched []int32  // the blocks whose inputs the current move has changed
	cache   []entry
}

type score struct {
	hash       uint64
	cost, next int64 // before and after the current move
	touched    bool
}

type entry struct {
	hash uint64
	cost int64
}

func newState(m *model) state {
	const entriesPerDecision, maxEntries = 64, 1 << 19
	n := len(m.vars)
	itemKey := make([]uint64, n)
	for d := range itemKey {
		itemKey[d] = m.uses.Of(int32(d))[0].key
	}
	return state{
		model: m, itemKey: itemKey, on: make([]bool, n), place: make([]int32, n), scores: make([]score, m.inputs.Count()),
		cache: make([]entry, min(1<<bits.Len(uint(entriesPerDecision*n)), maxEntries)),
	}
}

// load sets the decisions as in a solution. A block that finds no completion has the solution's.
func (s *state) load(solution wcnf.Assignment) {
	s.chosen = s.chosen[:0]
	for b := range s.inputs.Count() {
		s.scores[b] = score{hash: s.shapes[b]}
	}
	for d, v := range s.vars {
		if s.on[d] = solution[v]; s.on[d] {
			s.place[d], s.chosen = int32(len(s.chosen)), append(s.chosen, int32(d))
			for _, u := range s.uses.Of(int32(d)) {
				s.scores[u.block].hash += u.key
			}
		}
	}
	for b := range s.scored {
		if s.scores[b].cost = s.complete(b, s.on, moveBacktracks); s.scores[b].cost == infeasible {
			s.scores[b].cost = s.costIn(b, solution)
		}
	}
}

// write completes some values of the decisions. A block that finds no completion keeps its
// values in a. It reports false if that block was taken to be only a count.
func (s *state) write(on []bool, a wcnf.Assignment) (ok bool) {
	for d, v := range s.vars {
		a[v] = on[d]
	}
	ok = true
	for b := range s.inputs.Count() {
		if s.complete(b, on, offerBacktracks) != infeasible {
			s.copyTo(b, a)
		} else if b >= s.scored {
			ok = false
		}
	}
	return ok
}

func (s *state) slot(hash uint64) *entry { return &s.cache[hash&uint64(len(s.cache)-1)] }

// lookUp returns the cost of a block under the current move.
func (s *state) lookUp(block int32) int64 {
	hash := s.scores[block].hash
	e := s.slot(hash)
	if s.ticks += 8; e.hash != hash {
		*e = entry{hash, s.complete(block, s.on, moveBacktracks)}
	}
	return e.cost
}

func (s *state) mark(block int32) {
	if score := &s.scores[block]; !score.touched {
		score.touched, s.touched = true, append(s.touched, block)
	}
}

// touch adds a decision to the hashes of its blocks but its item's, or with a sign of -1 takes it out.
func (s *state) touch(d int32, sign int64) {
	uses := s.uses.Of(d)
	for _, u := range uses[1:] {
		s.scores[u.block].hash += uint64(sign) * u.key
		s.mark(u.block)
	}
	s.ticks += int64(1 + len(uses))
}

// rescore adds the change in the touched blocks' costs to rise. It may stop short of that once it is above limit.
func (s *state) rescore(rise, limit int64) int64 {
	const unknown = -1
	s.ticks += int64(2 * len(s.touched))
	for _, b := range s.touched {
		score := &s.scores[b]
		switch e := s.slot(score.hash); {
		case e.hash != score.hash:
			score.next, rise = unknown, rise-score.cost
		case e.cost == infeasible:
			return infeasible
		default:
			score.next, rise = e.cost, rise+e.cost-score.cost
		}
	}
	for _, b := range s.touched {
		if score := &s.scores[b]; score.next == unknown && rise <= limit {
			if score.next = s.lookUp(b); score.next == infeasible {
				return infeasible
			}
			rise += score.next
		}
	}
	return rise
}

// charge returns what a decision costs directly, beside those that are on.
func (s *state) charge(d int32) int64 {
	cost, clashes := s.price[d], s.clashes.Of(d)
	for _, c := range clashes {
		if s.on[c.decision] {
			cost += c.weight
		}
	}
	s.ticks += int64(len(clashes) / 2)
	return cost
}
