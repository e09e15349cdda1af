package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/tool/bench"
	"github.com/slimsat/slimsat/internal/tool/slurm"
)

const defaultBenchTime = timeFlag(time.Minute)

// benchFlags holds the flags of the bench command.
type benchFlags struct {
	configs, solvers, settings []string
	time                       timeFlag
	jobs                       int
	seed                       uint64
	bestKnown, suite, out      string
	slurm, slurmTask           bool
}

func benchCommand() *cobra.Command {
	f := benchFlags{time: defaultBenchTime}
	cmd := &cobra.Command{
		Use:   "bench [flags] FOLDER [-- SBATCH_OPTION...]",
		Short: "Compare pipelines and other solvers on a folder of instances",
		Long: `bench runs each pipeline and solver on every instance in FOLDER and below, checks the
answers, and scores them as the MaxSAT Evaluation does. It prints a table, and writes
a CSV file and an HTML report. The same command resumes where it was interrupted.

With --slurm the runs are submitted as job arrays, and what follows -- goes to sbatch.
The jobs go on if bench is interrupted, and the same command picks them up.

Put LABEL= before a config or a solver to choose its name in the results.
Exit codes: 0 done, 1 error or a wrong or failed run, 2 usage.`,
		Example: `  slimsat bench --config default --config lns --config mine.toml --time 10 instances
  slimsat bench --config default --solver clasp --solver 'mine=./solver {file} {time}' instances
  slimsat bench --suite best-known.tsv --jobs 4 instances
  slimsat bench --slurm --time 300 instances -- --partition=short --mem=16G`,
		Args: usage(f.check),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.slurmTask {
				return bench.RunTask(cmd.Context(), args[0], cmd.ErrOrStderr())
			}
			return runBench(cmd, args[0], args[1:], &f)
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.configs, "config", nil, "run this preset or TOML `file`; may be repeated")
	flags.StringArrayVar(&f.solvers, "solver", nil, "run this `solver`, a backend's name or a command such as 'mysolver {file}'; may be repeated")
	flags.StringArrayVar(&f.settings, "set", nil, "change one `key=value` of every config; may be repeated")
	flags.VarP(&f.time, "time", "t", "time limit of each run, in seconds or as in 90s, 5m, 2h")
	flags.IntVarP(&f.jobs, "jobs", "j", 1, "number of runs at a time; --slurm has no limit unless this is given")
	flags.Uint64Var(&f.seed, "seed", 0, "seed of every run")
	flags.StringVar(&f.bestKnown, "best-known", "", "score against the costs in this CSV or TSV `file`")
	flags.StringVar(&f.suite, "suite", "", "as --best-known, and run only the instances in that `file`")
	flags.StringVar(&f.out, "out", "slimsat-bench", "keep the results in this `folder`")
	flags.BoolVar(&f.slurm, "slurm", false, "submit the runs to a Slurm cluster")
	flags.BoolVar(&f.slurmTask, bench.TaskFlag, false, "be a task of the job array in FOLDER")
	flags.MarkHidden(bench.TaskFlag)
	cmd.RegisterFlagCompletionFunc("config", namesOrFiles(configs.Presets))
	return cmd
}

func (f *benchFlags) check(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) > 1 && cmd.ArgsLenAtDash() == 1 && !f.slurm:
		return errors.New("options for sbatch need --slurm")
	case len(args) != 1 && cmd.ArgsLenAtDash() != 1:
		return errors.New("expected one folder of instances")
	case f.jobs < 1 || f.jobs > maxThreads:
		return fmt.Errorf("--jobs must be from 1 to %d", maxThreads)
	case f.suite != "" && f.bestKnown != "":
		return errors.New("give --suite or --best-known, not both")
	case f.out == "":
		return errors.New("--out needs the name of a folder")
	case f.slurm:
		return slurm.CheckOptions(args[1:], cmd.Flags().Changed("jobs"))
	}
	return nil
}

