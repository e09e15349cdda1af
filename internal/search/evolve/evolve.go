// Package evolve holds the evolutionary searches, and the local searches that their
// papers compare them with. docs/algorithms.md gives their sources and departures.
//
// Individuals are packed bit vectors. They keep no clause state: to evaluate one,
// a search moves its one walk.Engine there.
package evolve

import (
	"iter"
	"maps"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/wcnf"
)

// Setup is what a search is made from.
type Setup struct {
	*search.Env
	Keys configs.Evolve
	// Seconds is the run's time limit, which only "demaxsat" reads.
	Seconds float64
	// Recombiner is needed only by "memetic".
	Recombiner search.Recombiner
}

// An algorithm advances in steps that are short enough to stop between.
type algorithm interface {
	step()
	// adopt takes in the engine's assignment, which is another search's solution.
	adopt()
}

var algorithms = map[string]func(Setup) *Search{
	"demaxsat":     onArena(newDeMaxSAT),
	"gaspi":        onArena(newGASPI),
	"sawea":        onArena(newSAWEA),
	"lsawea":       onArena(newLSAWEA),
	"rfea":         onArena(newRFEA),
	"flipga":       onArena(newFlipGA),
	"asap":         onArena(newASAP),
	"wsat":         onArena(newWSAT),
	"novelty":      onArena(newNovelty),
	"walksat-tabu": onArena(newWalkSATTabu),
	"adaptnovelty": onArena(newAdaptNovelty),
	"preamble":     onArena(newPreambles),
	"memetic":      newMemeticSearch,
}

func onArena[A algorithm](create func(*arena) A) func(Setup) *Search {
	return func(setup Setup) *Search {
		a := newArena(setup, walk.NewEngine(setup.Formula, make(wcnf.Assignment, setup.Formula.NumVars())))
		return &Search{arena: a, algorithm: create(a)}
	}
}

// Search runs one algorithm.
type Search struct {
	arena     *arena
	algorithm algorithm
	charged   int64
}

// Names returns the names of the searches.
func Names() iter.Seq[string] { return maps.Keys(algorithms) }

// New returns the search of one of those names.
func New(name string, setup Setup) *Search { return algorithms[name](setup) }

// Run implements search.Search.
func (s *Search) Run(budget int64) (spent int64, more bool) {
	a := s.arena
	a.limit = a.work() + budget
	if a.judge.Cost() < a.record {
		a.moveToIncumbent()
		s.algorithm.adopt()
	}
	for a.running() {
		s.algorithm.step()
	}
	// Absorb would add partition crossover, which is no part of the papers.
	if best, cost := a.engine.Best(); cost < a.judge.Cost() {
		a.judge.Offer(best)
	}
	a.record = min(a.record, a.bestCost())
	spent, s.charged = a.work()-s.charged, a.work()
	return spent, !a.over()
}

// Flips returns the effort so far in the measure of Gottlieb, Marchiori and Rossi:
// the single flips that were evaluated, whether or not they were kept.
func (s *Search) Flips() int64 { return s.arena.flips }
