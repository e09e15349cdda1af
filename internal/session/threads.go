package session

import (
	"slices"
	"time"

	"github.com/slimsat/slimsat/configs"
)

// startPasses is how long helpers leave the first solution to the first worker.
const startPasses = 100

// isHelper reports whether the worker only solves neighbourhoods. On a large formula those
// gains add up across workers, while a second copy of any other search repeats the first.
func (w *worker) isHelper() bool {
	return (w.id > 0 || w.member.follows()) && w.env.IsLarge() && w.hasLocalSearch()
}

func (w *worker) hasLocalSearch() bool {
	return slices.ContainsFunc(w.Pipeline.Stages, func(stage configs.Stage) bool {
		return slices.ContainsFunc(stage.Searches, func(name string) bool { return w.catalog[name].Local })
	})
}

// changeRole reports whether the worker has become a helper or ceased to be one, as processes come and go.
func (w *worker) changeRole() bool {
	if w.member == nil || w.env.Helper == w.isHelper() {
		return false
	}
	w.env.Helper = !w.env.Helper
	return true
}

// awaitStart holds a helper back for as long as an easy start takes. Loading the formula
// twice would delay the first solution, and add to the memory.
func (w *worker) awaitStart() {
	if w.id == 0 { // each process makes its own start
		return
	}
	select {
	case <-w.started:
	case <-w.ctx.Done():
	case <-time.After(time.Duration(w.passes(startPasses) * float64(time.Second))):
	}
}

// partOf returns the worker's part of a stage, which may have no search left.
func (w *worker) partOf(stage configs.Stage) configs.Stage {
	stage.Searches = slices.DeleteFunc(slices.Clone(stage.Searches), func(name string) bool {
		entry := w.catalog[name]
		return !entry.runsAmong(stage.Searches) || w.env.Helper && !w.helpsWith(entry)
	})
	return stage
}

// helpsWith reports whether a helper runs the search. Another process's helper has no part in
// the first one's incumbent or findings, so it takes up a search with a priority only if that is raised.
func (w *worker) helpsWith(entry Entry) bool {
	if w.member.follows() && entry.Priority != nil && entry.Priority(w.env) <= 1 {
		return entry.Local
	}
	return entry.Local || entry.Parallel
}
