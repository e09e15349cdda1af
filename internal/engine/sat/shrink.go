package sat

import "slices"

// shrink replaces the literals that the learnt clause has on one level by that level's unique
// implication point, wherever that adds no other literal (Fleury and Biere, 2021).
func (s *Solver) shrink(learnt []Lit) []Lit {
	rest := learnt[1:]
	slices.SortFunc(rest, func(a, b Lit) int { return s.levelOf(b) - s.levelOf(a) })
	s.ticks += int64(2 * len(rest))
	kept := learnt[:1]
	for len(rest) > 0 {
		size := 1
		for size < len(rest) && s.levelOf(rest[size]) == s.levelOf(rest[0]) {
			size++
		}
		if uip := s.blockUIP(rest[:size]); uip != NoLit {
			kept = append(kept, uip.Not())
		} else {
			kept = append(kept, rest[:size]...)
		}
		rest = rest[size:]
	}
	return kept
}

// blockUIP returns the true literal that falsifies a block of literals
// of one level, given the clause's lower levels; or NoLit.
func (s *Solver) blockUIP(block []Lit) Lit {
	if len(block) == 1 {
		return NoLit
	}
	a, level := &s.analysis, s.levelOf(block[0])
	defer a.clearBlock()
	for _, l := range block {
		a.addToBlock(l.Var())
	}
	for position, resolved := s.levels[level]-1, 0; ; position-- {
		pivot := s.assigned[position]
		if s.ticks++; !a.inBlock[pivot.Var()] {
			continue
		}
		if resolved++; resolved == len(a.block) {
			return pivot
		}
		if s.opaque(pivot.Var()) {
			return NoLit
		}
		clause := s.antecedent(pivot.Var())
		s.ticks += int64(clauseTicks + len(clause))
		for _, l := range clause {
			if s.levelOf(l) == level {
				a.addToBlock(l.Var())
			} else if !s.covered(l, 0) {
				return NoLit
			}
		}
	}
}

func (a *analysis) addToBlock(v Var) {
	if !a.inBlock[v] {
		a.inBlock[v], a.block = true, append(a.block, v)
	}
}

func (a *analysis) clearBlock() {
	for _, v := range a.block {
		a.inBlock[v] = false
	}
	a.block = a.block[:0]
}
