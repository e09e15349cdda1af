package recovery

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// sampler draws random sets of inputs whose weights add up to about a target.
type sampler struct {
	*meter
	weights []float64
	sorted  []int32 // the inputs by weight
	deck    []int32 // the inputs, with the set's members first
	place   []int32 // by input: where it is in the deck
	size    int32
	total   float64
}

// setWeights keeps the slice, and must be called again once it has changed.
func (s *sampler) setWeights(weights []float64) {
	if s.weights = weights; len(s.deck) != len(weights) {
		s.sorted, s.deck, s.place = s.sorted[:0], s.deck[:0], s.place[:0]
		for i := range int32(len(weights)) {
			s.sorted, s.deck, s.place = append(s.sorted, i), append(s.deck, i), append(s.place, i)
		}
	}
	slices.SortFunc(s.sorted, func(a, b int32) int { return cmp.Compare(weights[a], weights[b]) })
	s.charge(2 * len(weights) * bits.Len(uint(len(weights))))
}

// draw returns a set, valid until the next call. It tries a few times to come within the tolerance.
func (s *sampler) draw(target, tolerance float64) []int32 {
	n := int32(len(s.deck))
	for s.size, s.total = 0, 0; s.size < n && s.total < target-tolerance; {
		s.toggle(s.deck[s.size+int32(s.rng.Below(int(n-s.size)))])
	}
	s.charge(4 + 2*int(s.size))
	for try := 0; try < 24 && math.Abs(target-s.total) > tolerance; try++ {
		if s.narrow(target - s.total) {
			continue
		}
		if try >= 20 {
			break
		}
		if s.size > 0 && (try&1 == 0 || s.size == n) { // a random step, for the next to close the gap anew
			s.toggle(s.deck[s.rng.Below(int(s.size))])
		} else {
			s.toggle(s.deck[s.size+int32(s.rng.Below(int(n-s.size)))])
		}
		s.toggle(s.deck[s.rng.Below(int(n))])
		s.narrow(target - s.total)
	}
	return s.deck[:s.size]
}

func (s *sampler) toggle(i int32) {
	from, to := s.place[i], s.size
	if from < s.size {
		to--
		s.size, s.total = to, s.total-s.weights[i]
	} else {
		s.size, s.total = to+1, s.total+s.weights[i]
	}
	other := s.deck[to]
	s.deck[from], s.place[other], s.deck[to], s.place[i] = other, from, i, to
}

// narrow adds or removes the input whose weight is nearest to the gap, if that makes the gap smaller.
func (s *sampler) narrow(gap float64) bool {
	want := math.Abs(gap)
	best, miss := int32(none), want
	if gap < 0 {
		for _, i := range s.deck[:min(s.size, 32)] {
			if d := math.Abs(s.weights[i] - want); d < miss {
				best, miss = i, d
			}
		}
	} else {
		at := 0
		for span := len(s.sorted); span > 1; span -= span / 2 {
			if s.weights[s.sorted[at+span/2]] <= want {
				at += span / 2
			}
		}
		for _, i := range s.sorted[max(at-2, 0):min(at+4, len(s.sorted))] {
			if d := math.Abs(s.weights[i] - want); d < miss && s.place[i] >= s.size {
				best, miss = i, d
			}
		}
	}
	s.charge(12)
	if best != none {
		s.toggle(best)
	}
	return best != none
}
