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
	return w.id > 0 && w.env.IsLarge() && slices.ContainsFunc(w.Pipeline.Stages, func(stage configs.Stage) bool {
		return slices.ContainsFunc(stage.Searches, func(name string) bool { return w.catalog[name].Local })
	})
}

// awaitStart holds a helper back for as long as an easy start takes. Loading the formula
// twice would delay the first solution, and add to the memory.
func (w *worker) awaitStart() {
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
		return !entry.runsAmong(stage.Searches) || w.env.Helper && !entry.Local && !entry.Parallel
	})
	return stage
}
