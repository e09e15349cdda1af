package slim

import (
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

// Options controls Solve. The zero value runs the default pipeline on one core
// until the optimum is proved or the context ends.
type Options struct {
	// Pipeline is the pipeline to run, or nil for the default.
	Pipeline *configs.Pipeline
	// Time limits the run, as a deadline on the context also does. Zero means no limit.
	Time time.Duration
	// MaxWork limits the run in ticks, of which a core does about 200 million a second.
	// On one thread with the built-in backend, the same MaxWork and Seed repeat a run exactly.
	MaxWork int64
	// Seed selects the random choices.
	Seed uint64
	// Target, if not nil, ends the run at a solution that costs no more.
	Target *uint64
	// Threads is the number of workers that search at once. Zero means one.
	Threads int
	// Memory is a limit in bytes on the whole process's Go memory. Near it, the largest
	// searches are dropped with a warning, and the run ends if none is left. Zero means no limit.
	Memory int64
	// Initial, if not nil, is an assignment to start from. One that is partial or violates
	// hard clauses is completed or repaired, with a warning. Only Values and Given are read.
	Initial *wcnf.Solution
	// NewBackend, if not nil, replaces the pipeline's default backend.
	// Each worker calls it once, and closes what it returns.
	NewBackend func() backends.Backend

	// OnImprove hears of each cheaper solution, OnBound of each higher lower bound, and
	// OnWarning of each fault that the run survives. Calls never overlap, and hold up the search.
	OnImprove func(Progress)
	OnBound   func(Progress)
	OnWarning func(message string)
	// OnTurn hears, on the same terms, of the end of each turn that a search takes.
	OnTurn func(Turn)
}

// Progress is the state of a run at an improvement.
type Progress struct {
	// Cost is that of the best solution, or math.MaxUint64 while there is none.
	Cost uint64
	// LowerBound is a cost that no solution is under.
	LowerBound uint64
	// Search names the search that made the improvement.
	Search  string
	Elapsed time.Duration
	Work    int64
	// Priority is that of the objective which the costs and the bound speak of. Only a Solver has others than 0.
	Priority int

	session solutionSource
}

// solutionSource is what holds the best solution of a run.
type solutionSource interface {
	Best() (wcnf.Assignment, uint64)
}

// Best returns a copy of the best solution by now, and its cost. It may be called at any
// time and from any goroutine, and takes time in proportion to the formula's size.
func (p Progress) Best() (wcnf.Assignment, uint64) { return p.session.Best() }

// Result is the outcome of Solve.
type Result struct {
	// Status is Optimal or Unsatisfiable only if that was proved.
	Status wcnf.Status
	// Model is the best solution, checked against the formula, or nil. Cost is its cost.
	Model wcnf.Assignment
	Cost  uint64
	// LowerBound is a cost that no solution is under.
	LowerBound uint64
	// Work is the ticks spent.
	Work int64
	// Searches says what each search did, in the order they first ran.
	Searches []SearchStats
}

// SearchStats is one search's part in a run.
type SearchStats struct {
	Name string
	Time time.Duration
	Work int64
	// Gain is the cost that it took off earlier solutions, in that many Improvements.
	// Finding the first solution is an improvement without a gain.
	Gain         uint64
	Improvements int
}

// Turn is the state of a run after one search has had its turn. The callback may keep its slices.
type Turn struct {
	// Search names the search whose turn it was.
	Search string
	// Searches says what each search has done so far, in the order they first ran.
	Searches []SearchStats
	// Neighborhoods is empty unless the search is one that solves neighbourhoods.
	Neighborhoods []NeighborhoodSize
}

// NeighborhoodSize is the number of variables that a growth rule now frees
// for a local solve of Budget ticks. Each worker adapts its own sizes.
type NeighborhoodSize struct {
	Rule   string
	Budget int64
	Size   int
}
