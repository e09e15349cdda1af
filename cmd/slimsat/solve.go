package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/tool/live"
	"github.com/slimsat/slimsat/internal/tool/trace"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

func solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "slimsat [flags] FILE [SECONDS]",
		Short: "An anytime MaxSAT solver",
		Long: `slimsat looks for the cheapest solution of a MaxSAT instance, and prints the
best it has when it is proved optimal, at the time limit, or on SIGTERM or Ctrl-C.

FILE is WCNF, CNF, OPB, WBO, WCNF+, CNF+ or KNF, plain or compressed; "-" is standard input.
Exit codes: 30 optimum, 20 unsatisfiable, 10 solution, 0 none found, 1 error, 2 usage.`,
		Example: `  slimsat instance.wcnf 60                  the best solution within a minute
  slimsat --target 100 instance.wcnf.xz     stop at cost 100 or less
  slimsat --checkpoint best.txt instance.wcnf 2h          save the best; repeat to resume
  slimsat --output answer.txt instance.wcnf               keep the answer, however the run ends
  generate | slimsat --quiet - 10           read standard input, print only the answer
  slimsat --boost 'mysolver {file}' instance.wcnf 300     improve on another solver
  slimsat --seed 7 --max-work 1000000000 instance.wcnf    a run that repeats exactly
  srun -N 8 slimsat --share folder instance.wcnf 1h       one search on eight nodes`,
		Version: version,
		Args:    expectArgs(1, 2, "an instance file, and optionally a time limit"),
		RunE:    func(cmd *cobra.Command, args []string) error { return solve(cmd, args, &flags) },
	}
	flags.register(cmd)
	completeSolve(cmd)
	return cmd
}

// job is one run of the main command.
type job struct {
	*solveFlags
	cmd      *cobra.Command
	instance string
	opts     slim.Options
	clock    clock
	budget   budget
	line     *live.Line    // nil off a terminal
	tracer   *trace.Writer // nil without --trace
	out      *printer
}

func solve(cmd *cobra.Command, args []string, flags *solveFlags) error {
	started := time.Now()
	ctx, stop := catchSignals(cmd.Context())
	defer stop()
	opts, err := flags.options(cmd, args)
	if err != nil {
		return usageError{err}
	}
	j := &job{solveFlags: flags, cmd: cmd, instance: args[0], opts: opts}
	if err := j.probeOutput(); err != nil {
		return err
	}
	j.clock = clock{started: started, wall: time.Duration(flags.time), cpu: cpuLimit(), threads: opts.Threads}
	j.budget = newBudget(opts.Memory, opts.Threads)
	j.line = newLiveLine(cmd, flags.style)
	j.out = newPrinter(cmd.OutOrStdout(), flags.style, started, stop)
	j.opts.Memory = j.budget.size
	j.opts.OnImprove, j.opts.OnBound = j.out.progress, j.out.progress
	j.opts.OnWarning = func(message string) { warn(cmd, message) }
	tuneRuntime(j.opts)
	return j.run(ctx)
}

func (j *job) run(ctx context.Context) error {
	closing, cancel := j.clock.overtime(ctx)
	defer cancel()
	defer j.closeTrace(closing)

	f, err := j.read(ctx)
	if errors.Is(err, errStopped) {
		j.share.giveUp(closing)
		j.out.comment("%v", err)
		return j.answer(closing, slim.Result{})
	} else if err != nil {
		return err
	}
	ctx, leave, err := j.join(ctx, f)
	defer leave()
	if err != nil {
		return err
	}
	result, err := j.search(ctx, f)
	awaitCheckpoint := j.checkpoint.finish(result)
	defer awaitCheckpoint()
	if err != nil {
		return err
	}
	return j.answer(closing, result)
}

// read opens every file that the search needs. Any of them may be a pipe that
// nobody serves, so it returns errStopped once the run has to end.
func (j *job) read(ctx context.Context) (*wcnf.Formula, error) {
	ctx, cancel := j.clock.until(ctx, baseMargin)
	defer cancel()
	pipeline, err := await(ctx, func() (*configs.Pipeline, error) { return j.pipeline.load(j.cmd, j.clock.wall) })
	if errors.Is(err, errStopped) {
		return nil, fmt.Errorf("--config: %w", err)
	} else if err != nil {
		return nil, err
	}
	j.opts.Pipeline = pipeline
	if err := j.openTrace(ctx); err != nil {
		return nil, err
	}
	source := &source{path: j.instance, stdin: j.cmd.InOrStdin()}
	return j.budget.read(ctx, source, func() (*wcnf.Formula, error) {
		f, err := j.readProblem(source)
		if err != nil {
			return nil, err
		}
		if err := j.budget.admit(f, j.solveFlags); err != nil {
			return nil, err
		}
		if err := j.pipeline.prepare(&j.opts, f); err != nil {
			return nil, err
		}
		return f, j.checkpoint.open(f)
	})
}

func (j *job) search(ctx context.Context, f *wcnf.Formula) (slim.Result, error) {
	j.out.header(f)
	j.setTarget(f.Units())
	j.checkpoint.resume(&j.opts, f, j.out)
	ctx, cancel := j.clock.until(ctx, margin(f, j.solveFlags)+j.share.reserve())
	defer cancel()
	ctx, release := j.budget.rlimit.Guard(ctx)
	defer release()
	defer tuneForSearch(ctx, f, j.opts)()

	ctx, closeGap := j.gap.watch(ctx, &j.opts)
	defer closeGap()
	j.checkpoint.watch(&j.opts)
	if j.tracer != nil {
		j.tracer.Instance(f)
		j.tracer.Watch(&j.opts)
	}
	hide := j.showLive()
	result, err := j.solveQuery(ctx, f)
	hide()
	if shortage := j.budget.shortage(ctx, f, result); err == nil && shortage != "" {
		warn(j.cmd, shortage)
	}
	return result, err
}

func (j *job) setTarget(u wcnf.Units) {
	if j.target == "" {
		return
	}
	if cost, _, err := u.Cost(string(j.target)); err != nil {
		warn(j.cmd, "--target cannot be reached: "+err.Error())
	} else {
		j.opts.Target = &cost
	}
}

// answer saves the result while it is printed, so that neither can block the other.
func (j *job) answer(ctx context.Context, result slim.Result) error {
	if j.tracer != nil {
		j.tracer.Result(result)
	}
	if j.share.silent {
		return nil
	}
	saved := make(chan error, 1)
	go func() { saved <- j.saveOutput(ctx, result) }()
	if hasModel(result) {
		j.pipeline.summarize(j.out, result)
	}
	printErr, saveErr := j.out.answer(result), <-saved
	switch {
	case printErr != nil && saveErr != nil:
		return fmt.Errorf("printing the answer: %w; %w", printErr, saveErr)
	case printErr != nil && j.output != "":
		return fmt.Errorf("printing the answer: %w; it is saved in %s", printErr, j.output)
	case printErr != nil:
		return fmt.Errorf("printing the answer: %w; --output FILE would have kept it", printErr)
	case saveErr != nil || j.exitZero:
		return saveErr
	}
	return exitCodes[j.out.verdict(result)]
}
