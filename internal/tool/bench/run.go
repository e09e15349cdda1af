package bench

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/internal/tool/trace"
)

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
	call := external.Call{
		Args: s.args(input.Name(), limit, seed, tracePath), Read: out.read,
		Deadline: time.Now().Add(limit), Signal: process.Signal(s.backend.Signal), Grace: s.grace(),
	}
	if !s.own && external.ReadsStdin(s.backend.Command) {
		call.Feed = func(w io.Writer) { io.Copy(w, io.NewSectionReader(input, 0, math.MaxInt64)) }
	}
	var r result
	if end, err := call.Run(ctx, &workspace); err != nil {
		r = result{Status: failed, Note: "did not start: " + err.Error()}
	} else {
		r = out.check(end)
		r.Seconds = float64(end.Took.Milliseconds()) / 1000
	}
	if ctx.Err() != nil {
		out.close(result{})
		return result{}, ctx.Err()
	}
	return r, out.close(r)
}
