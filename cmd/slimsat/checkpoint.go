package main

import (
	"github.com/slimsat/slimsat/internal/tool/checkpoint"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// checkpointer is the --checkpoint flag. Without the flag, its methods do nothing.
type checkpointer struct {
	path  string
	file  *checkpoint.File
	saved *checkpoint.Solution
	saver *checkpoint.Saver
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
	out.comment("resuming from the checkpoint, at cost %s", f.Units().Format(c.saved.Cost))
}

func (c *checkpointer) watch(opts *slim.Options) {
	if c.file == nil {
		return
	}
	c.saver = c.file.StartSaver(checkpoint.Interval, opts.OnWarning)
	onImprove := opts.OnImprove
	opts.OnImprove = func(p slim.Progress) {
		if c.saved == nil || p.Cost < c.saved.Cost {
			c.saver.Improved(p.Best)
		}
		onImprove(p)
	}
}

// finish saves the result while the answer is printed, so that neither can block the other.
func (c *checkpointer) finish(result slim.Result) (wait func()) {
	if c.saver == nil {
		return func() {}
	}
	return c.saver.Finish(checkpoint.Solution{Model: result.Model, Cost: result.Cost, Optimal: result.Status == wcnf.Optimal})
}
