package incumbent

import "github.com/slimsat/slimsat/wcnf"

// sumLinks lists the differences that fall in each sum, so that Absorb never reads a long sum.
type sumLinks struct {
	last  []uint32 // by sum: 1 + its last link, or 0 if it has none or has joined a part
	links []link
}

type link struct {
	lit      wcnf.Lit
	previous uint32
	delta    int64
}

// linkSums files the differences under their sums. Joining the parts takes every one out again.
func (in *Incumbent) linkSums(v *Verdict) {
	s, index := &in.parts.sums, in.formula.Occurrences()
	if s.last == nil {
		s.last = make([]uint32, in.formula.NumSums())
	}
	s.links = s.links[:0]
	for _, l := range in.diff {
		for _, m := range index.SumsOf(l.Var()) {
			if !l.IsPos() {
				m.Delta = -m.Delta
			}
			s.links = append(s.links, link{l, s.last[m.Sum], m.Delta})
			s.last[m.Sum] = uint32(len(s.links))
		}
	}
	v.Work += int64(3 * len(s.links))
}

// joinSum adds the differences in sum i to the part, unless it holds whichever of them are made.
// It returns what making them all does to the sum.
func (in *Incumbent) joinSum(i uint32) (gain, loss uint64, feasible bool) {
	p, sum := &in.parts, in.formula.Sum(int(i))
	last, before := p.sums.last[i], in.tally.SumValue(i)
	if last == 0 {
		return 0, 0, true
	}
	p.sums.last[i] = 0
	low, high := before, before
	for k := last; k != 0; k = p.sums.links[k-1].previous {
		delta := p.sums.links[k-1].delta
		low, high = low+min(delta, 0), high+max(delta, 0)
	}
	if !sum.Parity && sum.Min <= low && high <= sum.Max {
		return 0, 0, true
	}
	for k := last; k != 0; k = p.sums.links[k-1].previous {
		if l := p.sums.links[k-1].lit; p.state[l.Var()] == differs {
			p.part, p.state[l.Var()] = append(p.part, l), placed
		}
	}
	switch held, holds := sum.Violation(before) == 0, sum.Violation(low+high-before) == 0; {
	case held == holds:
		return 0, 0, true
	case holds:
		return sum.Weight, 0, true
	}
	return 0, sum.Weight, sum.Weight != wcnf.Hard
}
