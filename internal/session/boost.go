package session

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	defaultBoostShare = 1.0 / 3
	// maxBoostShare leaves the solver time to print its model before the run ends.
	maxBoostShare = 0.9
	// boostGrace is the seconds from the signal to SIGKILL, as in the MaxSAT Evaluation's scripts.
	boostGrace = 3
	// A solver may ignore the signal, so its grace is at most a share of the time
	// that follows its own: a small one, unless its description asks for a grace.
	defaultGraceShare, maxGraceShare = 0.1, 0.5
)

// boost runs the pipeline's boosted solver, if it has one, on the input as it was given.
func (s *Session) boost() error {
	name := s.Pipeline.Boost.Backend
	if name == "" || s.over() {
		return nil
	}
	descriptions := maps.Clone(s.Pipeline.Backends)
	for name, d := range descriptions { // any of them may be a fallback
		d.MinTime, d.Grace = time.Millisecond.Seconds(), s.boostGrace(d.Grace)
		descriptions[name] = d
	}
	solver, err := backends.Open(s.ctx, name, descriptions, s.warn)
	if err != nil {
		return err
	}
	defer solver.Close()

	began, task := time.Now(), taskFor(descriptions[name], s.input)
	problem := timedProblem(task, s.boostTime(), s.Seed)
	if start := s.headStart.Load(); start != nil {
		problem.Hint = start.model
	}
	answer, err := solver.Solve(s.ctx, problem)
	if err != nil {
		return err
	}
	s.account("boost", answer.Work, time.Since(began))
	if !s.takeAnswer(answer, name, task == s.input) && s.ctx.Err() != context.Canceled {
		when := ""
		if time.Since(began) >= problem.Time {
			when = fmt.Sprintf(" in its time of %v", problem.Time.Round(time.Millisecond))
		}
		s.warn(fmt.Sprintf("boosting: backend %s gave no solution%s; carrying on without it", name, when))
	}
	return nil
}

func (s *Session) boostTime() time.Duration {
	boost := s.Pipeline.Boost
	seconds := cmp.Or(boost.Time, cmp.Or(boost.Share, defaultBoostShare)*s.limit())
	return time.Duration(min(seconds, maxBoostShare*s.secondsToDeadline()) * float64(time.Second))
}

// boostGrace returns the seconds of grace for a solver whose description asks for so many, or for 0.
func (s *Session) boostGrace(asked float64) float64 {
	ours := max(s.secondsToDeadline()-s.boostTime().Seconds(), time.Millisecond.Seconds())
	if asked > 0 {
		return min(asked, maxGraceShare*ours)
	}
	return min(boostGrace, defaultGraceShare*ours)
}

func (s *Session) secondsToDeadline() float64 {
	if deadline, ok := s.ctx.Deadline(); ok {
		return time.Until(deadline).Seconds()
	}
	return math.Inf(1)
}

// takeAnswer takes the boosted solver's model, and its claims if it is trusted. It reports whether there was an answer.
func (s *Session) takeAnswer(answer backends.Answer, name string, sawCosts bool) bool {
	cost, solved := s.offerStart(answer.Model, "boost")
	switch {
	case answer.Status == wcnf.Unsatisfiable && answer.Untrusted:
		s.warn(unprovedRefutation(name))
	case answer.Status == wcnf.Unsatisfiable:
		s.update(func() { s.bound = noCost })
	case solved && answer.Status == wcnf.Optimal && sawCosts && !answer.Untrusted:
		s.update(func() { s.bound = cost })
	}
	return solved || answer.Status == wcnf.Unsatisfiable
}
