package external

import (
	"bufio"
	"context"
	"embed"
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

//go:embed python/*.py
var scripts embed.FS

// Worker is a solver in a long-lived Python process. python/protocol.py describes the protocol.
type Worker struct {
	// Script is the solver's file in the folder python.
	Script string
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
	launcher, err := w.unpack(w.Script, "protocol.py", "launch.py")
	if err != nil {
		return err
	}
	requests := make(chan request, 1)
	w.requests = requests
	w.process, err = w.workspace.Start(append(slices.Clip(w.Python), launcher), func(r io.Reader) { readReplies(r, requests) })
	if err != nil {
		return fmt.Errorf("did not start: %w", err)
	}
	trivial, _ := Portable(&wcnf.Formula{}, wcnf.MaxWeight)
	_, err = w.exchange(ctx, Task{Formula: trivial, Limit: startTime})
	return err
}

// unpack puts scripts in the workspace, and returns the path of the last.
func (w *Worker) unpack(names ...string) (path string, err error) {
	for _, name := range names {
		text, err := scripts.ReadFile("python/" + name)
		if err != nil {
			return "", err
		}
		file, err := w.workspace.Create(name)
		if err != nil {
			return "", err
		}
		_, err = file.Write(text)
		if err := errors.Join(err, file.Close()); err != nil {
			return "", err
		}
		path = file.Name()
	}
	return path, nil
}

func readReplies(r io.Reader, requests <-chan request) {
	lines := bufio.NewReaderSize(r, readBufferSize)
	for request := range requests {
		for !request.out.concluded && request.out.readLine(lines, mseLine) {
		}
		close(request.done)
	}
}

// Run implements Runner.
func (w *Worker) Run(ctx context.Context, task Task) (Report, error) {
	if err := w.Start(ctx); err != nil || w.process == nil {
		return Report{}, err
	}
	report, err := w.exchange(ctx, task)
	if err == errHung { // Python cannot be interrupted while it loads a large instance
		err = nil
	}
	return report, err
}

// exchange sends one instance and reads the reply. Without a whole reply it ends
// the worker, and keeps the solutions that came so far.
func (w *Worker) exchange(ctx context.Context, task Task) (Report, error) {
	p, reply := w.process, request{newOutput(task.Formula), make(chan struct{})}
	w.requests <- reply
	var feeder sync.WaitGroup
	defer feeder.Wait()
	feeder.Go(func() { writeRequest(p.Stdin, task) }) // a failure to write shows as a missing reply
	replied := process.Await(ctx, reply.done, task.Limit+w.Grace)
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
	report, err := reply.out.verdict(true)
	switch {
	case err != nil || ctx.Err() != nil:
		return report, err
	case replied:
		return report, fmt.Errorf("ended without an answer (%s)", p.Ending())
	}
	return report, errHung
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
