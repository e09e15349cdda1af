package jump

// A set holds small numbers, in no order.
type set struct {
	items []uint32
	at    []uint32 // one more than a number's place in items, or 0
}

func newSet(size int) set { return set{at: make([]uint32, size)} }

func (s *set) has(i uint32) bool { return s.at[i] > 0 }

// put adds i to the set or takes it out.
func (s *set) put(i uint32, in bool) {
	switch at := s.at[i]; {
	case in && at == 0:
		s.items = append(s.items, i)
		s.at[i] = uint32(len(s.items))
	case !in && at > 0:
		last := s.items[len(s.items)-1]
		s.items[at-1], s.at[last] = last, at
		s.items, s.at[i] = s.items[:len(s.items)-1], 0
	}
}

func (s *set) clear() {
	for _, i := range s.items {
		s.at[i] = 0
	}
	s.items = s.items[:0]
}
