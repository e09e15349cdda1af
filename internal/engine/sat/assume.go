package sat

import "github.com/slimsat/slimsat/wcnf"

// adopt replaces the assumptions, keeping the levels of those that stay the same.
// A call that ran out of budget and is repeated goes on where it stopped.
func (s *Solver) adopt(assumptions []Lit) {
	same := 0
	for same < min(len(assumptions), len(s.assumptions)) && assumptions[same] == s.assumptions[same] {
		same++
	}
	if s.last != wcnf.Unknown || same < len(assumptions) || same < len(s.assumptions) {
		s.backtrack(same)
	}
	s.assumptions = append(s.assumptions[:same], assumptions[same:]...)
	s.ticks += int64(16 + len(assumptions)/4)
}

// assume opens the level of the next assumption. If that is false, it sets the core instead.
func (s *Solver) assume() bool {
	l := s.assumptions[s.level()]
	if s.values[l] == isFalse {
		s.core = s.appendDecisions(append(s.core[:0], l), []Lit{l})
		return false
	}
	s.openLevel()
	s.decisions++
	if s.values[l] == unset {
		s.assign(l, decided)
	}
	s.ticks++
	return true
}

// appendDecisions appends the decisions that gave the variables of lits their values.
func (s *Solver) appendDecisions(decisions, lits []Lit) []Lit {
	a := &s.analysis
	s.markAll(lits)
	for i := 0; i < len(a.marked); i++ {
		if v := a.marked[i]; s.vars[v].reason == decided {
			decisions = append(decisions, v.Lit(s.values[v.Pos()] == isTrue))
		} else {
			s.markAll(s.antecedent(v))
		}
	}
	a.unmarkFrom(0)
	return decisions
}
