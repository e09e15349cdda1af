package session

import (
	"cmp"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/internal/search"
)

// turnsPerRun makes a turn a small part of the time so far.
const turnsPerRun = 200

// worker runs the pipeline on one core.
type worker struct {
	*Session
	schedule
	id       int
	env      *search.Env
	current  string                   // the search whose turn it is
	searches map[string]search.Search // nil for one that is disabled or does not suit
	speeds   map[string]float64       // in ticks a second
	backends map[string]backends.Backend
	member   *Member // nil unless other processes take part
}

func newWorker(s *Session, id int) *worker {
	return &worker{Session: s, id: id, searches: map[string]search.Search{}, speeds: map[string]float64{}, backends: map[string]backends.Backend{}}
}

// join readies the worker's environment for the current run.
func (w *worker) join() {
	if w.env == nil {
		w.env = w.root.Fork(w.Seed, uint64(w.id))
		w.env.OnGain = func(v incumbent.Verdict) { w.credit(w.current, w.inputCost(v.Before), w.inputCost(v.After)) }
		w.env.OnBound = func(bound uint64) { w.raiseBound(bound, w.current) }
		w.member.start()
		w.env.Helper, w.env.Nest = w.isHelper(), w.nest
	}
	w.env.Context, w.env.Repeatable, w.env.SecondsLeft = w.ctx, w.MaxWork > 0, w.secondsLeft
}

// turn runs a search for a while, and returns the seconds that took. A search that panics is finished.
func (w *worker) turn(name string, stage configs.Stage) (took float64, more bool) {
	began, work := time.Now(), -w.env.Overhead
	ok := w.guard("search "+name+" failed and is disabled", func() {
		if _, created := w.searches[name]; !created && w.catalog[name].Wanted != nil && !w.catalog[name].Wanted(w.env) {
			w.searches[name] = nil
			return
		}
		defer w.makeRoom(name)()
		if s := w.search(name, stage); s != nil {
			var spent int64
			running := time.Now()
			spent, more = s.Run(w.budget(name))
			if seconds := w.seconds(spent, time.Since(running)); seconds > 0 {
				w.speeds[name] = min(float64(spent)/seconds, 4*search.TicksPerSecond)
			}
			work += spent
		}
	})
	if !ok {
		w.disable(name)
	}
	work += w.env.Overhead
	w.account(name, work, time.Since(began))
	took = w.seconds(work, time.Since(began))
	w.update(func() { w.observer.TurnEnded(name, w.searches[name]) })
	w.recombine()
	return took, more
}

// search returns the named search, or a starter that runs the named backend. It creates it if need be.
func (w *worker) search(name string, stage configs.Stage) search.Search {
	w.current = name
	if _, created := w.searches[name]; !created {
		if stage.Searches == nil && w.startsByBackend(name) {
			w.searches[name] = &backendStarter{w.env, name, w.backends[name], taskFor(w.Pipeline.Backends[name], w.env.Formula), time.Second}
		} else {
			w.searches[name] = w.catalog[name].Create(w.env, Stage{stage, w.backends[stage.Backend], w.Pipeline.Evolve, w.limit()})
		}
	}
	return w.searches[name]
}

// budget returns the ticks for a search's next turn.
func (w *worker) budget(name string) int64 {
	p := &w.env.Params.Scheduler
	ticks := min(max(w.clock()/turnsPerRun, p.MinTurn), p.MaxTurn) * cmp.Or(w.speeds[name], search.TicksPerSecond)
	return 1 + int64(max(ticks, w.catalog[name].LeastTurn*float64(search.Size(w.env.Formula))))
}

// passes returns the seconds that so many passes over the formula are reckoned to take.
func (w *worker) passes(n float64) float64 {
	return n * float64(search.Size(w.env.Formula)) / search.TicksPerSecond
}
