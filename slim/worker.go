package slim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/engine/bandit"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// A turn is a small part of the time so far, within these limits in seconds.
	turnsPerRun      = 200
	minTurn, maxTurn = 0.005, 0.1

	// searchSurge is low, since a search whose gains are rare but large must get its chance.
	searchSurge = 3

	// Each starter waits for those before it to have this many seconds, or passes over the formula.
	starterDelay, starterPasses = 0.05, 20
	// Once a starter has had this many seconds, the last one counts this many times as much.
	quickStart, lastStarterShare = 0.25, 8
)

// worker runs the pipeline on one core.
type worker struct {
	*run
	id       int
	judge    judge
	rng      *rand.Rand
	searches map[string]search.Search
	speeds   map[string]float64 // in ticks a second
	backends map[string]backends.Backend
	whole    *optimize.Whole
	bounding float64 // the seconds of the turns that raised the bound
	walker   search.Search
	space    workspace
}

func newWorker(r *run, id int) *worker {
	return &worker{
		run: r, id: id, judge: judge{run: r}, rng: rand.New(rand.NewPCG(r.opts.Seed, uint64(id))),
		searches: map[string]search.Search{}, speeds: map[string]float64{}, backends: map[string]backends.Backend{},
	}
}

// nest returns a worker on another formula, with an incumbent of its own. The caller stops it.
func (w *worker) nest(ctx context.Context, f *wcnf.Formula) *worker {
	r := newRun(ctx, f, Options{Pipeline: new(configs.Pipeline), Seed: w.rng.Uint64(), MaxWork: w.opts.MaxWork})
	r.prepare()
	return newWorker(r, 0)
}

func (w *worker) runPipeline() {
	if w.over() {
		return
	}
	if w.isHelper() {
		w.awaitStart()
	}
	if w.runStarters(); w.id == 0 {
		close(w.started)
	}
	for _, stage := range w.opts.Pipeline.Stages {
		if w.judge.Cost() != noCost {
			w.runStage(w.partOf(stage))
		}
	}
}

// runStarters lets the starters take turns until there is a solution. Most formulas
// need only the first, and those that need long are best left to the last.
func (w *worker) runStarters() {
	starters := w.opts.Pipeline.Starters
	due := make([]float64, len(starters))
	spent := make([]float64, len(starters))
	delay := max(starterDelay, w.passes(starterPasses))
	for i := range due {
		due[i] = float64(i) * delay
	}
	for len(due) > 0 && !math.IsInf(slices.Min(due), 1) && !w.over() && w.judge.Cost() == noCost {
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

// runStage shares time among the stage's searches by their recent gains.
func (w *worker) runStage(stage configs.Stage) {
	for name := range w.searches {
		if !w.disabled(name) && (catalog[name].local || !slices.Contains(stage.Searches, name)) {
			delete(w.searches, name)
		}
	}
	scheduler := bandit.Bandit{MaxSurge: searchSurge}
	for _, name := range stage.Searches {
		scheduler.Add(catalog[name].hope, catalog[name].firstTurn(w.formula, w.judge.Cost()))
	}
	begun, improved, cost := w.clock(), w.clock(), w.judge.Cost()
	for !w.over() && !w.expired(begun, stage.Share*w.limit()) && !w.expired(improved, stage.Stall) {
		i, ok := scheduler.Pick()
		if !ok {
			return
		}
		gain, bound := w.judge.gain, w.judge.bound
		took, more := w.turn(stage.Searches[i], stage)
		worth := max(float64(w.judge.gain-gain), w.worthOfHeadway(stage.Searches[i], took))
		scheduler.Record(i, worth+w.worthOfBound(w.judge.bound-bound, took), took)
		if !more {
			scheduler.Retire(i)
		}
		if w.judge.Cost() < cost {
			improved, cost = w.clock(), w.judge.Cost()
		}
	}
}

// turn runs a search for a while, creating it if need be, and returns the seconds
// that took. A search that panics is finished.
func (w *worker) turn(name string, stage configs.Stage) (took float64, more bool) {
	began, checking := time.Now(), w.judge.work
	var work int64
	defer func() {
		if cause := recover(); cause != nil {
			w.warn(fmt.Sprintf("search %s failed and is disabled: %v", name, cause))
			if w.disable(name); w.space.region != nil {
				w.space.renew(w.run) // it may have been left in use
			}
		}
		work += w.judge.work - checking
		took = w.seconds(work, time.Since(began))
		w.account(name, work, time.Since(began))
		w.announceTurn(name)
	}()
	defer w.makeRoom(name)()
	w.judge.search = name
	s, created := w.searches[name]
	if !created {
		s = w.create(name, stage)
		w.searches[name] = s
	}
	if s == nil {
		return 0, false
	}
	running := time.Now()
	work, more = s.Run(w.budget(name))
	if seconds := w.seconds(work, time.Since(running)); seconds > 0 {
		w.speeds[name] = min(float64(work)/seconds, 4*search.TicksPerSecond)
	}
	return 0, more
}

// budget returns the ticks for a search's next turn.
func (w *worker) budget(name string) int64 {
	length := min(max(w.clock()/turnsPerRun, minTurn), maxTurn)
	ticks := length * cmp.Or(w.speeds[name], search.TicksPerSecond)
	return 1 + int64(max(ticks, catalog[name].leastTurn*float64(w.formula.NumLits())))
}

// passes returns the seconds that so many passes over the formula are reckoned to take.
func (w *worker) passes(n float64) float64 {
	return n * float64(w.formula.NumLits()) / search.TicksPerSecond
}
