package slim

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
func (r *run) boost() error {
	name := r.opts.Pipeline.Boost.Backend
	if name == "" || r.over() {
		return nil
	}
	descriptions := maps.Clone(r.opts.Pipeline.Backends)
	for name, d := range descriptions { // any of them may be a fallback
		d.MinTime, d.Grace = time.Millisecond.Seconds(), r.boostGrace(d.Grace)
		descriptions[name] = d
	}
	solver, err := backends.Open(r.ctx, name, descriptions, r.warn)
	if err != nil {
		return err
	}
	defer solver.Close()

	began, task := time.Now(), taskFor(descriptions[name], r.input)
	problem := timedProblem(task, r.boostTime(), r.opts.Seed)
	if start := r.headStart.Load(); start != nil {
		problem.Hint = start.model
	}
	answer, err := solver.Solve(r.ctx, problem)
	if err != nil {
		return err
	}
	r.account("boost", answer.Work, time.Since(began))
	if !r.weigh(answer, name, task == r.input) && r.ctx.Err() != context.Canceled {
		when := ""
		if time.Since(began) >= problem.Time {
			when = fmt.Sprintf(" in its time of %v", problem.Time.Round(time.Millisecond))
		}
		r.warn(fmt.Sprintf("boosting: backend %s gave no solution%s; carrying on without it", name, when))
	}
	return nil
}

func (r *run) boostTime() time.Duration {
	boost := r.opts.Pipeline.Boost
	seconds := cmp.Or(boost.Time, cmp.Or(boost.Share, defaultBoostShare)*r.limit())
	return time.Duration(min(seconds, maxBoostShare*r.secondsToDeadline()) * float64(time.Second))
}

// boostGrace returns the seconds of grace for a solver whose description asks for so many, or for 0.
func (r *run) boostGrace(asked float64) float64 {
	ours := max(r.secondsToDeadline()-r.boostTime().Seconds(), time.Millisecond.Seconds())
	if asked > 0 {
		return min(asked, maxGraceShare*ours)
	}
	return min(boostGrace, defaultGraceShare*ours)
}

func (r *run) secondsToDeadline() float64 {
	if deadline, ok := r.ctx.Deadline(); ok {
		return time.Until(deadline).Seconds()
	}
	return math.Inf(1)
}

// weigh takes the boosted solver's model, and its claims if it is trusted. It reports whether there was an answer.
func (r *run) weigh(answer backends.Answer, name string, sawCosts bool) bool {
	cost, solved := r.offerStart(answer.Model, "boost")
	switch {
	case answer.Status == wcnf.Unsatisfiable && answer.Untrusted:
		r.warn(unprovedRefutation(name))
	case answer.Status == wcnf.Unsatisfiable:
		r.update(func() { r.bound = noCost })
	case solved && answer.Status == wcnf.Optimal && sawCosts && !answer.Untrusted:
		r.update(func() { r.bound = cost })
	}
	return solved || answer.Status == wcnf.Unsatisfiable
}
