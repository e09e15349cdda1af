package slim

import (
	"math"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/walk"
)

// A descent goes on while the cost falls by descentGain within its patience.
const (
	descentGain = 0.02
	// In ticks: for each clause under local search, and in all under BMO. Windows gain
	// in one place at a time, so theirs must last for a few sweeps.
	walkPatience, windowPatience, bmoPatience = 45, 600, 60_000_000
	// Clause weights can take long to build up, so local search gets this many
	// times its patience until the cost has fallen by warmGain.
	warmUp, warmGain = 3, 0.1
	// A descent that pays gains a little on almost every turn, even while it warms up. So local
	// search ends after this many ticks for each clause without any gain, if that is at least minIdle.
	maxIdle, minIdle = 25, 60_000_000
)

// descent leaves a search alone for as long as it makes headway. SLIM is slow to repair
// a bad start, while these searches need an unbroken run before they pay.
type descent struct {
	search.Search
	judge            *judge
	goal             float64
	warm             float64 // above this cost, it is still warming up
	patience, waited int64
	lowest           uint64
	maxIdle, idle    int64 // ticks since it fell; no limit if 0
}

// Run implements search.Search.
func (d *descent) Run(budget int64) (spent int64, more bool) {
	spent, more = d.Search.Run(budget)
	if d.idle += spent; d.cost() != d.lowest {
		d.lowest, d.idle = d.cost(), 0
	}
	more = more && (d.maxIdle == 0 || d.idle < d.maxIdle)
	cost := float64(d.lowest)
	if d.goal == 0 || cost <= d.goal {
		d.goal, d.waited = cost*(1-descentGain), 0
		return spent, more
	}
	if cost > d.warm {
		d.waited += spent / warmUp
	} else {
		d.waited += spent
	}
	return spent, more && d.waited < d.patience
}

// cost returns how far the search itself has come, if it can tell.
// The incumbent also falls by the work of other threads.
func (d *descent) cost() uint64 {
	if s, ok := d.Search.(trailing); ok {
		if lowest, _ := s.Headway(); lowest != noCost {
			return lowest
		}
	}
	return d.judge.Cost()
}

// newWalkDescent works through a large formula in windows where they are roomy, since a flip
// in the cache is several times as fast.
func newWalkDescent(w *worker) search.Search {
	clauses := int64(w.formula.NumClauses())
	idle := max(maxIdle*clauses, minIdle)
	switch {
	case !w.isLarge():
	case w.windowsAreRoomy():
		return &descent{Search: newWindows(w, configs.Stage{}), judge: &w.judge, warm: math.Inf(1), patience: windowPatience * clauses, maxIdle: idle}
	case w.formula.NumHard() == 0:
		return nil // decimation's start is good enough for the other searches
	}
	return &descent{
		Search: w.sharedWalker(), judge: &w.judge,
		warm: float64(w.judge.Cost()) * (1 - warmGain), patience: walkPatience * clauses, maxIdle: idle,
	}
}

func newBMODescent(w *worker) search.Search {
	if w.formula.NumHard() == 0 || w.isLarge() || !optimize.HasLevels(w.formula) {
		return nil
	}
	return &descent{Search: optimize.NewBMO(w.newWhole()), judge: &w.judge, warm: math.Inf(1), patience: bmoPatience}
}

// sharedWalker returns the one SPB search, which keeps its weights from stage to stage.
func (w *worker) sharedWalker() search.Search {
	if w.walker == nil {
		w.walker = walk.NewSPB(w.formula, &w.judge, w.rng)
	}
	return w.walker
}
