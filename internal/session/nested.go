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
	outer  *worker
	age    time.Duration           // its clock stands still between turns
	origin func(wcnf.Var) wcnf.Var // as in search.Env.Nest
	area   *[]wcnf.Var             // the outer sector that it keeps to
}

// nest returns a session that runs the worker's pipeline on f, with the same open backends but without some searches.
func (w *worker) nest(f *wcnf.Formula, origin func(wcnf.Var) wcnf.Var, without ...string) search.Pipeline {
	config := w.Config
	config.Seed, config.Threads, config.Initial = w.env.Rand.Uint64(), 1, nil
	config.Catalog = func(f *wcnf.Formula) Catalog {
		c := w.Catalog(f)
		for _, name := range without {
			c[name] = Entry{}
		}
		return c
	}
	n := &nested{worker: New(f, config).workers[0], outer: w, origin: origin}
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
	n.followSector()
	n.update(func() {})
	n.runPipeline()
	n.age = time.Since(n.start)
	return n.work.Load() - before, n.bound < n.cost && (n.work.Load() >= n.pause || n.outer.over())
}

// followSector keeps the last stage to the neighbourhoods of the process's sector, so that the processes' gains add up.
func (n *nested) followSector() {
	m := n.outer.member
	if m == nil || n.env == nil || n.stage != len(n.Pipeline.Stages)-1 || n.area == m.area.Load() {
		return
	}
	n.area = m.area.Load()
	inside := make([]bool, n.outer.input.NumVars())
	for _, v := range *n.area {
		if u := n.outer.reduction.Origin(v); int(u) < len(inside) {
			inside[u] = true
		}
	}
	var area []wcnf.Var
	for v := range wcnf.Var(n.env.Formula.NumVars()) {
		if u := n.origin(n.reduction.Origin(v)); int(u) < len(inside) && inside[u] {
			area = append(area, v)
		}
	}
	if len(area) < n.env.Params.Windows.Size || !n.hasLocalSearch() {
		area = nil
	}
	if m.teamwork.Confine(n.env, area); n.env.Helper != (area != nil) {
		n.env.Helper, n.scheduler = area != nil, nil
	}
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
