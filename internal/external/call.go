package external

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/slimsat/slimsat/internal/external/process"
)

// OwnShare is the part of its time that a solver is told it has, so that it
// stops by itself. Some print nothing when they are signalled.
const OwnShare = 0.9

// Placeholders are what {file}, {time}, {millis} and {seed} stand for.
type Placeholders struct {
	File          string
	Time, Precise time.Duration
	Seed          uint64
}

// Expand returns the command line. Each word is one argument, whatever it holds.
func (p Placeholders) Expand(command []string) []string {
	replacer := strings.NewReplacer(
		"{file}", p.File,
		"{time}", strconv.FormatInt(max(1, int64(p.Time/time.Second)), 10),
		"{millis}", strconv.FormatInt(max(1, p.Precise.Milliseconds()), 10),
		"{seed}", strconv.FormatUint(p.Seed, 10),
	)
	args := slices.Clone(command)
	for i, arg := range args {
		args[i] = replacer.Replace(arg)
	}
	return args
}

// ReadsStdin reports whether the command has no place for the instance's file.
func ReadsStdin(command []string) bool {
	return !slices.ContainsFunc(command, func(arg string) bool { return strings.Contains(arg, "{file}") })
}

// Call is one start of a solver.
type Call struct {
	Args []string
	// Feed writes its standard input, unless it is nil. A solver that stops reading is judged by its output.
	Feed func(io.Writer)
	Read func(io.Reader)
	// Signal is sent at the Deadline, and SIGKILL follows after Grace, or after Hurry if the context is cancelled.
	Deadline     time.Time
	Signal       process.Signal
	Grace, Hurry time.Duration
}

// Exit says how a call ended.
type Exit struct {
	Took time.Duration
	// Finished means before the signal, and Obeyed before the end of the grace.
	Finished, Obeyed, Crashed bool
	Ending                    string
}

// Run returns when the solver's processes are gone and Read has returned. An error means that it did not start.
func (c Call) Run(ctx context.Context, workspace *process.Workspace) (Exit, error) {
	started := time.Now()
	p, err := workspace.Start(c.Args, c.Read)
	if err != nil {
		return Exit{}, err
	}
	var feeder sync.WaitGroup
	feeder.Go(func() {
		if c.Feed != nil {
			c.Feed(p.Stdin)
		}
		p.Stdin.Close()
	})
	finished := process.Await(ctx, p.Exited(), time.Until(c.Deadline))
	p.Stop(c.Signal)
	obeyed := process.Await(ctx, p.Drained(), c.Grace)
	if ctx.Err() == context.Canceled { // past a deadline, there is not even time for that
		process.Await(context.Background(), p.Drained(), c.Hurry)
	}
	took := time.Since(started)
	p.Kill()
	feeder.Wait()
	return Exit{took, finished, obeyed, p.Crashed(), p.Ending()}, nil
}
