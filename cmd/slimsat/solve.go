package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/memory"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// The search stops this long before the time limit, to check and print its answer.
const (
	baseMargin       = 80 * time.Millisecond
	checkpointMargin = 150 * time.Millisecond
	marginPerClause  = 30 * time.Nanosecond // the system takes back memory before a process has ended
	marginPerLiteral = 15 * time.Nanosecond
	marginPerVar     = 3 * time.Nanosecond
	marginPerNumber  = 60 * time.Nanosecond // in place of marginPerVar, for a model of literals
)

// gcPercent keeps the heap tight. Collections are cheap, as the engines hold few pointers.
// Beyond manyLits, the heap is large enough for them to stay rare at half of that.
const gcPercent, manyLits = 10, 2_000_000

// returnMark is the part of the memory limit above which the runtime gives free memory back at once.
const returnMark = 0.95

func solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "slimsat [flags] FILE [SECONDS]",
		Short: "An anytime MaxSAT solver",
		Long: `slimsat looks for the cheapest solution of a MaxSAT instance, and prints the
best it has when it is proved optimal, at the time limit, or on SIGTERM or Ctrl-C.

FILE is WCNF or CNF, plain or compressed; "-" is standard input.
Exit codes: 30 optimum, 20 unsatisfiable, 10 solution, 0 none found, 1 error, 2 usage.`,
		Example: `  slimsat instance.wcnf 60                  the best solution within a minute
  slimsat --target 100 instance.wcnf.xz     stop at cost 100 or less
  slimsat --checkpoint best.txt instance.wcnf 2h          save the best; repeat to resume
  generate | slimsat --quiet - 10           read standard input, print only the answer
  slimsat --boost 'mysolver {file}' instance.wcnf 300     improve on another solver
  slimsat --seed 7 --max-work 1000000000 instance.wcnf    a run that repeats exactly`,
		Version: version,
		Args: usage(func(_ *cobra.Command, args []string) error {
			if len(args) < 1 || len(args) > 2 {
				return errors.New("expected an instance file, and optionally a time limit")
			}
			return nil
		}),
		RunE: func(cmd *cobra.Command, args []string) error { return solve(cmd, args, &flags) },
	}
	flags.register(cmd)
	completeSolve(cmd)
	return cmd
}

func solve(cmd *cobra.Command, args []string, flags *solveFlags) error {
	started := time.Now()
	ctx, stop := catchSignals(cmd.Context())
	defer stop()
	opts, err := flags.options(cmd, args)
	if err != nil {
		return usageError{err}
	}
	tuneRuntime(opts)
	limit := time.Duration(flags.time)
	if opts.Pipeline, err = flags.pipeline.load(cmd, limit); err != nil {
		return err
	}
	if err := flags.trace.open(cmd, args[0], flags, started); err != nil {
		return err
	}
	defer flags.trace.close(cmd)
	display := newDisplay(cmd, flags.quiet)
	out := newPrinter(cmd.OutOrStdout(), flags.style, started, stop)
	opts.OnImprove, opts.OnBound = out.progress, out.progress
	opts.OnWarning = func(message string) { warn(cmd, message) }

	reading, cancel := withLimit(ctx, started, limit, baseMargin)
	defer cancel()
	f, err := readUntil(reading, opts.Memory, func() (*wcnf.Formula, error) { return readInputs(cmd, args[0], flags, &opts) })
	if err != nil {
		return err
	}
	if f == nil {
		flags.trace.result(slim.Result{})
		return out.answer(slim.Result{})
	}
	out.header(f)
	memory.UseHugePages(f.NumLits())
	if f.NumLits() > manyLits {
		debug.SetGCPercent(gcPercent / 2)
	}
	flags.checkpoint.resume(&opts, f, out)

	solving, cancel := withLimit(ctx, started, limit, margin(f, flags))
	defer cancel()
	go memory.ReturnIdle(solving)
	flags.checkpoint.watch(&opts)
	flags.trace.watch(&opts, f)
	hide := display.watch(&opts, started, limit)
	result, err := slim.Solve(solving, f, opts)
	hide()
	awaitCheckpoint := flags.checkpoint.finish(result)
	defer awaitCheckpoint()
	if err != nil {
		return err
	}
	flags.trace.result(result)
	flags.pipeline.summarize(out, result)
	return out.answer(result)
}

func tuneRuntime(opts slim.Options) {
	runtime.GOMAXPROCS(opts.Threads)
	debug.SetGCPercent(gcPercent)
	if opts.Memory > 0 {
		debug.SetMemoryLimit(int64(returnMark * float64(opts.Memory)))
	}
}

// margin returns the time that checking, printing and saving an answer may take.
func margin(f *wcnf.Formula, flags *solveFlags) time.Duration {
	fixed, perVar := baseMargin, marginPerVar
	if flags.checkpoint.path != "" {
		fixed += checkpointMargin
	}
	if flags.literals || flags.sat {
		perVar = marginPerNumber
	}
	return fixed + time.Duration(f.NumClauses())*marginPerClause + time.Duration(f.NumLits())*marginPerLiteral + time.Duration(f.NumVars())*perVar
}

// withLimit ends ctx a margin before the limit, if there is one.
func withLimit(ctx context.Context, started time.Time, limit, margin time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, started.Add(limit-min(margin, limit/2)))
}

// readInputs reads the instance, and the solutions that the run may start from.
func readInputs(cmd *cobra.Command, path string, flags *solveFlags, opts *slim.Options) (*wcnf.Formula, error) {
	f, err := readProblem(cmd, path, flags)
	if err != nil {
		return nil, err
	}
	if err := flags.pipeline.prepare(opts, f); err != nil {
		return nil, err
	}
	return f, flags.checkpoint.open(f)
}

// readUntil returns no formula and no error if ctx ends first, even while read is blocked.
func readUntil(ctx context.Context, memoryLimit int64, read func() (*wcnf.Formula, error)) (*wcnf.Formula, error) {
	ctx, cancel := memory.Guard(ctx, memoryLimit)
	defer cancel()
	var f *wcnf.Formula
	done := make(chan error, 1)
	go func() {
		var err error
		f, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return f, err
	case <-ctx.Done():
		if context.Cause(ctx) == memory.ErrExceeded {
			return nil, fmt.Errorf("the instance does not fit in the memory limit of %s; see --memory", memory.FormatSize(memoryLimit))
		}
		return nil, nil
	}
}
