package external

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/wcnf"
)

// startTime is generous, because a cold Python on a busy machine is slow.
const startTime = 30 * time.Second

var errHung = errors.New("hung and was killed")

//go:embed rc2_worker.py
var rc2Worker string

// Worker is RC2 in a long-lived Python process. rc2_worker.py describes the protocol.
type Worker struct {
	// Python is the command that runs a script.
	Python []string
	// Grace is how long the worker may overrun its limit before it is killed.
	Grace time.Duration

	workspace process.Workspace
	process   *process.Process // nil until started, and after a failure
	requests  chan request
}

// request asks the reading goroutine to digest one reply.
type request struct {
	out  *output
	done chan struct{}
}

// Start starts the worker unless it is running, and waits until it has answered a trivial instance.
func (w *Worker) Start(ctx context.Context) error {
	if w.process != nil {
		return nil
	}
	script, err := w.workspace.Create("rc2_worker.py")
	if err != nil {
		return err
	}
	_, err = script.WriteString(rc2Worker)
	if err := errors.Join(err, script.Close()); err != nil {
		return err
	}
	requests := make(chan request, 1)
	w.requests = requests
	w.process, err = w.workspace.Start(append(slices.Clip(w.Python), script.Name()), func(r io.Reader) { readReplies(r, requests) })
	if err != nil {
		return fmt.Errorf("did not start: %w", err)
	}
	trivial, _ := Portable(&wcnf.Formula{}, wcnf.MaxWeight)
	_, err = w.exchange(ctx, trivial, startTime)
	return err
}

func readReplies(r io.Reader, requests <-chan request) {
	lines := bufio.NewReaderSize(r, readBufferSize)
	for request := range requests {
		for !request.out.concluded && request.out.readLine(lines, mseLine) {
		}
		close(request.done)
	}
}

// Run implements Runner. RC2 has no seed.
func (w *Worker) Run(ctx context.Context, f *wcnf.Formula, limit time.Duration, _ uint64) (Report, error) {
	if err := w.Start(ctx); err != nil || w.process == nil {
		return Report{}, err
	}
	report, err := w.exchange(ctx, f, limit)
	if err == errHung { // Python cannot be interrupted while it loads a large instance
		err = nil
	}
	return report, err
}

// exchange sends one instance and reads the reply. Without a reply it ends the worker.
func (w *Worker) exchange(ctx context.Context, f *wcnf.Formula, limit time.Duration) (Report, error) {
	p, reply := w.process, request{newOutput(f), make(chan struct{})}
	w.requests <- reply
	var feeder sync.WaitGroup
	defer feeder.Wait()
	feeder.Go(func() { // a failure to write shows as a missing reply
		wcnf.Write(p.Stdin, f, wcnf.WriteOptions{})
		fmt.Fprintln(p.Stdin, "solve", limit.Seconds())
	})
	replied := process.Await(ctx, reply.done, limit+w.Grace)
	if replied && reply.out.concluded {
		p.Stdin.SetWriteDeadline(time.Now().Add(w.Grace)) // in case it replied without reading
		feeder.Wait()
		p.Stdin.SetWriteDeadline(time.Time{})
		return reply.out.verdict(false)
	}
	if replied { // its output has ended; let it finish dying, for the sake of the message
		process.Await(ctx, p.Exited(), w.Grace)
	}
	w.stop()
	switch {
	case ctx.Err() != nil:
		return Report{}, nil
	case replied:
		return Report{}, fmt.Errorf("ended without an answer (%s)", p.Epitaph())
	}
	return Report{}, errHung
}

func (w *Worker) stop() {
	if w.process != nil {
		close(w.requests)
		w.process.Kill()
		w.process = nil
	}
}

// Close ends the worker.
func (w *Worker) Close() error {
	w.stop()
	return w.workspace.Close()
}
