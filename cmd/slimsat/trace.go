package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/trace"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// tracer is the --trace flag. Without the flag, its methods do nothing.
type tracer struct {
	path   string
	writer *trace.Writer
}

func (t *tracer) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&t.path, "trace", "", "record the run in this `file`, for 'slimsat report'")
}

// open runs before the instance is read, so that a mistake shows at once.
// It waits for the reader of a named pipe only until ctx ends.
func (t *tracer) open(ctx context.Context, cmd *cobra.Command, instance string, flags *solveFlags, started time.Time) (err error) {
	if !cmd.Flags().Changed("trace") {
		return nil
	}
	if t.path == "" || t.path == "-" {
		return usageError{errors.New("--trace needs the name of a file")}
	}
	header := trace.Header{
		Solver: "slimsat " + version, Instance: instance, Config: flags.pipeline.config, Settings: flags.pipeline.settings,
		Seed: uint64(flags.seed), Threads: flags.threads, Limit: time.Duration(flags.time).Seconds(),
	}
	t.writer, err = await(ctx, func() (*trace.Writer, error) { return trace.Create(t.path, started, header) })
	if err != nil {
		return fmt.Errorf("--trace: %w", err)
	}
	return nil
}

func (t *tracer) watch(opts *slim.Options, f *wcnf.Formula) {
	if t.writer != nil {
		t.writer.Instance(f)
		t.writer.Watch(opts)
	}
}

func (t *tracer) result(result slim.Result) {
	if t.writer != nil {
		t.writer.Result(result)
	}
}

// close only warns of a failure, since the answer matters more than its trace.
func (t *tracer) close(ctx context.Context, cmd *cobra.Command) {
	if t.writer == nil {
		return
	}
	if err := finishWriting(ctx, t.path, t.writer.Close); err != nil {
		warn(cmd, "the trace is incomplete: "+err.Error())
	}
}
