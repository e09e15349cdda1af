package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// queryFlags holds the flags that ask for something other than the one best solution.
type queryFlags struct{}

func (q *queryFlags) register(*cobra.Command) {}

func (q *queryFlags) check(*cobra.Command) error { return nil }

func (j *job) solveQuery(ctx context.Context, f *wcnf.Formula) (slim.Result, error) {
	return slim.Solve(ctx, f, j.opts)
}
