// Package slim is an anytime MaxSAT solver. It interleaves local search, SAT-based
// local improvement (SLIM) and whole-formula SAT search, and gives its time to
// whichever is paying.
package slim

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

// grace is how long an interrupted Solve waits for its workers. One that is busy
// with a huge formula stops by itself a little later, unheard.
const grace = 20 * time.Millisecond

// Solve looks for a cheapest solution of f, until it has proved one or a limit is reached.
// The end of ctx is such a limit, and no error: Solve returns the best it has.
func Solve(ctx context.Context, f *wcnf.Formula, opts Options) (Result, error) {
	if f == nil {
		return Result{}, errors.New("the formula is nil")
	}
	if opts.Pipeline == nil {
		opts.Pipeline = configs.Default()
	} else if err := opts.Pipeline.Validate(); err != nil {
		return Result{}, fmt.Errorf("pipeline: %w", err)
	}
	if opts.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opts.Time)
		defer cancel()
	}
	r := newRun(ctx, f, opts)
	defer r.stop()

	workers := make([]*worker, max(opts.Threads, 1))
	for i := range workers {
		workers[i] = newWorker(r, i)
		defer workers[i].closeBackends()
		if err := workers[i].openBackends(); err != nil && ctx.Err() == nil {
			return Result{}, err
		}
	}

	flawed := r.takeInitial()
	if err := r.boost(); err != nil {
		return Result{}, err
	}

	done := make(chan struct{})
	go func() {
		defer close(done)
		if flawed {
			r.guard("repairing the initial assignment failed; carrying on without it", r.repairInitial)
		}
		if !r.guard("preparing the formula failed", func() { r.prepare(); r.adoptStart() }) {
			return
		}
		var group sync.WaitGroup
		for _, w := range workers {
			group.Go(w.runPipeline)
		}
		group.Wait()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
		}
	}
	return r.conclude()
}

// conclude ends the run, and checks its answer in full against the input.
func (r *run) conclude() (Result, error) {
	r.stop()
	r.mu.Lock()
	defer r.mu.Unlock()
	model, cost := r.best()
	r.announce(cost, r.lastSearch) // a worker may have been stopped just before it could
	r.checkBound()
	r.concluded = true

	result := Result{Work: r.work.Load(), Searches: r.stats, LowerBound: r.soundBound()}
	switch {
	case model == nil && r.bound == noCost:
		result.Status, result.LowerBound = wcnf.Unsatisfiable, 0
	case model != nil:
		if checked, err := r.input.Cost(model); err != nil || checked != cost {
			return Result{}, fmt.Errorf("internal error: the solution of cost %d fails its final check (cost %d, %v)", cost, checked, err)
		}
		result.Status, result.Model, result.Cost = wcnf.Satisfiable, model, cost
		if r.bound == cost && !r.unsound {
			result.Status = wcnf.Optimal
		}
	}
	return result, nil
}
