package sat

import "slices"

func (s *Solver) decide() {
	v := s.nextVar()
	s.openLevel()
	s.decisions++
	s.assign(v.Lit(s.phases.of[v].choose(s.stable)), decided)
}

func (s *Solver) nextVar() Var {
	var v Var
	var steps int
	if s.stable {
		v, steps = s.heap.next(s.values)
	} else {
		v, steps = s.queue.next(s.values)
	}
	s.ticks += int64(2 + steps)
	return v
}

// bump moves the variables of a conflict, all assigned, up the decision order.
func (s *Solver) bump(vars []Var) {
	s.ticks += int64(6 * len(vars))
	if s.stable {
		for _, v := range vars {
			s.heap.bump(v)
		}
		s.heap.decay()
		return
	}
	// Moving the oldest first keeps their relative order. Ages saturate so that
	// age and variable sort as one word.
	order := s.analysis.order[:0]
	for _, v := range vars {
		age := min(s.queue.newest-s.queue.links[v].stamp, 1<<32-1)
		order = append(order, uint64(age)<<32|uint64(v))
	}
	order, s.analysis.spare = sortByHighHalf(order, s.analysis.spare)
	for _, key := range slices.Backward(order) {
		s.queue.moveToFront(Var(key))
	}
	s.analysis.order = order
}

// sortByHighHalf sorts keys by their high 32 bits, a byte at a time unless they are few.
// It may trade the two slices.
func sortByHighHalf(keys, spare []uint64) (sorted, unused []uint64) {
	const few = 32
	if len(keys) <= few {
		slices.Sort(keys)
		return keys, spare
	}
	spare = resized(spare, len(keys))
	for shift, most := uint(32), slices.Max(keys); most>>shift != 0; shift += 8 {
		var starts [256]uint32
		for _, key := range keys {
			starts[uint8(key>>shift)]++
		}
		var total uint32
		for digit, count := range &starts {
			starts[digit], total = total, total+count
		}
		for _, key := range keys {
			start := &starts[uint8(key>>shift)]
			spare[*start] = key
			*start++
		}
		keys, spare = spare, keys
	}
	return keys, spare
}

// Promote moves v to the front of the decision order, as a conflict would.
func (s *Solver) Promote(v Var) {
	s.heap.bump(v)
	s.queue.moveToFront(v)
	if s.values[v.Pos()] == unset {
		s.queue.release(v)
	}
	s.ticks += 2
}