func runBench(cmd *cobra.Command, folder string, sbatchOptions []string, f *benchFlags) (err error) {
	b := bench.Bench{Limit: time.Duration(f.time), Seed: f.seed, Jobs: f.jobs, Folder: f.out, Log: cmd.ErrOrStderr()}
	if b.Solvers, err = f.competitors(); err != nil {
		return err
	}
	if b.Instances, err = f.instances(folder); err != nil {
		return err
	}
	if f.slurm {
		b.Slurm = &bench.Slurm{Options: sbatchOptions}
		if !cmd.Flags().Changed("jobs") {
			b.Jobs = 0
		}
	} else if f.jobs > runtime.NumCPU() {
		warn(cmd, fmt.Sprintf("%d jobs on %d cores will slow each other down", f.jobs, runtime.NumCPU()))
	}
	ctx, release := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer release()
	context.AfterFunc(ctx, release) // a second signal need not wait for a large file to be read
	standings, err := b.Run(ctx)
	if err != nil {
		return err
	}
	if err := standings.Print(cmd.OutOrStdout()); err != nil {
		return err
	}
	csvPath, pagePath, err := standings.Save()
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "wrote", csvPath, "and", pagePath)
	if !standings.Clean() {
		return exitCode(exitFailure)
	}
	return nil
}

func (f *benchFlags) instances(folder string) ([]bench.Instance, error) {
	instances, err := bench.Find(folder)
	table := cmp.Or(f.suite, f.bestKnown)
	if err != nil || table == "" {
		return instances, err
	}
	known, err := bench.ReadKnown(table)
	if err != nil {
		return nil, err
	}
	if f.suite != "" {
		return known.Select(instances)
	}
	return known.Annotate(instances)
}

// competitors returns the pipelines and then the outside solvers; without either, the default pipeline.
func (f *benchFlags) competitors() (solvers []bench.Solver, err error) {
	if len(f.configs)+len(f.solvers) == 0 {
		f.configs = []string{"default"}
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	for _, text := range f.configs {
		label, config := cutLabel(text)
		solver, err := bench.Pipeline(cmp.Or(label, strings.TrimSuffix(filepath.Base(config), ".toml")), self, config, f.settings)
		if err != nil {
			return nil, err
		}
		solvers = append(solvers, solver)
	}
	for _, text := range f.solvers {
		solver, err := f.outsider(cutLabel(text))
		if err != nil {
			return nil, fmt.Errorf("--solver: %w", err)
		}
		solvers = append(solvers, solver)
	}
	for i, solver := range solvers {
		if slices.ContainsFunc(solvers[:i], func(other bench.Solver) bool { return other.Name == solver.Name }) {
			return nil, usageError{fmt.Errorf("two competitors are named %q; put LABEL= before one of them", solver.Name)}
		}
	}
	return solvers, nil
}

// outsider takes the first description of that name in a config, or else takes the text as a command.
func (f *benchFlags) outsider(label, text string) (bench.Solver, error) {
	var known map[string]configs.Backend
	for _, config := range append(slices.Clone(f.configs), "default") {
		_, config = cutLabel(config)
		p, err := configs.Load(config, f.settings...)
		if err != nil {
			return bench.Solver{}, err
		}
		known = p.Backends
		if d, named := known[text]; named {
			d.Dialect = cmp.Or(d.Dialect, "new")
			return bench.Outside(cmp.Or(label, text), d)
		}
	}
	var command configs.Command
	if err := command.UnmarshalTOML(text); err != nil {
		return bench.Solver{}, usageError{err}
	}
	d := resembling(command, known)
	d.Command = command
	return bench.Outside(cmp.Or(label, filepath.Base(command[0])), d)
}

var labelled = regexp.MustCompile(`(?s)^([\pL\pN][\pL\pN_.+-]*)=(.*)$`)

// cutLabel splits "LABEL=REST". A file whose name holds "=" can be written as ./NAME.
func cutLabel(text string) (label, rest string) {
	if match := labelled.FindStringSubmatch(text); match != nil {
		return match[1], match[2]
	}
	return "", text
}
