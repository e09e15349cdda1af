// Package external talks to solvers that are other programs: it writes their
// input, runs them, reads their output and checks their models.
package external

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// hurriedGrace is how long a solver may take to print its model when the whole
	// run has been told to stop, and has half a second to answer.
	hurriedGrace = 200 * time.Millisecond
	// ownShare is the part of its time that a solver is told it has, so that it
	// stops by itself. Some print nothing when they are signalled.
	ownShare = 0.9
)

// Task is an instance for a Runner.
type Task struct {
	Formula *wcnf.Formula
	// Hint is a solution, or nil. Only a Worker passes it on.
	Hint  wcnf.Assignment
	Limit time.Duration
	Seed  uint64
}

// smallSeed is in a range that every solver accepts.
func (t Task) smallSeed() uint64 { return 1 + t.Seed%1_000_000_000 }

// Runner solves one instance at a time with an external solver.
type Runner interface {
	// Run gives the solver the time limit, or until ctx ends. An error means that it
	// crashed, hung or lied. The report may still hold a model, which has been checked.
	Run(ctx context.Context, task Task) (Report, error)
	Close() error
}

// Command is a solver that is started anew for each instance.
type Command struct {
	// Args may mention {file}, {time}, {millis} and {seed}.
	// Without {file}, the instance goes to standard input.
	Args    []string
	Dialect wcnf.Dialect
	Style   Style
	// Signal asks the solver to stop, and SIGKILL follows after Grace.
	Signal process.Signal
	Grace  time.Duration

	workspace process.Workspace
}

// Format takes a description's keys. It returns the dialect that the solver reads, and the style of its answer.
func Format(dialect, output string) (_ wcnf.Dialect, style string) {
	switch dialect {
	case "old":
		return wcnf.OldWCNF, cmp.Or(output, "mse")
	case "opb":
		return wcnf.OPB, cmp.Or(output, "pb")
	}
	return wcnf.Headerless, cmp.Or(output, "mse")
}

// Run implements Runner.
func (c *Command) Run(ctx context.Context, task Task) (Report, error) {
	f, deadline := task.Formula, time.Now().Add(task.Limit)
	path, err := c.writeFile(ctx, f)
	if ctx.Err() != nil {
		return Report{}, nil
	} else if err != nil {
		return Report{}, fmt.Errorf("could not be given its input: %w", err)
	}

	out := newOutput(f)
	args := c.expand(path, time.Until(deadline), task.smallSeed())
	p, err := c.workspace.Start(args, func(r io.Reader) { out.read(r, c.Style) })
	if err != nil {
		return Report{}, fmt.Errorf("did not start: %w", err)
	}
	var feeder sync.WaitGroup
	feeder.Go(func() {
		if path == "" {
			c.write(p.Stdin, f) // a solver that stops reading is judged by its output
		}
		p.Stdin.Close()
	})
	finished := process.Await(ctx, p.Exited(), time.Until(deadline))
	p.Stop(c.Signal)
	obeyed := process.Await(ctx, p.Drained(), c.Grace)
	if ctx.Err() == context.Canceled { // past a deadline, there is not even time for that
		process.Await(context.Background(), p.Drained(), hurriedGrace)
	}
	p.Kill()
	feeder.Wait()

	crashed := p.Crashed()
	report, err := out.verdict(!finished || crashed && !out.concluded)
	switch {
	case crashed && report.Status != wcnf.Optimal && report.Status != wcnf.Unsatisfiable:
		return report, fmt.Errorf("crashed (%s)", p.Epitaph())
	case err != nil || report.Status != wcnf.Unknown || ctx.Err() != nil:
		return report, err
	case finished && !out.concluded:
		return report, fmt.Errorf("ended without an answer (%s)", p.Epitaph())
	case !obeyed && !finished:
		return report, fmt.Errorf("ignored %v for %v and was killed", c.Signal, c.Grace.Round(time.Millisecond))
	}
	return report, nil
}

// Close removes the solver's input file.
func (c *Command) Close() error { return c.workspace.Close() }

// writeFile returns the path of the input file, or "" if the solver reads standard input.
func (c *Command) writeFile(ctx context.Context, f *wcnf.Formula) (string, error) {
	if !slices.ContainsFunc(c.Args, func(arg string) bool { return strings.Contains(arg, "{file}") }) {
		return "", nil
	}
	name := "instance.wcnf" // several solvers go by the extension
	switch c.Dialect {
	case wcnf.CNF:
		name = "instance.cnf"
	case wcnf.OPB:
		name = "instance.opb"
	}
	file, err := c.workspace.Create(name)
	if err != nil {
		return "", err
	}
	if err := c.write(interruptible{ctx, file}, f); err != nil {
		file.Close()
		return "", err
	}
	return file.Name(), file.Close()
}

func (c *Command) write(w io.Writer, f *wcnf.Formula) error {
	if c.Dialect == wcnf.OPB && f.NumSums() > 0 {
		f = splitEquations(f)
	}
	return wcnf.Write(w, f, wcnf.WriteOptions{Dialect: c.Dialect, HardCNF: true})
}

func (c *Command) expand(path string, limit time.Duration, seed uint64) []string {
	millis := max(1, int64(ownShare*float64(limit.Milliseconds())))
	placeholders := strings.NewReplacer(
		"{file}", path,
		"{time}", strconv.FormatInt(max(1, millis/1000), 10),
		"{millis}", strconv.FormatInt(millis, 10),
		"{seed}", strconv.FormatUint(seed, 10),
	)
	args := slices.Clone(c.Args)
	for i, arg := range args {
		args[i] = placeholders.Replace(arg)
	}
	return args
}

// interruptible is a writer that gives up when its context ends.
type interruptible struct {
	ctx context.Context
	io.Writer
}

func (w interruptible) Write(data []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(data)
}
