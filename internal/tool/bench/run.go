package bench

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/internal/tool/trace"
	"github.com/slimsat/slimsat/wcnf"
)

// departure says how a solver's process ended.
type departure struct {
	took     time.Duration
	timedOut bool
	crashed  bool
	epitaph  string
}

// run runs the solver once, and judges its answer. An error is no fault of the solver's.
func (s *Solver) run(ctx context.Context, p *problem, limit time.Duration, seed uint64, tracePath string) (result, error) {
	os.Remove(tracePath) // of an attempt that did not finish
	if !s.takes(p.formula) {
		return result{Status: none, Note: fmt.Sprintf("not run, since the weights sum to more than its max_weight, %d", s.backend.MaxWeight)}, nil
	}
	var workspace process.Workspace
	defer workspace.Close()
	input, err := s.writeInput(&workspace, p)
	if err != nil {
		return result{}, fmt.Errorf("writing a plain copy of %s: %w", p.Path, err)
	}
	defer input.Close()

	out := &output{problem: p, style: s.backend.Output}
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
		r = out.assess(end)
		r.Seconds = float64(end.took.Milliseconds()) / 1000
	}
	if ctx.Err() != nil {
		out.abandon()
		return result{}, ctx.Err()
	}
	return r, out.close(r)
}

// assess judges the answer, and tells a crash from a time-out and a missing model from a wrong one.
func (o *output) assess(end departure) result {
	end.timedOut = end.timedOut || end.crashed // either may cut a model short
	r := o.judge(end)
	if o.verdict != nil {
		if _, err := o.verdict(end.timedOut); err == external.ErrNoModel {
			r = result{Status: none, Note: err.Error()}
		}
	}
	if r.Status == none && end.crashed {
		return result{Status: failed, Note: fmt.Sprintf("crashed (%s)", end.epitaph)}
	}
	return r
}

// writeInput gives every run its own plain copy, so that no solver spends
// its time on decompression, and none can spoil the file for the next.
func (s *Solver) writeInput(workspace *process.Workspace, p *problem) (*os.File, error) {
	file, err := workspace.Create(safeName(p.Name) + ".wcnf")
	if err != nil {
		return nil, err
	}
	if err = wcnf.Write(file, p.formula, wcnf.WriteOptions{Dialect: s.dialect()}); err == nil {
		_, err = file.Seek(0, io.SeekStart)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// execute sends the solver's signal at the limit and SIGKILL after the grace, or at once if ctx ends.
func (s *Solver) execute(ctx context.Context, workspace *process.Workspace, args []string, input io.Reader, limit time.Duration, read func(io.Reader)) (departure, error) {
	started := time.Now()
	child, err := workspace.Start(args, read)
	if err != nil {
		return departure{}, err
	}
	var feeder sync.WaitGroup
	feeder.Go(func() {
		if s.readsStdin() {
			io.Copy(child.Stdin, input) // a solver that stops reading is judged by its output
		}
		child.Stdin.Close()
	})
	finished := process.Await(ctx, child.Exited(), limit)
	child.Stop(process.Signal(s.backend.Signal))
	process.Await(ctx, child.Drained(), s.grace())
	took := time.Since(started)
	child.Kill()
	feeder.Wait()
	return departure{took, !finished, child.Crashed(), child.Epitaph()}, nil
}
