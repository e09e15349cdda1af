package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/slim"
)

const maxThreads = 1024

// solveFlags holds the flags of the main command.
type solveFlags struct {
	time    timeFlag
	seed    wholeFlag
	target  numberFlag
	gap     gapFlag
	maxWork wholeFlag
	threads int
	memory  memoryFlag
	style
	exitZero bool

	output, trace string
	pipeline      pipelineFlags
	checkpoint    checkpointer
	query         queryFlags
	share         sharing
}

func (f *solveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.VarP(&f.time, "time", "t", "finish within this time, in seconds or as in 90s, 5m, 2h")
	flags.Var(&f.seed, "seed", "seed of the random choices")
	flags.Var(&f.target, "target", "stop at a solution of this `cost` or better")
	flags.Var(&f.gap, "gap", "stop once the cost is proved to be this close to the optimum, as in 1%")
	flags.Var(&f.maxWork, "max-work", "stop after this many `ticks` (about 200 million a second); the run repeats exactly")
	flags.IntVar(&f.threads, "threads", 1, "number of cores to search on")
	flags.Var(&f.memory, "memory", "drop searches to stay under this size, as in 500M or 4G (default the system's limit)")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print only the final o, s and v lines")
	flags.BoolVar(&f.json, "json", false, "print only the result, as one JSON object")
	flags.BoolVar(&f.literals, "literals", false, "print the model as in 'v 1 -2 3', not as in 'v 101'")
	flags.BoolVar(&f.sat, "sat", false, satUsage+", and answer as in the SAT Competition")
	flags.BoolVar(&f.exitZero, "exit-zero", false, "exit with 0 after any answer, not with 10, 20 or 30")
	flags.StringVarP(&f.output, "output", "o", "", "also write the answer to this `file`, whole, however the run ends")
	flags.StringVar(&f.checkpoint.path, "checkpoint", "", "keep the best solution in this `file`, and resume from it")
	flags.StringVar(&f.trace, "trace", "", "record the run in this `file`, for 'slimsat report'")
	flags.StringVar(&f.share.dir, "share", "", "work with the other processes that name this `folder`, as under srun; repeat to resume")
	cmd.MarkFlagDirname("share")
	f.pipeline.register(cmd)
	f.query.register(cmd)
}

// options checks the flags and the optional SECONDS argument.
func (f *solveFlags) options(cmd *cobra.Command, args []string) (slim.Options, error) {
	opts := slim.Options{Seed: uint64(f.seed), MaxWork: int64(min(f.maxWork, math.MaxInt64)), Threads: f.threads, Memory: int64(f.memory)}
	if !cmd.Flags().Changed("memory") {
		opts.Memory = memory.Limit()
	}
	switch {
	case f.maxWork == 0 && cmd.Flags().Changed("max-work"):
		return opts, errors.New("--max-work must be positive")
	case f.gap.part != nil && f.query.top > 0:
		return opts, errors.New("--gap cannot be used with --top, whose order rests on proofs")
	case f.threads < 1 || f.threads > maxThreads:
		return opts, fmt.Errorf("--threads must be from 1 to %d", maxThreads)
	case len(args) == 2 && cmd.Flags().Changed("time"):
		return opts, errors.New("give the time limit once, as SECONDS or as --time")
	case len(args) == 2:
		if err := f.time.Set(args[1]); err != nil {
			return opts, fmt.Errorf("SECONDS is %q: %w", args[1], err)
		}
	}
	for _, name := range []string{"checkpoint", "output", "trace"} {
		if flag := cmd.Flag(name); flag.Changed && (flag.Value.String() == "" || flag.Value.String() == "-") {
			return opts, fmt.Errorf("--%s needs the name of a file", name)
		}
	}
	if err := f.adapt(cmd, &opts); err != nil {
		return opts, err
	}
	return opts, f.query.check(cmd)
}
