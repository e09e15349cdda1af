package simplify

import "github.com/slimsat/slimsat/wcnf"

const (
	// maxSweeps is how often to try a plain pass over the clauses before paying for occurrence lists.
	maxSweeps = 2
	// longClause is the size above which a clause waits, to lose many literals in one visit.
	longClause = 32
)

func (s *simplifier) assigned(v wcnf.Var) bool { return s.holds[v.Pos()] || s.holds[v.Neg()] }

// assign makes l true. The clauses learn of it in propagate.
func (s *simplifier) assign(l wcnf.Lit) {
	switch {
	case s.holds[l.Not()]:
		s.unsatisfiable = true
	case !s.holds[l]:
		s.holds[l] = true
		s.trail = append(s.trail, l)
	}
}

// propagateClauses is propagate without the sums.
func (s *simplifier) propagateClauses() bool {
	for sweeps := 0; s.occurs == nil && s.propagated < len(s.trail); sweeps++ {
		switch {
		case s.unsatisfiable || !s.affords(s.size):
			return false
		case sweeps >= maxSweeps && s.affords(connectPasses*s.size):
			s.connect()
		default:
			s.sweep()
		}
	}
	for !s.unsatisfiable && s.affords(0) {
		switch {
		case s.propagated < len(s.trail):
			s.notify(s.trail[s.propagated])
			s.propagated++
		case len(s.short) > 0:
			s.dropAssigned(pop(&s.short))
		case len(s.long) > 0:
			s.dropAssigned(pop(&s.long))
		default:
			return true
		}
	}
	return false
}

// sweep applies the trail to every clause.
func (s *simplifier) sweep() {
	s.work += s.size / 2 // dropAssigned counts the rest
	s.propagated = len(s.trail)
	for c := range s.numClauses() {
		s.dropAssigned(c)
	}
}

// notify removes the clauses that l satisfies, and queues those that it shortens.
func (s *simplifier) notify(l wcnf.Lit) {
	for _, c := range s.occurrences(l) {
		s.remove(c)
	}
	for _, c := range s.occurrences(l.Not()) {
		switch cl := &s.clauses[c]; {
		case cl.dirty:
		case cl.size > longClause:
			cl.dirty, s.long = true, append(s.long, c)
		default:
			cl.dirty, s.short = true, append(s.short, c)
		}
	}
}

// dropAssigned removes c if it is satisfied, and otherwise its false literals.
func (s *simplifier) dropAssigned(c clauseID) {
	s.clauses[c].dirty = false
	lits, size := s.literals(c), 0
	s.spend(len(lits) / 2)
	for _, l := range lits {
		if s.holds[l] {
			s.remove(c)
			return
		}
		if !s.holds[l.Not()] {
			lits[size] = l
			size++
		}
	}
	if size < len(lits) {
		s.shrink(c, size)
	}
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
