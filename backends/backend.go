// Package backends solves local instances: with the built-in engine, with a
// SAT solver that the program supplies, or with an external solver.
package backends

import (
	"context"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// Backend solves one instance at a time. It need not be safe for concurrent use.
type Backend interface {
	// Solve returns the best it finds within the problem's limits, or until ctx ends.
	// Running out of time is no error.
	Solve(ctx context.Context, p Problem) (Answer, error)
	// Close releases the backend's processes and files.
	Close() error
}

// Problem is an instance to solve. It is valid only during the call to Solve.
type Problem struct {
	// Formula has sums only if the backend is a SumSolver.
	Formula *wcnf.Formula
	// Hint is a known solution, or nil.
	Hint wcnf.Assignment
	// Work limits backends that count ticks, and Time those that cannot.
	Work int64
	Time time.Duration
	// Seed varies the choice among equally good answers.
	Seed uint64
}

// Answer is a backend's claim about a problem. Callers check the model.
type Answer struct {
	Status wcnf.Status
	// Model is set when Status is Satisfiable or Optimal, and is valid until the next call.
	Model wcnf.Assignment
	// Work is the ticks spent, estimated from the time taken if need be.
	Work int64
	// Untrusted says that Status is only an external solver's word. It may steer
	// the search, but Optimal and Unsatisfiable then prove nothing.
	Untrusted bool
}
