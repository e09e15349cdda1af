package session

import (
	"cmp"
	"math"
	"slices"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/engine/bandit"
)

const (
	// Each starter waits for those before it to have at least this many passes over the formula.
	starterPasses = 20
	// Once a starter has had this many seconds, the last one counts this many times as much.
	quickStart, lastStarterShare = 0.25, 8
)

// schedule is how far a worker has come in the pipeline. The next run goes on from there.
type schedule struct {
	stage     int
	scheduler *bandit.Bandit // nil between stages
	bounding  float64        // the seconds of the turns that raised the bound
}

func (w *worker) runPipeline() {
	if w.over() || !w.prepared.Load() {
		return
	}
	if w.join(); w.env.Helper {
		w.awaitStart()
	}
	if w.runStarters(); w.id == 0 {
		close(w.started)
	}
	for w.stage < len(w.Pipeline.Stages) && w.env.Cost() != noCost && w.runStage(w.partOf(w.Pipeline.Stages[w.stage])) {
		w.stage, w.scheduler = w.stage+1, nil
	}
}

// runStarters lets the starters take turns until there is a solution. Most formulas
// need only the first, and those that need long are best left to the last.
func (w *worker) runStarters() {
	starters := w.Pipeline.Starters
	due, spent := make([]float64, len(starters)), make([]float64, len(starters))
	delay := max(w.env.Params.Scheduler.StarterDelay, w.passes(starterPasses))
	for i := range due {
		due[i] = float64(i) * delay
	}
	for len(due) > 0 && !math.IsInf(slices.Min(due), 1) && !w.over() && w.env.Cost() == noCost {
		i := slices.Index(due, slices.Min(due))
		took, more := w.turn(starters[i], configs.Stage{})
		if spent[i] += took; spent[i] > max(quickStart, 2*delay) && i < len(starters)-1 {
			took *= lastStarterShare
		}
		if due[i] += took; !more {
			due[i] = math.Inf(1)
		}
	}
}

// runStage shares time among the stage's searches by their recent gains, and reports whether the stage ended.
func (w *worker) runStage(stage configs.Stage) (ended bool) {
	if w.scheduler == nil {
		w.enter(stage)
	}
	begun, improved, cost := w.clock(), w.clock(), w.env.Cost()
	for !w.over() {
		i, ok := w.scheduler.Pick()
		if !ok || w.expired(begun, stage.Share*w.limit()) || w.expired(improved, stage.Stall) {
			return true
		}
		gain, bound := w.env.Gain, w.env.Bound
		took, more := w.turn(stage.Searches[i], stage)
		reward := max(float64(w.env.Gain-gain), w.headwayReward(stage.Searches[i], took))
		if w.scheduler.Record(i, reward+w.boundReward(w.env.Bound-bound, took), took); !more {
			w.scheduler.Retire(i)
		}
		if w.env.Cost() < cost {
			improved, cost = w.clock(), w.env.Cost()
		}
	}
	return false
}

// enter frees the searches that the stage does not take over, and sets up its scheduler.
func (w *worker) enter(stage configs.Stage) {
	for name := range w.searches {
		if !w.disabled(name) && (w.catalog[name].Local || !slices.Contains(stage.Searches, name)) {
			delete(w.searches, name)
		}
	}
	w.scheduler = &bandit.Bandit{MaxExploitation: w.env.Params.Scheduler.Exploitation}
	for _, name := range stage.Searches {
		entry := w.catalog[name]
		w.scheduler.Add(cmp.Or(w.env.Params.Priors[name], entry.Prior), entry.firstTurn(w.env.Formula, w.env.Cost()))
	}
}
