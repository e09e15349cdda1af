package main

import (
	"math"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/live"
	"github.com/slimsat/slimsat/slim"
)

// display is the live line. Off a terminal, its methods do nothing.
type display struct{ line *live.Line }

// newDisplay reroutes the command's output, so that it appears above the line.
// JSON may go down a pipe, since it is printed only once the line is gone.
func newDisplay(cmd *cobra.Command, s style) display {
	line := live.On(cmd.ErrOrStderr())
	if line == nil || s.quiet || !s.json && live.IsPipe(unchecked(cmd.OutOrStdout())) {
		return display{}
	}
	cmd.SetOut(line.Above(cmd.OutOrStdout()))
	cmd.SetErr(line.Above(cmd.ErrOrStderr()))
	return display{line}
}

// watch shows the run until stop is called.
func (d display) watch(opts *slim.Options, started time.Time, limit time.Duration) (stop func()) {
	if d.line == nil {
		return func() {}
	}
	var mu sync.Mutex
	state := live.State{Cost: math.MaxUint64, Limit: limit}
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
	opts.OnImprove, opts.OnBound = noting(opts.OnImprove), noting(opts.OnBound)
	return d.line.Start(func() string {
		mu.Lock()
		defer mu.Unlock()
		state.Elapsed = time.Since(started)
		return state.String()
	})
}
