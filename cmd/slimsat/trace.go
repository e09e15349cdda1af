package main

import (
	"context"
	"fmt"

	"github.com/slimsat/slimsat/internal/tool/trace"
)

// openTrace runs before the instance is read, so that a mistake shows at once.
// It waits for the reader of a named pipe only until ctx ends.
func (j *job) openTrace(ctx context.Context) (err error) {
	if j.trace == "" {
		return nil
	}
	header := trace.Header{
		Solver: "slimsat " + version, Instance: j.instance, Config: j.pipeline.config, Settings: j.pipeline.settings,
		Seed: j.opts.Seed, Threads: j.opts.Threads, Limit: j.clock.wall.Seconds(),
	}
	j.tracer, err = await(ctx, func() (*trace.Writer, error) { return trace.Create(j.trace, j.clock.started, header) })
	if err != nil {
		return fmt.Errorf("--trace: %w", err)
	}
	return nil
}

// closeTrace only warns of a failure, since the answer matters more than its trace.
func (j *job) closeTrace(ctx context.Context) {
	if j.tracer == nil {
		return
	}
	if err := finishWriting(ctx, j.trace, j.tracer.Close); err != nil {
		warn(j.cmd, "the trace is incomplete: "+err.Error())
	}
}
