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
	s.RetractTo(s.level() - 1)
	return false
}

// Retract undoes every Fix.
func (s *Solver) Retract() { s.RetractTo(0) }

// Settle retracts everything and propagates the rest. It reports whether a model may still exist.
func (s *Solver) Settle() bool { return s.settle() }

// Level returns the number of calls to Fix that are in force and have assigned something.
func (s *Solver) Level() int { return s.level() }

// Trail returns the true literals in the order they were assigned, valid until the next change.
func (s *Solver) Trail() []Lit { return s.assigned }

// RetractTo returns to an earlier Level.
func (s *Solver) RetractTo(level int) {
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
