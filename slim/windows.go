package slim

import (
	"context"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// A window has this many variables, so that its search runs in the cache.
	// SLIM needs a wider one, since it frees only a part of it at a time.
	walkWindow = 3000
	slimWindow = 12000
	// The budgets for a window, in ticks.
	shortWindow, longWindow = 2_000_000, 12_000_000
	// Windows pay on a formula with this many times the variables.
	windowsPerFormula = 3
	// windowTurns is how often a search reports to the window's incumbent.
	windowTurns = 4
	windowHope  = 1
)

// newWindows returns SLIM for large formulas, with whole searches as its local solvers.
// Each works on a window: a ball of the primal graph, taken as a formula of its own.
func newWindows(w *worker, stage configs.Stage) search.Search {
	windows := newPlans(nil, w.formula, nil)
	add := func(name string, vars int, create func(inner *worker, budget int64) search.Search, budgets ...int64) {
		p := newPlan(name+"-window", neighborhood.NewRule("sweep", w.formula), vars)
		p.backend = window{w, create}
		for _, budget := range budgets {
			if vars*windowsPerFormula <= w.formula.NumVars() {
				windows.add(p, budget, windowHope)
			}
		}
	}
	for tuning, name := range []string{walk.Gentle: "spb", walk.Steep: "steep", walk.NuWLS: "nuwls"} {
		add(name, walkWindow, func(inner *worker, _ int64) search.Search {
			s := walk.NewSPB(inner.formula, &inner.judge, inner.rng)
			s.Tunings = []walk.Tuning{walk.Tuning(tuning)}
			return s
		}, shortWindow, longWindow)
	}
	if w.formula.NumHard() == 0 {
		add("anneal", walkWindow, func(inner *worker, budget int64) search.Search {
			return walk.NewAnneal(inner.formula, &inner.judge, inner.rng).Fit(budget)
		}, shortWindow/2, longWindow/2, 2*longWindow)
	} else if len(stage.Neighborhoods) > 0 {
		var learnt *plans // windows are alike, so what suits one suits the next
		add("slim", slimWindow, func(inner *worker, _ int64) search.Search {
			if learnt == nil {
				learnt = newPlans(stage.Neighborhoods, inner.formula, backends.Builtin())
			}
			return newImprover(inner, learnt)
		}, longWindow)
	}
	if len(windows.all) == 0 {
		return nil
	}
	return newImprover(w, windows)
}

// windowsAreRoomy reports whether the fixed variables around a window leave most of it alone:
// they force few of its variables, and share a clause with under half.
func (w *worker) windowsAreRoomy() bool {
	const samples, unforcedPart, interiorPart = 4, 0.9, 0.5
	if walkWindow*windowsPerFormula > w.formula.NumVars() {
		return false
	}
	s, ball := newImprover(w, nil), neighborhood.NewRule("bfs", w.formula)
	w.judge.work += s.solution.CatchUp() - s.region.Work()
	var unforced, interior float64
	for range samples {
		ball.Select(s.region, walkWindow, w.rng)
		interior += s.region.Interior() / samples
		unforced += float64(len(s.region.Extract().Vars)) / walkWindow / samples
		s.region.Clear()
	}
	w.judge.work += s.region.Work()
	return unforced >= unforcedPart && interior >= interiorPart
}

// window is a backend that runs a search on the local instance.
type window struct {
	outer  *worker
	create func(inner *worker, budget int64) search.Search
}

func (b window) Solve(ctx context.Context, p backends.Problem) (backends.Answer, error) {
	inner := b.outer.nest(ctx, p.Formula)
	defer inner.stop()
	inner.judge.Offer(inner.reduction.Project(p.Hint))
	work := int64(4 * p.Formula.NumLits())
	if !inner.over() {
		s := b.create(inner, p.Work)
		for spent, more := int64(0), true; more && spent < p.Work && !inner.over(); {
			var turn int64
			turn, more = s.Run(p.Work / windowTurns)
			spent, work = spent+turn, work+turn
		}
	}
	model, _ := inner.best()
	return backends.Answer{Status: wcnf.Satisfiable, Model: model, Work: work + inner.judge.work}, nil
}

func (window) Close() error { return nil }
