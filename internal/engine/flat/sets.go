package flat

// Sets is a partition of the numbers below its length, by union-find. A root holds minus its set's size.
type Sets []int32

// NewSets returns n sets of one number each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = -1
	}
	return s
}

// Root returns the number that stands for i's set.
func (s Sets) Root(i int32) int32 {
	for s[i] >= 0 {
		if above := s[s[i]]; above >= 0 {
			s[i] = above
		}
		i = s[i]
	}
	return i
}

// Size returns the size of i's set.
func (s Sets) Size(i int32) int { return int(-s[s.Root(i)]) }

// Join unites the sets of a and b.
func (s Sets) Join(a, b int32) {
	if a, b = s.Root(a), s.Root(b); a != b {
		if s[a] > s[b] {
			a, b = b, a
		}
		s[a], s[b] = s[a]+s[b], a
	}
}
