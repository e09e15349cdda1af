package sat

import (
	"cmp"
	"math"
	"slices"
)

// Learnt clauses fall into tiers by glue. The first is kept for good, the second
// while it is used, and the rest compete.
const (
	tier1Glue = 2
	tier2Glue = 6

	reduceShare = 0.75
)

// markUsed protects a clause that took part in a conflict, and updates its glue.
func (s *Solver) markUsed(c ref) {
	glue := s.clauses.glue(c)
	if glue <= tier1Glue {
		return
	}
	glue = min(glue, s.glueOf(s.clauses.lits(c)))
	used := 1
	if glue <= tier2Glue {
		used = 2
	}
	info := s.clauses.info(c)
	*info = *info&vivifiedBit | Lit(glue<<glueShift|used)
}

// reduce deletes the least promising learnt clauses, and shortens the best.
func (s *Solver) reduce() {
	p, d := &s.schedule, &s.clauses
	p.reductions++
	p.nextReduce = s.conflicts + int64(reduceInterval*math.Sqrt(float64(p.reductions+1)))
	if !s.settle() {
		return
	}
	s.vivify()
	if !s.settle() {
		return
	}
	var idle []ref
	for c := ref(0); c < d.end(); c = d.next(c) {
		if info := d.info(c); *info&usedMask != 0 {
			*info--
		} else if d.glue(c) > tier1Glue {
			idle = append(idle, c)
		}
	}
	slices.SortFunc(idle, func(a, b ref) int {
		return cmp.Or(d.glue(b)-d.glue(a), len(d.lits(b))-len(d.lits(a)))
	})
	for _, c := range idle[:int(reduceShare*float64(len(idle)))] {
		*d.info(c) |= garbageBit
	}
	s.collect()
}
