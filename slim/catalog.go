package slim

import (
	"math"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/eject"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/start"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/wcnf"
)

// largeFormula is the number of literals from which memory and the cache start to matter.
const largeFormula = 800_000

// manyFalsified is about the most soft clauses that SAT search can work through in a minute.
const manyFalsified = 5000

func (r *run) isLarge() bool { return r.formula.NumLits() > largeFormula }

// entry is a search that pipelines can name.
type entry struct {
	// hope is its claim on the time while nothing gains.
	hope float64
	// setup is the cost of its first turn, and leastTurn that of the shortest
	// turn worth taking, both in passes over the formula.
	setup, leastTurn float64
	appetite         appetite
	// whole says that it loads the whole formula into a SAT solver,
	// and shares that this is worker.shared, whose users stand and fall together.
	whole, shares bool
	// local says that it solves neighbourhoods, which each stage configures anew.
	local bool
	// create returns nil if the search does not suit the formula.
	create func(*worker, configs.Stage) search.Search
}

var catalog = map[string]entry{
	"slim":       {hope: 2.5, appetite: regionAppetite, local: true, create: newSLIM},
	"windows":    {hope: 0.5, appetite: regionAppetite, local: true, create: newWindows},
	"hubs":       {hope: 2, setup: 10, appetite: wholeAppetite, whole: true, create: newHubs},
	"components": {hope: 3, setup: 2, appetite: regionAppetite, create: newComponents},
	// Its hope is high since it ends itself on most formulas, and its price makes it wait for the others.
	"restart": {hope: 10, setup: 5000, appetite: wholeAppetite, create: newRestarts},

	"spb":     flipping(1, (*worker).sharedWalker),
	"descend": flipping(1, newWalkDescent),
	"satlike": flipping(0.3, func(w *worker) search.Search { return walk.NewSATLike(w.formula, &w.judge, w.rng) }),
	"anneal":  flipping(1, newAnneal),
	"eject":   flipping(2.5, newEject), // it ends itself where it does not pay

	"cdcl": solving(0.3, appetite{perLit: 16, perVar: 100}, newGreedy),
	"sat":  solving(0.3, appetite{perLit: 20, perVar: 100}, newSAT),
	"bmo":  solving(0.5, wholeAppetite, newBMODescent),
	"core": {hope: 0.8, setup: 12, appetite: appetite{perLit: 22, perSoft: 280, perVar: 150}, whole: true, create: newCoreGuided},

	"polosat":    sharing(0.7, func(w *worker) search.Search { return optimize.NewPolosat(w.shared()) }),
	"beaver":     sharing(0.5, func(w *worker) search.Search { return optimize.NewBeaver(w.shared()) }),
	"resolution": sharing(0.2, func(w *worker) search.Search { return optimize.NewResolution(w.shared()) }),
	"linear":     sharing(0.2, func(w *worker) search.Search { return optimize.NewLinear(&w.shared().Relaxation, &w.judge) }),
}

// firstTurn returns the seconds that a search must save up for its first turn on f.
// A SAT solver on a large formula is slow and doubles the memory, so it is
// priced far above its true cost, to wait until the other searches stall.
// It waits longer the more clauses the solution falsifies, since each takes a core or a call.
func (e entry) firstTurn(f *wcnf.Formula, cost uint64) float64 {
	size := float64(f.NumLits())
	if e.whole {
		size += float64(f.NumSoft())
		if size > largeFormula {
			falsified := float64(cost) / float64(f.SoftWeight()+1) * float64(f.NumSoft())
			size *= math.Pow(size/largeFormula, 3) * max(1, falsified/manyFalsified)
		}
	}
	return e.setup * size / search.TicksPerSecond
}

// flipping is a local search. Its turns must pay for the judge to absorb a distant assignment.
func flipping(hope float64, create func(*worker) search.Search) entry {
	return entry{hope: hope, setup: 5, leastTurn: 2, appetite: walkAppetite, create: inAnyStage(create)}
}

// solving is a search that loads the whole formula into a SAT solver.
func solving(hope float64, a appetite, create func(*worker) search.Search) entry {
	return entry{hope: hope, setup: 20, appetite: a, whole: true, create: inAnyStage(create)}
}

// sharing is a search on worker.shared.
func sharing(hope float64, create func(*worker) search.Search) entry {
	e := solving(hope, wholeAppetite, create)
	e.shares = true
	return e
}

func inAnyStage(create func(*worker) search.Search) func(*worker, configs.Stage) search.Search {
	return func(w *worker, _ configs.Stage) search.Search { return create(w) }
}

// newGreedy tries its luck only on a large formula, since the solver's start is better.
func newGreedy(w *worker) search.Search {
	if w.isLarge() {
		if lucky := start.NewLucky(w.formula, &w.judge); lucky != nil {
			return lucky
		}
	}
	return start.NewGreedy(w.formula, &w.judge, w.rng)
}

func newSAT(w *worker) search.Search { return start.NewSAT(w.ctx, w.formula, &w.judge, w.rng) }

func newAnneal(w *worker) search.Search {
	if w.formula.NumHard() > 0 {
		return nil
	}
	return walk.NewAnneal(w.formula, &w.judge, w.rng)
}

// newEject leaves out a large formula, on which a useful cycle would outlast most runs.
func newEject(w *worker) search.Search {
	if w.formula.NumHard() == 0 || w.isLarge() {
		return nil
	}
	return eject.NewAnneal(w.formula, &w.judge, w.rng)
}

// newCoreGuided shares a solver only to save memory, since its counters slow the others down.
func newCoreGuided(w *worker, _ configs.Stage) search.Search {
	if w.isLarge() {
		return optimize.NewCoreGuided(&w.shared().Relaxation, &w.judge)
	}
	own := new(optimize.Relaxation)
	own.Load(sat.New(), w.formula)
	return optimize.NewCoreGuided(own, &w.judge)
}

// shares reports whether a search runs on the shared solver.
func (w *worker) shares(name string) bool {
	return catalog[name].shares || name == "core" && w.isLarge()
}

// shared returns the SAT solver that holds the whole formula.
func (w *worker) shared() *optimize.Whole {
	if w.whole == nil {
		w.whole = w.newWhole()
	}
	return w.whole
}

func (w *worker) newWhole() *optimize.Whole {
	whole := optimize.NewWhole(w.formula, &w.judge, w.rng)
	w.judge.work += whole.Ticks()
	return whole
}
