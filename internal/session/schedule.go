package session

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/engine/bandit"
)

const (
	// Each starter waits for those before it to have at least this many passes over the formula.
	starterPasses = 20
	// Once a starter has had this many seconds, the last one counts this many times as much.
	quickStart, lastStarterShare = 0.25, 8
	// The same without soft clauses, where the others cannot make up for their time by a cheaper start.
	quickDecision, lastDeciderShare = 0.1, 128
)

// schedule is how far a worker has come in the pipeline. The next run goes on from there.
type schedule struct {
	starters        []starter // those that have not ended
	staged          bool      // it is through the starters
	stage           int
	scheduler       *bandit.Bandit // nil between stages
	begun, improved float64        // the clock as the stage began, and last gained
	retirees        []retiree      // of this stage
	focus           focus          // precedes the stage's first turn after a change
	bounding        float64        // the seconds of the turns that raised the bound
}

type starter struct {
	name       string
	due, spent float64 // in seconds
}

func (w *worker) runPipeline() {
	if w.over() || !w.prepared.Load() {
		return
	}
	if w.join(); !w.staged {
		w.runStarters()
	}
	for w.stage < len(w.Pipeline.Stages) && w.staged && w.runStage(w.partOf(w.Pipeline.Stages[w.stage])) {
		w.stage, w.scheduler = w.stage+1, nil
	}
}

// runStarters lets the starters take turns until there is a solution. Most formulas need only the first.
// Clauses that need long are best left to the last that has not ended; with sums, any may be the one.
func (w *worker) runStarters() {
	delay := max(w.env.Params.Scheduler.StarterDelay, w.passes(starterPasses))
	quick, share := quickStart, float64(lastStarterShare)
	if w.env.Formula.NumSoft() == 0 {
		quick, share = quickDecision, lastDeciderShare
	}
	if w.starters == nil {
		for _, name := range w.Pipeline.Starters {
			if w.startsByBackend(name) || w.catalog[name].runsAmong(w.Pipeline.Starters) {
				w.starters = append(w.starters, starter{name: name, due: float64(len(w.starters)) * delay})
			}
		}
		if w.env.Helper {
			w.awaitStart()
		}
	}
	for len(w.starters) > 0 && !w.over() && w.env.Cost() == noCost {
		i := slices.Index(w.starters, slices.MinFunc(w.starters, func(a, b starter) int { return cmp.Compare(a.due, b.due) }))
		s := &w.starters[i]
		took, more := w.turn(s.name, configs.Stage{})
		if s.spent += took; s.spent > max(quick, 2*delay) && i < len(w.starters)-1 && w.env.Formula.NumSums() == 0 {
			took *= share
		}
		if s.due += took / w.priority(s.name); !more {
			w.starters = slices.Delete(w.starters, i, i+1)
			for later := i; later < len(w.starters); later++ {
				w.starters[later].due -= delay
			}
		}
	}
	if w.staged = w.env.Cost() != noCost; w.staged && w.id == 0 {
		close(w.started)
	}
}

// runStage shares time among the stage's searches by their recent gains, and reports whether the stage ended.
func (w *worker) runStage(stage configs.Stage) (ended bool) {
	if w.scheduler == nil {
		w.enter(stage)
	}
	cost := w.env.Cost()
	w.runFocus(stage)
	for !w.over() {
		if w.changeRole() {
			stage = w.partOf(w.Pipeline.Stages[w.stage])
			w.enter(stage)
		}
		i, ok := w.scheduler.Pick()
		if !ok || w.expired(w.begun, stage.Share*w.limit()) || w.expired(w.improved, stage.Stall) {
			return true
		}
		gain, bound := w.env.Gain, w.env.Bound
		took, more := w.turn(stage.Searches[i], stage)
		w.scheduler.SetPriority(i, w.priority(stage.Searches[i]))
		reward := max(float64(w.env.Gain-gain), w.headwayReward(stage.Searches[i], took))
		if w.scheduler.Record(i, reward+w.boundReward(w.env.Bound-bound, took), took); !more {
			w.retire(i, stage.Searches[i])
		}
		if w.env.Cost() < cost {
			w.recall()
			w.improved, cost = w.clock(), w.env.Cost()
		}
		w.steerProvers(stage.Searches, i, took)
	}
	return false
}

// enter frees the searches that the stage does not take over, and sets up its scheduler.
func (w *worker) enter(stage configs.Stage) {
	for name := range w.searches {
		entry := w.catalog[name]
		if !w.disabled(name) && (entry.Local || !entry.Lasting && !slices.Contains(stage.Searches, name)) || w.startsByBackend(name) {
			delete(w.searches, name)
		}
	}
	w.begun, w.improved, w.retirees = w.clock(), w.clock(), nil
	w.scheduler = &bandit.Bandit{MaxExploitation: w.env.Params.Scheduler.Exploitation}
	for i, name := range stage.Searches {
		w.scheduler.Add(w.claim(name))
		w.scheduler.SetPriority(i, w.priority(name))
	}
}

// claim returns a search's prior, and the price of its first turn.
func (w *worker) claim(name string) (prior, seconds float64) {
	return cmp.Or(w.env.Params.Priors[name], w.catalog[name].Prior), w.catalog[name].firstTurn(w.env.Formula, w.env.Cost())
}

func (w *worker) priority(name string) float64 {
	if priority := w.catalog[name].Priority; priority != nil {
		return priority(w.env)
	}
	return 1
}
