package session

import (
	"slices"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Catalog holds the searches that a pipeline can name.
type Catalog map[string]Entry

// Entry is what the scheduler needs to know of a search.
type Entry struct {
	// Create returns nil if the search does not suit the formula. If that is known beforehand, it is nil itself.
	Create func(*search.Env, Stage) search.Search
	// Wanted, if set, decides whether it is created, before any memory is found for it.
	Wanted func(*search.Env) bool
	// Prior is its claim on the time while nothing gains.
	Prior float64
	// Priority, if set, returns a factor on its time, by what is known so far.
	Priority func(*search.Env) float64
	// Setup is the cost of its first turn, and LeastTurn that of the shortest useful one, in passes over the formula.
	Setup, LeastTurn float64
	Footprint        Footprint
	// Shares names the search.Shared value that it works on, whose users stand and fall together.
	Shares string
	// Whole says that it keeps a copy of the whole formula, as a SAT solver does.
	Whole bool
	// Local says that it solves neighbourhoods, which each stage configures anew.
	Local bool
	// GivesWayTo names a search that suits the formula better. In a list with that one, it is left out.
	GivesWayTo string
	// Recallable says that it ends by what it sees of the solution, so that a much better one is worth a new try.
	Recallable bool
	// Lasting keeps it through the stages that do not name it.
	Lasting bool
	// Parallel says that its gains add up across threads. A local one's do.
	Parallel bool
}

// runsAmong reports whether the search takes part, in a stage or among the starters.
func (e Entry) runsAmong(names []string) bool {
	return e.Create != nil && !slices.Contains(names, e.GivesWayTo)
}

// Stage is the part of the pipeline that a search is created for. A starter's is empty.
type Stage struct {
	configs.Stage
	Solver backends.Backend // the open Backend
	Evolve configs.Evolve
	// Seconds is the run's limit.
	Seconds float64
}

// firstTurn returns the seconds that a search must save up for its first turn on f.
// On a large formula, one that copies the whole thus waits until the others stall.
func (e Entry) firstTurn(f *wcnf.Formula, cost uint64) float64 {
	pass := float64(search.Size(f))
	if e.Whole {
		pass = search.WholePrice(f, cost)
	}
	return e.Setup * pass / search.TicksPerSecond
}
