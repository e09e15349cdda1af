package sat

const maxMinimizeDepth = 100

// minimize drops the literals that the rest of the learnt clause implies.
// The clause's levels must be stamped.
func (s *Solver) minimize(learnt []Lit) []Lit {
	kept := learnt[:1]
	for _, l := range learnt[1:] {
		if !s.implied(l.Var(), 0) {
			kept = append(kept, l)
		}
	}
	return kept
}

// implied reports whether every path back from v ends in the learnt clause.
func (s *Solver) implied(v Var, depth int) bool {
	if s.opaque(v) || depth > maxMinimizeDepth {
		return false
	}
	clause := s.antecedent(v)
	s.ticks += int64(clauseTicks + len(clause))
	for _, l := range clause {
		if l.Var() != v && !s.covered(l, depth+1) {
			return false
		}
	}
	return true
}

// covered reports whether l is in the learnt clause or is falsified by it, and remembers the answer.
func (s *Solver) covered(l Lit, depth int) bool {
	a, v, level := &s.analysis, l.Var(), s.levelOf(l)
	switch {
	case level == 0 || a.marks[v] == seen || a.marks[v] == redundant:
		return true
	case a.marks[v] == needed || a.stamps[level] != a.stamp:
		return false
	case s.implied(v, depth):
		a.mark(v, redundant)
		return true
	}
	a.mark(v, needed)
	return false
}
