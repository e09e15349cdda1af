package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/internal/tool/checkpoint"
	"github.com/slimsat/slimsat/internal/tool/cluster"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// The search waits for the folder this long, and at most one part in so many of the time limit.
	joinPatience, joinDivisor = 10 * time.Second, 4
	// finishPatience is how long the answer waits for the folder, where the time limit allows.
	finishPatience = 2 * time.Second
)

// sharing is the --share flag. Without the flag, its methods do nothing.
type sharing struct {
	dir    string
	step   cluster.Step
	task   *cluster.Task
	silent bool // another task of the job step prints the answer
}

// adapt fits the flags and options to this task's place in its job step.
func (f *solveFlags) adapt(cmd *cobra.Command, opts *slim.Options) (err error) {
	flags, s := cmd.Flags(), &f.share
	if !flags.Changed("share") {
		return nil
	}
	if s.dir == "" || s.dir == "-" {
		return errors.New("--share needs the name of a folder")
	}
	for _, name := range []string{"assume", "top"} {
		if flags.Changed(name) {
			return fmt.Errorf("--%s cannot be used with --share, whose tasks look for one best solution of the whole instance", name)
		}
	}
	if s.step, err = cluster.StepOf(os.Getenv); err != nil {
		return fmt.Errorf("--share: %w", err)
	}
	opts.Seed = s.step.Seed(opts.Seed)
	if !flags.Changed("threads") {
		opts.Threads = min(max(s.step.CPUs, 1), runtime.NumCPU(), maxThreads)
	}
	if !flags.Changed("memory") {
		if s.step.Memory == 0 { // the tasks on a node share its limit
			opts.Memory /= int64(s.step.Neighbors)
		} else {
			opts.Memory = min(cmp.Or(opts.Memory, s.step.Memory), s.step.Memory)
		}
	}
	f.exitZero = f.exitZero || s.step.Launched // srun takes any other code for a failure
	if rank := s.step.ID.Rank; rank > 0 {
		s.silent, f.quiet, f.checkpoint.path = true, true, ""
		if ext := filepath.Ext(f.trace); f.trace != "" && !atomicfile.IsStream(f.trace) {
			f.trace = fmt.Sprintf("%s.%d%s", strings.TrimSuffix(f.trace, ext), rank, ext)
		} else {
			f.trace = ""
		}
	}
	return nil
}

// join returns a context under which the search works with the other tasks. The exchange lasts until leave is called.
func (j *job) join(ctx context.Context, f *wcnf.Formula) (shared context.Context, leave func(), err error) {
	s := &j.share
	if s.dir == "" {
		return ctx, func() {}, nil
	}
	config := cluster.Config{
		Store: cluster.Dir(s.dir), ID: s.step.ID, Size: s.step.Size,
		Formula: f, Instance: checkpoint.Fingerprint(f), Release: version,
		Warn: func(message string) { warn(j.cmd, "--share: "+message) },
	}
	if j.tracer != nil {
		config.OnClock = func(run string, clock time.Duration) { j.tracer.Task(run, s.step.ID.String(), clock) }
	}
	exchange, leave := context.WithCancel(context.WithoutCancel(ctx))
	s.task = cluster.Start(exchange, config)

	waiting, cancel := context.WithTimeout(ctx, min(joinPatience, cmp.Or(j.clock.wall/joinDivisor, joinPatience)))
	defer cancel()
	if err := s.task.Joined(waiting); err != nil {
		return nil, leave, fmt.Errorf("--share: %w", err)
	}
	if !s.task.Prints() {
		j.out.quiet = true
	}
	return session.WithTeam(ctx, session.Team{
		Begin: func(m *session.Member) { s.task.Attach(m) },
		End: func(m *session.Member) {
			s.task.Attach(m)
			s.silent = !s.task.Finish(min(max(finishPatience, s.task.Reserve()), j.clock.left(margin(f, j.solveFlags))))
		},
	}), leave, nil
}

// reserve returns the time that fetching the others' last results may take.
func (s *sharing) reserve() time.Duration {
	if s.task == nil {
		return 0
	}
	return s.task.Reserve()
}

// giveUp is for a task that was stopped before it had the instance. Rank 0 says so, unless another task has answered.
func (s *sharing) giveUp(ctx context.Context) {
	if s.step.Size > 1 && !s.silent {
		_, err := await(ctx, func() (struct{}, error) { return struct{}{}, cluster.Claim(cluster.Dir(s.dir), s.step.ID) })
		s.silent = errors.Is(err, fs.ErrExist)
	}
}
