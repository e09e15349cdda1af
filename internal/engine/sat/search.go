package sat

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Solve looks for a model in which the assumptions hold, and gives up with Unknown
// at the first conflict after budget ticks.
func (s *Solver) Solve(assumptions []Lit, budget int64) wcnf.Status {
	return s.SolveLimited(assumptions, budget, math.MaxInt64)
}

// SolveLimited is Solve that also gives up after the given number of conflicts.
func (s *Solver) SolveLimited(assumptions []Lit, budget, conflicts int64) wcnf.Status {
	start, startConflicts := s.ticks, s.conflicts
	s.adopt(assumptions)
	s.watchAdded()
	for !s.refuted {
		if conflict := s.propagate(); conflict != nil {
			if s.refuted = s.level() == 0; s.refuted {
				break
			}
			s.learnFrom(conflict)
			if s.interrupted() {
				s.ticks += max(0, min(budget-(s.ticks-start), math.MaxInt32)) // so that the caller's loop ends too
			}
			if s.ticks-start >= budget || s.conflicts-startConflicts >= conflicts {
				return s.finish(wcnf.Unknown)
			}
			continue
		}
		switch {
		case s.conflicts >= s.schedule.nextReduce:
			s.reduce()
		case s.level() < len(s.assumptions):
			if !s.assume() {
				return s.finish(wcnf.Unsatisfiable)
			}
		case len(s.assigned) == s.NumVars():
			s.saveModel()
			return s.finish(wcnf.Satisfiable)
		case s.modeIsOver():
			s.switchMode()
		case s.restartIsDue():
			s.restart()
		case s.stable && s.conflicts >= s.schedule.nextRephase:
			s.rephase()
		default:
			s.decide()
		}
	}
	s.core = s.core[:0]
	return s.finish(wcnf.Unsatisfiable)
}

// Interrupt makes calls use up their budget at once when done is closed.
func (s *Solver) Interrupt(done <-chan struct{}) { s.done = done }

func (s *Solver) interrupted() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

func (s *Solver) finish(status wcnf.Status) wcnf.Status {
	s.last = status
	return status
}

// settle returns to level 0 and propagates it. It reports whether a model may still exist.
func (s *Solver) settle() bool {
	s.backtrack(0)
	s.watchAdded()
	s.refuted = s.refuted || s.propagate() != nil
	return !s.refuted
}

func (s *Solver) saveModel() {
	s.model = slices.Grow(s.model[:0], s.NumVars())[:s.NumVars()]
	for v := range s.model {
		s.model[v] = s.values[2*v] == isTrue
	}
	s.phases.targetSize, s.phases.bestSize = 0, 0
	s.ticks += int64(len(s.model) / 8)
}
