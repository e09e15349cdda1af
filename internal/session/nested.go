package session

import (
	"context"
	"time"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// nested is a session on a sub-problem, which runs within the turns of another session's worker.
// It implements search.Pipeline.
type nested struct {
	*worker
	outer *worker
	age   time.Duration // its clock stands still between turns
}

// nest returns a session that runs the worker's pipeline on f, with the same open backends but without some searches.
func (w *worker) nest(f *wcnf.Formula, without ...string) search.Pipeline {
	config := w.Config
	config.Seed, config.Threads, config.Initial = w.env.Rand.Uint64(), 1, nil
	config.Catalog = func(f *wcnf.Formula) Catalog {
		c := w.Catalog(f)
		for _, name := range without {
			c[name] = Entry{}
		}
		return c
	}
	n := &nested{worker: New(f, config).workers[0], outer: w}
	n.backends = w.backends
	n.begin(w.ctx, Limits{}, relay{w})
	return n
}

// Run implements search.Search.
func (n *nested) Run(budget int64) (spent int64, more bool) {
	before := n.work.Load()
	n.stop()
	n.ctx, n.stop = context.WithCancel(n.outer.ctx)
	n.start, n.MaxWork, n.pause = time.Now().Add(-n.age), n.outer.MaxWork, before+budget
	if n.reduction == nil {
		n.prepare()
	}
	n.Session.resume()
	n.update(func() {})
	n.runPipeline()
	n.age = time.Since(n.start)
	return n.work.Load() - before, n.bound < n.cost && (n.work.Load() >= n.pause || n.outer.over())
}

func (n *nested) Offer(a wcnf.Assignment) {
	if _, ok := n.offerStart(a, "initial"); ok && n.prepared.Load() {
		n.root.Absorb(n.reduction.Project(a))
		n.credit("initial", noCost, n.inputCost(n.root.Cost()))
	}
}

func (n *nested) Status() (cost, bound uint64) { return n.cost, n.soundBound() }

// relay passes a nested session's warnings on. Its turns and gains count as those of the outer search.
type relay struct{ outer *worker }

func (relay) Spent(string, int64, time.Duration) {}
func (relay) Gained(string, uint64)              {}
func (relay) Improved(string, uint64, uint64)    {}
func (relay) Bounded(string, uint64, uint64)     {}
func (relay) TurnEnded(string, search.Search)    {}
func (r relay) Warn(message string)              { r.outer.warn(message) }
