package cuts

import "github.com/slimsat/slimsat/wcnf"

// Clique looks for a violated set of literals, l among them, of which at most one can hold. It reports whether it added one.
func (s *Separator) Clique(l wcnf.Lit) bool {
	*s.work++
	return s.x[l] > s.Margin && len(s.hardArcsOf(l)) > 1 && s.growClique(l)
}

// growClique adds rivals of the highest value to some first members, for as long as there are any.
func (s *Separator) growClique(first ...wcnf.Lit) bool {
	const noise = 0.3
	s.row, s.candidates = s.row[:0], s.candidates[:0]
	for _, a := range s.hardArcsOf(first[0]) {
		s.candidates = append(s.candidates, a.rival)
	}
	var sum float32
	for _, l := range first {
		sum += s.join(l)
	}
	for len(s.candidates) > 0 {
		next, highest, attainable := s.candidates[0], float32(0), sum
		for _, l := range s.candidates {
			if score := (s.x[l] + 0.001) * (1 + noise*s.rng.Float32()); score > highest {
				next, highest = l, score
			}
			attainable += s.x[l]
		}
		if *s.work += int64(2 * len(s.candidates)); attainable <= 1+s.Margin {
			return false
		}
		sum += s.join(next)
	}
	if sum <= 1+s.Margin {
		return false
	}
	if len(s.row) > 2 {
		for _, l := range s.row {
			s.set(l.Not(), s.x[l.Not()]/sum)
		}
	}
	return s.add(len(s.row) - 1)
}

// join makes l a member, and returns its value. The row holds the members' negations.
func (s *Separator) join(l wcnf.Lit) float32 {
	s.row = append(s.row, l.Not())
	arcs, kept := s.hardArcsOf(l), s.candidates[:0]
	for _, a := range arcs {
		s.marked[a.rival] = true
	}
	for _, candidate := range s.candidates {
		if s.marked[candidate] {
			kept = append(kept, candidate)
		}
	}
	for _, a := range arcs {
		s.marked[a.rival] = false
	}
	*s.work += int64(4 + (len(arcs)+len(s.candidates))/3)
	s.candidates = kept
	return s.x[l]
}
