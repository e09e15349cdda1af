package sat

// Fix decides l and propagates, outside any search. If that ends in a conflict,
// it is undone and Fix returns false. Retract must follow the last call.
func (s *Solver) Fix(l Lit) bool {
	if s.level() == 0 && !s.settle() || s.values[l] != unset {
		return s.values[l] == isTrue
	}
	s.openLevel()
	s.assign(l, decided)
	if s.propagate() == nil {
		return true
	}
	s.retractTo(s.level() - 1)
	return false
}

// Retract undoes every Fix.
func (s *Solver) Retract() { s.retractTo(0) }

func (s *Solver) retractTo(level int) {
	s.phases.frozen = true
	s.backtrack(level)
	s.phases.frozen = false
}

// IsAssigned reports whether v is fixed or implied.
func (s *Solver) IsAssigned(v Var) bool { return s.values[v.Pos()] != unset }

// Probe returns what unit propagation derives from l, valid until the next call.
func (s *Solver) Probe(l Lit) (implied []Lit) {
	if s.settle() && s.Fix(l) && s.level() > 0 {
		implied = s.assigned[s.levels[0]+1:]
	}
	s.Retract()
	return implied
}

// Unassigned returns the number of variables that are neither fixed nor implied.
func (s *Solver) Unassigned() int { return len(s.vars) - len(s.assigned) }
