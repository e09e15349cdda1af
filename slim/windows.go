package slim

import (
	"context"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/descent"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Windows pay on a formula with this many times their variables.
	windowsPerFormula = 3
	// windowTurns is how often a search reports to the window's incumbent.
	windowTurns = 4
)

// newWindows returns SLIM for large formulas, with whole searches as its local solvers.
// Each works on a window: a ball of the primal graph, taken as a formula of its own.
func newWindows(env *search.Env, stage session.Stage) search.Search {
	windows, p := newPlans(env, nil), &env.Params.Windows
	add := func(name string, vars int, create func(sub *search.Env, budget int64) search.Search, budgets ...int64) {
		plan := newPlan(name+"-window", neighborhood.NewRule("sweep", env.Formula), vars)
		plan.backend = window{env, create}
		for _, budget := range budgets {
			if vars*windowsPerFormula <= env.Formula.NumVars() {
				windows.add(plan, budget, 1)
			}
		}
	}
	for tuning, name := range []string{walk.Gentle: "spb", walk.Steep: "steep", walk.NuWLS: "nuwls"} {
		add(name, p.Size, func(sub *search.Env, _ int64) search.Search {
			s := walk.NewSPB(sub)
			s.Tunings = []walk.Tuning{walk.Tuning(tuning)}
			return s
		}, p.ShortBudget, p.LongBudget)
	}
	if env.Formula.NumHard() == 0 {
		anneal := func(sub *search.Env, budget int64) search.Search { return walk.NewAnneal(sub).Fit(budget) }
		add("anneal", p.Size, anneal, p.ShortBudget/2, p.LongBudget/2, 2*p.LongBudget)
	} else if len(stage.Neighborhoods) > 0 {
		var learnt *plans // windows are alike, so what suits one suits the next
		add("slim", p.SLIMSize, func(sub *search.Env, _ int64) search.Search {
			if learnt == nil {
				learnt = newPlans(sub, backends.Builtin(), stage.Neighborhoods...)
			}
			return newImprover(sub, learnt)
		}, p.LongBudget)
	}
	if len(windows.all) == 0 {
		return nil
	}
	return newImprover(env, windows)
}

// newDescent works through a large formula in windows if their boundary leaves them
// alone, since a flip in the cache is several times as fast. All threads decide alike.
func newDescent(env *search.Env) search.Search {
	if env.IsLarge() && search.Common(env, "thin boundary", func() bool { return hasThinBoundary(env) }) {
		return descent.NewWalk(env, newWindows(env, session.Stage{}))
	}
	return descent.NewWalk(env, nil)
}

// hasThinBoundary reports whether the fixed variables around sample windows force few
// of their variables, and share a clause with few.
func hasThinBoundary(env *search.Env) bool {
	const samples = 4
	p := &env.Params.Windows
	if p.Size*windowsPerFormula > env.Formula.NumVars() {
		return false
	}
	s, ball := newImprover(env, nil), neighborhood.NewRule("bfs", env.Formula)
	env.Overhead += s.catchUp() - s.region.Work()
	var unforced, interior float64
	for range samples {
		ball.Select(s.region, p.Size, env.Rand)
		interior += s.region.Interior() / samples
		unforced += float64(len(s.region.Extract().Vars)) / float64(p.Size) / samples
		s.region.Clear()
	}
	env.Overhead += s.region.Work()
	return 1-unforced <= p.ForcedRatio && 1-interior <= p.BoundaryRatio
}

// window is a backend that runs a search on the local instance.
type window struct {
	env    *search.Env
	create func(sub *search.Env, budget int64) search.Search
}

func (b window) Solve(_ context.Context, p backends.Problem) (backends.Answer, error) {
	reduction := simplify.Normalize(p.Formula)
	sub, values := b.env.Sub(reduction.Formula), reduction.Project(p.Hint)
	var spent int64
	if sub.Offer(values); !sub.Done() {
		for s, more := b.create(sub, p.Work), true; more && spent < p.Work && !sub.Done(); {
			var turn int64
			turn, more = s.Run(p.Work / windowTurns)
			spent += turn
		}
	}
	sub.CopyBest(values)
	return backends.Answer{Status: wcnf.Satisfiable, Model: reduction.Lift(values), Work: int64(4*p.Formula.NumLits()) + spent + sub.Overhead}, nil
}

func (window) Close() error { return nil }
