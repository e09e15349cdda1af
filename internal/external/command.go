// Package external talks to solvers that are other programs: it writes their
// input, runs them, reads their output and checks their models.
package external

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/wcnf"
)

// hurriedGrace is how long a solver may take to print its model when the whole
// run has been told to stop, and has half a second to answer.
const hurriedGrace = 200 * time.Millisecond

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
	own := time.Duration(OwnShare * float64(time.Until(deadline)))
	call := Call{
		Args:     Placeholders{File: path, Time: own, Precise: own, Seed: task.smallSeed()}.Expand(c.Args),
		Read:     func(r io.Reader) { out.read(r, c.Style) },
		Deadline: deadline, Signal: c.Signal, Grace: c.Grace, Hurry: hurriedGrace,
	}
	if path == "" {
		call.Feed = func(w io.Writer) { c.write(w, f) }
	}
	end, err := call.Run(ctx, &c.workspace)
	if err != nil {
		return Report{}, fmt.Errorf("did not start: %w", err)
	}

	report, err := out.verdict(!end.Finished || end.Crashed && !out.concluded)
	switch {
	case end.Crashed && report.Status != wcnf.Optimal && report.Status != wcnf.Unsatisfiable:
		return report, fmt.Errorf("crashed (%s)", end.Ending)
	case err != nil || report.Status != wcnf.Unknown || ctx.Err() != nil:
		return report, err
	case end.Finished && !out.concluded:
		return report, fmt.Errorf("ended without an answer (%s)", end.Ending)
	case !end.Obeyed && !end.Finished:
		return report, fmt.Errorf("ignored %v for %v and was killed", c.Signal, c.Grace.Round(time.Millisecond))
	}
	return report, nil
}

// Close removes the solver's input file.
func (c *Command) Close() error { return c.workspace.Close() }

// writeFile returns the path of the input file, or "" if the solver reads standard input.
func (c *Command) writeFile(ctx context.Context, f *wcnf.Formula) (string, error) {
	if ReadsStdin(c.Args) {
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
