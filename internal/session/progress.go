package session

import (
	"fmt"
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

// Observer hears what happens in a run. Calls never overlap, and none follows the run's end.
type Observer interface {
	// Spent and Gained are a search's accounts. A first solution is an improvement without a gain.
	Spent(name string, work int64, took time.Duration)
	Gained(name string, gain uint64)
	Improved(name string, cost, bound uint64)
	Bounded(name string, cost, bound uint64)
	TurnEnded(name string, s search.Search)
	Warn(message string)
}

// update changes the shared state, unless the caller already has its answer.
func (s *Session) update(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.concluded {
		return
	}
	change()
	if s.checkBound(); s.bound >= s.cost || s.cost != noCost && s.Target != nil && s.cost <= *s.Target {
		s.stop()
	}
}

// checkBound discards a bound that a solution has disproved, so that the search goes on.
func (s *Session) checkBound() {
	if s.bound <= s.cost {
		return
	}
	claim := fmt.Sprintf("a lower bound of %d", s.bound)
	if s.bound == noCost {
		claim = "that there is no solution"
	}
	if !s.unsound {
		s.observer.Warn(fmt.Sprintf("a search claimed %s, but a solution costs %d; this is a bug in slimsat or in a trusted backend, so no optimum is claimed", claim, s.cost))
	}
	s.bound, s.unsound = 0, true
}

// soundBound returns the bound that the caller may rely on.
func (s *Session) soundBound() uint64 {
	if s.unsound || s.bound > s.cost {
		return 0
	}
	return s.bound
}

// credit notes that a search took the input's cost from before to after.
func (s *Session) credit(name string, before, after uint64) {
	s.update(func() {
		if before == noCost {
			before = after
		}
		s.observer.Gained(name, before-after)
		s.announce(after, name)
	})
}

func (s *Session) announce(cost uint64, name string) {
	if cost < s.cost {
		s.cost, s.lastSearch = cost, name
		s.observer.Improved(name, cost, s.soundBound())
	}
}

// raiseBound takes a lower bound on the reduced formula's cost.
func (s *Session) raiseBound(bound uint64, name string) {
	s.update(func() { s.setBound(s.inputCost(bound), name) })
}

func (s *Session) setBound(bound uint64, name string) {
	if bound > s.bound {
		if s.bound = bound; bound != noCost && s.soundBound() > 0 {
			s.observer.Bounded(name, s.cost, bound)
		}
	}
}

func (s *Session) warn(message string) { s.update(func() { s.observer.Warn(message) }) }

// account adds a turn of a search to the totals.
func (s *Session) account(name string, work int64, took time.Duration) {
	s.work.Add(work)
	s.update(func() { s.observer.Spent(name, work, took) })
}
