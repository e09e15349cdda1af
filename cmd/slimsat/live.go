package main

import (
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/live"
	"github.com/slimsat/slimsat/slim"
)

// newLiveLine returns nil off a terminal. It reroutes the command's output, so that it appears above the line.
// JSON may go down a pipe, since it is printed only once the line is gone.
func newLiveLine(cmd *cobra.Command, s style) *live.Line {
	line := live.On(cmd.ErrOrStderr())
	if line == nil || s.quiet || !s.json && live.IsPipe(unchecked(cmd.OutOrStdout())) {
		return nil
	}
	cmd.SetOut(line.Above(cmd.OutOrStdout()))
	cmd.SetErr(line.Above(cmd.ErrOrStderr()))
	return line
}

// showLive shows the run until stop is called.
func (j *job) showLive() (stop func()) {
	if j.line == nil {
		return func() {}
	}
	var mu sync.Mutex
	state := live.State{Cost: noCost, Units: j.out.units, Limit: j.clock.wall}
	noting := func(next func(slim.Progress)) func(slim.Progress) {
		return func(p slim.Progress) {
			mu.Lock()
			if state.Bound = p.LowerBound; p.Cost < state.Cost {
				state.Cost, state.Search = p.Cost, p.Search
			}
			mu.Unlock()
			next(p)
		}
	}
	j.opts.OnImprove, j.opts.OnBound = noting(j.opts.OnImprove), noting(j.opts.OnBound)
	return j.line.Start(func() string {
		mu.Lock()
		defer mu.Unlock()
		state.Elapsed = time.Since(j.clock.started)
		return state.String()
	})
}
