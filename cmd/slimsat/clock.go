package main

import (
	"context"
	"errors"
	"math"
	"runtime"
	"time"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/wcnf"
)

// The search stops this long before the time limit, to check and print its answer.
const (
	baseMargin       = 80 * time.Millisecond
	saveMargin       = 150 * time.Millisecond // for --checkpoint and --output, which wait for the disk
	marginPerClause  = 30 * time.Nanosecond   // the system takes back memory before a process has ended
	marginPerLiteral = 15 * time.Nanosecond
	marginPerVar     = 3 * time.Nanosecond
	marginPerNumber  = 60 * time.Nanosecond // in place of marginPerVar, for a model of literals
)

const (
	// overrunDivisor is how many times longer the time limit is than the allowance for a search that overruns.
	overrunDivisor = 100
	// cpuMargin is added under a limit on CPU time, where to be late is to be killed.
	cpuMargin = 100 * time.Millisecond
	// cpuPoll is the shortest pause between two looks at the CPU time.
	cpuPoll = 5 * time.Millisecond
	// blockedGrace is how long work that may be blocked gets once its time is up.
	blockedGrace = 20 * time.Millisecond
	// pipeGrace is how long the reader of --trace or --output gets after a signal.
	pipeGrace = time.Second
)

// margin returns the time that checking, printing and saving an answer may take.
func margin(f *wcnf.Formula, flags *solveFlags) time.Duration {
	fixed, perVar := baseMargin, marginPerVar
	if flags.checkpoint.path != "" || flags.output != "" {
		fixed += saveMargin
	}
	if flags.literals || flags.sat {
		perVar = marginPerNumber
	}
	if flags.output != "" {
		perVar *= 2
	}
	perLiteral := marginPerLiteral
	if flags.json { // it lists the falsified clauses
		perLiteral += marginPerLiteral
	}
	bySize := time.Duration(f.NumClauses())*marginPerClause + time.Duration(f.NumLits())*perLiteral + time.Duration(f.NumVars())*perVar
	// A search that overruns takes half of a single core. A run allows for that as far as it can afford to.
	return fixed + bySize + min(bySize, time.Duration(flags.time)/overrunDivisor)
}

// clock holds a run's limits on wall-clock and CPU time, each 0 for none.
type clock struct {
	started   time.Time
	wall, cpu time.Duration
	threads   int
}

// until ends ctx a margin before either limit.
func (c clock) until(ctx context.Context, margin time.Duration) (context.Context, context.CancelFunc) {
	var cancel context.CancelFunc
	if c.wall == 0 {
		ctx, cancel = context.WithCancel(ctx)
	} else {
		ctx, cancel = context.WithDeadline(ctx, c.started.Add(c.wall-min(margin, c.wall/2)))
	}
	if c.cpu > 0 {
		// Each thread may burn on through the margin, if its search is slow to stop.
		cores := time.Duration(min(c.threads, runtime.NumCPU()))
		go watchCPU(ctx, c.cpu-min(cores*(margin+cpuMargin), c.cpu/2), cores, cancel)
	}
	return ctx, cancel
}

// left returns the time until a margin before the limit on wall-clock time.
func (c clock) left(margin time.Duration) time.Duration {
	if c.wall == 0 {
		return math.MaxInt64
	}
	return time.Until(c.started.Add(c.wall - min(margin, c.wall/4)))
}

// watchCPU calls stop once that much CPU time is used. A deadline would not
// do: on a busy machine it would give up time that the run still has.
func watchCPU(ctx context.Context, limit, cores time.Duration, stop func()) {
	defer stop()
	for left := limit - cpuTime(); left > 0; left = limit - cpuTime() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(max(left/(cores+1), cpuPoll)): // one more for the runtime's own threads
		}
	}
}

// overtime returns a context that ends at the time limit, or a while after ctx does.
func (c clock) overtime(ctx context.Context) (context.Context, context.CancelFunc) {
	late, cancel := clock{started: c.started, wall: c.wall}.until(context.WithoutCancel(ctx), baseMargin/2)
	context.AfterFunc(ctx, func() { time.AfterFunc(pipeGrace, cancel) })
	return late, cancel
}

var errStopped = errors.New("stopped while waiting for a file")

// await returns what work does, or errStopped if ctx ends while work is busy or blocked.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(blockedGrace):
		return none, errStopped
	}
}

// finishWriting waits for a disk however slow, but for a pipe or device only until ctx ends.
func finishWriting(ctx context.Context, path string, write func() error) error {
	if !atomicfile.IsStream(path) {
		return write()
	}
	_, err := await(ctx, func() (struct{}, error) { return struct{}{}, write() })
	return err
}
