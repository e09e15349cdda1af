// Package search defines the one shape that every search has, and the environment
// that it works in. The folders below it hold one family of searches each.
package search

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// NoCost is the cost of the best solution while there is none. No real cost reaches it.
const NoCost uint64 = math.MaxUint64

// TicksPerSecond is roughly how much work one core does in a second.
// A tick is about one visit to a clause or a watch.
const TicksPerSecond = 200_000_000

// Search is a resumable search for better solutions.
type Search interface {
	// Run searches for about budget ticks, offers what it finds to its judge,
	// and returns the ticks spent. more is false if running again would be useless.
	Run(budget int64) (spent int64, more bool)
}

// Trailing is a search with a best solution of its own, which may trail the incumbent.
type Trailing interface {
	// Headway returns the lowest cost that it has been at, and by how much its last turn lowered that.
	Headway() (lowest, headway uint64)
}

// A Recombiner improves the judge's solution exactly, where it differs from a mate.
type Recombiner interface {
	// Recombine works for about budget ticks, and returns the ticks spent.
	Recombine(mate wcnf.Assignment, budget int64) int64
}

// Setback is the factor by which a change may raise the cost, before the early stages are needed again.
const Setback = 1.1

// Learner is a search whose tuning is worth keeping when the problem changes.
type Learner interface {
	// Lesson returns what it has learnt. It is not run again.
	Lesson() any
	// Learn takes the lesson of its predecessor, which it must not change, before its first turn.
	Learn(lesson any)
}

// Pipeline is a whole pipeline at work on a sub-problem.
type Pipeline interface {
	Search
	Learner
	// Offer passes it an assignment, which need not be a solution.
	Offer(a wcnf.Assignment)
	// Status returns the cost of its best solution, and a lower bound.
	Status() (cost, bound uint64)
	// Best returns a copy of that solution, and its cost.
	Best() (wcnf.Assignment, uint64)
}

// Judge keeps the best solution. It checks whatever it is offered, and copies what it keeps.
type Judge interface {
	// Cost returns the best solution's cost, or NoCost.
	Cost() uint64
	// CopyBest fills dst with the best solution and returns its cost.
	// While there is none it returns NoCost and leaves dst alone.
	CopyBest(dst wcnf.Assignment) uint64
	// Offer reports whether a is a solution cheaper than the best, which it then replaces.
	Offer(a wcnf.Assignment) bool
	// Absorb takes over each independent part of a that makes the best solution
	// no worse, and reports whether its cost fell. a need not be a solution.
	Absorb(a wcnf.Assignment) bool
	// RaiseBound records a proof that no solution costs less than bound.
	// A bound of NoCost says that there is no solution.
	RaiseBound(bound uint64)
}
