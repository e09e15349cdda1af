package bench

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"time"

	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/internal/tool/trace"
)

// exit says how a solver's process ended.
type exit struct {
	took     time.Duration
	timedOut bool
	crashed  bool
	summary  string
}

// run runs the solver once, and checks its answer. An error is no fault of the solver's.
func (s *Solver) run(ctx context.Context, p *problem, limit time.Duration, seed uint64, tracePath string) (result, error) {
	os.Remove(tracePath) // of an attempt that did not finish
	if !s.takes(p.formula) {
		return result{Status: none, Note: fmt.Sprintf("not run, since the weights sum to more than its max_weight, %d", s.backend.MaxWeight)}, nil
	}
	var workspace process.Workspace
	defer workspace.Close()
	input, stated, err := s.input(&workspace, p)
	if err != nil {
		return result{}, fmt.Errorf("writing a plain copy of %s: %w", p.Path, err)
	}
	defer input.Close()

	out := &output{problem: stated, style: s.backend.Output}
	if !s.own {
		header := trace.Header{Solver: s.Name, Instance: input.Name(), Seed: seed, Limit: limit.Seconds()}
		if out.trace, err = trace.Create(tracePath, time.Now(), header); err != nil {
			return result{}, err
		}
		out.trace.Instance(p.formula)
	}
	var r result
	if end, err := s.execute(ctx, &workspace, s.args(input.Name(), limit, seed, tracePath), input, limit, out.read); err != nil {
		r = result{Status: failed, Note: "did not start: " + err.Error()}
	} else {
		r = out.check(end)
		r.Seconds = float64(end.took.Milliseconds()) / 1000
	}
	if ctx.Err() != nil {
		out.close(result{})
		return result{}, ctx.Err()
	}
	return r, out.close(r)
}

// execute sends the solver's signal at the limit and SIGKILL after the grace, or at once if ctx ends.
func (s *Solver) execute(ctx context.Context, workspace *process.Workspace, args []string, input io.ReaderAt, limit time.Duration, read func(io.Reader)) (exit, error) {
	started := time.Now()
	child, err := workspace.Start(args, read)
	if err != nil {
		return exit{}, err
	}
	var feeder sync.WaitGroup
	feeder.Go(func() {
		if s.readsStdin() {
			io.Copy(child.Stdin, io.NewSectionReader(input, 0, math.MaxInt64)) // a solver that stops reading still has its output checked
		}
		child.Stdin.Close()
	})
	finished := process.Await(ctx, child.Exited(), limit)
	child.Stop(process.Signal(s.backend.Signal))
	process.Await(ctx, child.Drained(), s.grace())
	took := time.Since(started)
	child.Kill()
	feeder.Wait()
	return exit{took, !finished, child.Crashed(), child.Epitaph()}, nil
}
