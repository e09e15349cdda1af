// Package slim is an anytime MaxSAT solver. It interleaves local search, SAT-based
// local improvement (SLIM) and whole-formula SAT search, and gives its time to
// whichever is paying.
package slim

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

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
	s := session.New(f, session.Config{
		Pipeline: opts.Pipeline, Catalog: catalog, Seed: opts.Seed, Threads: opts.Threads,
		Memory: opts.Memory, Initial: opts.Initial, NewBackend: opts.NewBackend,
	})
	o := &observer{Options: opts, session: s, start: time.Now()}
	member := s.Join(ctx, teamwork)
	answer, err := s.Run(ctx, session.Limits{MaxWork: opts.MaxWork, Target: opts.Target}, o)
	if member != nil && err == nil {
		answer, err = member.Leave()
	}
	for _, complaint := range s.Close() {
		o.Warn(complaint.Error())
	}
	if err != nil {
		return Result{}, err
	}
	return Result{Status: answer.Status, Model: answer.Model, Cost: answer.Cost, LowerBound: answer.Bound, Work: o.work, Searches: o.stats}, nil
}
