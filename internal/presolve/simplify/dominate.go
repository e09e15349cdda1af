package simplify

import "github.com/slimsat/slimsat/wcnf"

// fixDominated assigns every literal that no solution is worse for having.
func (s *simplifier) fixDominated() {
	s.connect()
	// Removing a literal's clauses can make their other variables pure, so those are tried again.
	pending := make([]wcnf.Var, s.numVars)
	queued := make([]bool, s.numVars)
	for v := range pending {
		pending[v], queued[v] = wcnf.Var(v), true
	}
	for len(pending) > 0 && s.propagate() && s.running() {
		v := pop(&pending)
		queued[v] = false
		s.spend(2)
		if !s.active(v) {
			continue
		}
		l := v.Pos()
		if !s.dominates(l) {
			if l = v.Neg(); !s.dominates(l) {
				continue
			}
		}
		s.assign(l)
		for _, c := range s.occurrences(l) {
			for _, other := range s.literals(c) {
				if u := other.Var(); !queued[u] {
					pending, queued[u] = append(pending, u), true
				}
			}
		}
	}
}

// dominates reports whether making l true endangers no hard clause or sum, and no more
// soft weight than its own units gain. A pure literal endangers nothing.
func (s *simplifier) dominates(l wcnf.Lit) bool {
	if s.endangers(l) {
		return false
	}
	var risk, gain uint64
	for _, c := range s.occurs.of(l.Not()) {
		s.spend(2)
		switch {
		case s.removed(c):
		case s.clauses[c].hard:
			return false
		default:
			risk += s.weight(c)
		}
	}
	for _, c := range s.occurrences(l) {
		if s.clauses[c].size == 1 {
			gain += s.weight(c)
		}
	}
	return gain >= risk
}
