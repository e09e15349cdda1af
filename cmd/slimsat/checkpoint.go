package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/checkpoint"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// checkpointer is the --checkpoint flag. Without the flag, its methods do nothing.
type checkpointer struct {
	path   string
	file   *checkpoint.File
	saved  *checkpoint.Solution
	keeper *checkpoint.Keeper
}

func (c *checkpointer) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&c.path, "checkpoint", "", "keep the best solution in this `file`, and resume from it")
}

func (c *checkpointer) check(cmd *cobra.Command) error {
	if cmd.Flags().Changed("checkpoint") && (c.path == "" || c.path == "-") {
		return errors.New("--checkpoint needs the name of a file")
	}
	return nil
}

func (c *checkpointer) open(f *wcnf.Formula) (err error) {
	if c.path != "" {
		c.file, c.saved, err = checkpoint.Open(c.path, f)
	}
	return err
}

// resume starts the run from the saved solution, unless --initial gives a cheaper one.
// Only the model is taken over: a claim of optimality in a file is no proof.
func (c *checkpointer) resume(opts *slim.Options, f *wcnf.Formula, out *printer) {
	if c.saved == nil {
		return
	}
	if opts.Initial != nil {
		if cost, err := f.Cost(opts.Initial.Values); err == nil && cost < c.saved.Cost {
			return
		}
	}
	opts.Initial = &wcnf.Solution{Values: c.saved.Model}
	out.comment("resuming from the checkpoint, at cost %d", c.saved.Cost)
}

func (c *checkpointer) watch(opts *slim.Options) {
	if c.file == nil {
		return
	}
	c.keeper = c.file.Keep(checkpoint.Interval, opts.OnWarning)
	onImprove := opts.OnImprove
	opts.OnImprove = func(p slim.Progress) {
		if c.saved == nil || p.Cost < c.saved.Cost {
			c.keeper.Improved(p.Best)
		}
		onImprove(p)
	}
}

// finish saves the result while the answer is printed, so that neither can block the other.
func (c *checkpointer) finish(result slim.Result) (wait func()) {
	if c.keeper == nil {
		return func() {}
	}
	done := c.keeper.Finish(checkpoint.Solution{Model: result.Model, Cost: result.Cost, Optimal: result.Status == wcnf.Optimal})
	return func() { <-done }
}
