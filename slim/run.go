package slim

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/internal/engine/repair"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

const noCost = incumbent.NoCost

// run is what the workers of one call to Solve share. They search the reduced
// formula; everything that reaches the caller is in terms of the input.
type run struct {
	ctx   context.Context
	stop  context.CancelFunc
	opts  Options
	input *wcnf.Formula
	start time.Time
	work  atomic.Int64

	headStart atomic.Pointer[headStart] // from Options.Initial or the boosted solver

	// These are set before prepared is.
	reduction *simplify.Reduction
	formula   *wcnf.Formula
	incumbent *incumbent.Incumbent
	prepared  atomic.Bool

	sweep   neighborhood.Sweep
	started chan struct{} // closed once the first worker is through its starters

	mu          sync.Mutex // guards the rest, and the callbacks
	cost, bound uint64     // as last announced
	unsound     bool       // a bound was above a solution's cost, so none can be trusted
	lastSearch  string
	stats       []SearchStats
	concluded   bool
}

func newRun(ctx context.Context, f *wcnf.Formula, opts Options) *run {
	r := &run{opts: opts, input: f, start: time.Now(), cost: noCost, started: make(chan struct{})}
	r.ctx, r.stop = context.WithCancel(ctx)
	return r
}

// prepare reduces the input, and settles it if nothing is left.
func (r *run) prepare() {
	const name = "preprocess"
	began := time.Now()
	if r.opts.Pipeline.Preprocess && r.hasRoomToPreprocess() {
		r.guard("preprocessing failed; carrying on without it", func() {
			r.reduction = preprocess(r.ctx, r.input, simplify.Options{Budget: simplify.DefaultBudget})
		})
	}
	if r.reduction == nil {
		r.reduction = simplify.Normalize(r.input)
	}
	r.account(name, r.reduction.Work, time.Since(began))
	if r.reduction.Unsatisfiable {
		r.raiseBound(noCost, name)
		return
	}
	r.formula = r.reduction.Formula
	r.incumbent = incumbent.New(r.formula)
	r.prepared.Store(true)
	r.raiseBound(0, name)
	if r.formula.NumClauses() == 0 {
		r.report(r.incumbent.Offer(nil), name)
	}
}

// Tests replace these by steps that fail.
var preprocess, repairNearest = simplify.Preprocess, repair.Nearest

// guard turns a panic of step into a warning, and reports whether there was none.
func (r *run) guard(warning string, step func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			r.warn(fmt.Sprintf("%s: %v", warning, cause))
		}
	}()
	step()
	return true
}

// over reports whether the workers should stop.
func (r *run) over() bool {
	return r.ctx.Err() != nil || r.opts.MaxWork > 0 && r.work.Load() >= r.opts.MaxWork
}

// inputCost converts a cost of the reduced formula.
func (r *run) inputCost(cost uint64) uint64 {
	if cost == noCost {
		return noCost
	}
	return cost + r.reduction.Offset
}

// best returns the incumbent as a solution of the input, or nil.
func (r *run) best() (wcnf.Assignment, uint64) {
	if start := r.headStart.Load(); start != nil && (!r.prepared.Load() || r.inputCost(r.incumbent.Cost()) > start.cost) {
		return slices.Clone(start.model), start.cost
	}
	if !r.prepared.Load() || r.incumbent.Cost() == noCost {
		return nil, noCost
	}
	a := make(wcnf.Assignment, r.formula.NumVars())
	cost := r.incumbent.CopyTo(a)
	return r.reduction.Lift(a), r.inputCost(cost)
}

// update changes the shared state, unless the caller already has its result.
func (r *run) update(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.concluded {
		return
	}
	change()
	if r.checkBound(); r.bound >= r.cost || r.cost != noCost && r.opts.Target != nil && r.cost <= *r.opts.Target {
		r.stop()
	}
}

// checkBound discards a bound that a solution has disproved, so that the search goes on.
func (r *run) checkBound() {
	if r.bound <= r.cost {
		return
	}
	claim := fmt.Sprintf("a lower bound of %d", r.bound)
	if r.bound == noCost {
		claim = "that there is no solution"
	}
	if !r.unsound && r.opts.OnWarning != nil {
		r.opts.OnWarning(fmt.Sprintf("a search claimed %s, but a solution costs %d; this is a bug in slimsat or in a trusted backend, so no optimum is claimed", claim, r.cost))
	}
	r.bound, r.unsound = 0, true
}

// soundBound returns the bound that the caller may rely on.
func (r *run) soundBound() uint64 {
	if r.unsound || r.bound > r.cost {
		return 0
	}
	return r.bound
}

// report credits a search with the verdict on its offer.
func (r *run) report(v incumbent.Verdict, search string) {
	if v.After == v.Before {
		return
	}
	r.update(func() {
		stats := r.statsOf(search)
		if stats.Improvements++; v.Before != noCost {
			stats.Gain += v.Before - v.After
		}
		r.announce(r.inputCost(v.After), search)
	})
}

func (r *run) announce(cost uint64, search string) {
	if cost < r.cost {
		r.cost, r.lastSearch = cost, search
		r.notify(r.opts.OnImprove, search)
	}
}

// raiseBound takes a lower bound on the reduced formula's cost.
func (r *run) raiseBound(bound uint64, search string) {
	r.update(func() {
		if bound = r.inputCost(bound); bound > r.bound {
			if r.bound = bound; bound != noCost && r.soundBound() > 0 {
				r.notify(r.opts.OnBound, search)
			}
		}
	})
}

func (r *run) notify(callback func(Progress), search string) {
	if callback != nil {
		callback(Progress{
			Cost: r.cost, LowerBound: r.soundBound(), Search: search,
			Elapsed: time.Since(r.start), Work: r.work.Load(), run: r,
		})
	}
}

func (r *run) warn(message string) {
	if r.opts.OnWarning != nil {
		r.update(func() { r.opts.OnWarning(message) })
	}
}

// account adds a turn of a search to the totals.
func (r *run) account(search string, work int64, took time.Duration) {
	r.work.Add(work)
	r.update(func() {
		stats := r.statsOf(search)
		stats.Work += work
		stats.Time += took
	})
}

func (r *run) statsOf(search string) *SearchStats {
	i := slices.IndexFunc(r.stats, func(s SearchStats) bool { return s.Name == search })
	if i < 0 {
		i, r.stats = len(r.stats), append(r.stats, SearchStats{Name: search})
	}
	return &r.stats[i]
}
