package slim

import (
	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/anneal"
	"github.com/slimsat/slimsat/internal/search/eject"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Windows pay on a formula with this many times their variables.
	windowsPerFormula = 3
	// A wide window has this many variables, and a visit takes this many ticks for each of its literals.
	wideSize, wideEffort = 40_000, 60
	// rarePrior is the prior of a kind of window that suits few formulas, or takes long. The others have 1.
	rarePrior = 0.3
)

// A windowSearch creates the search for one window, or returns nil if it does not suit.
type windowSearch func(sub *search.Env, budget int64) search.Search

// windowPlans are the kinds of window on one formula. A window is a ball of the primal graph, taken as a formula of its own.
type windowPlans struct {
	*plans
	env       *search.Env
	shrinking shrinking
}

func newWindowPlans(env *search.Env) *windowPlans {
	return &windowPlans{plans: newPlans(env, nil), env: env}
}

// newWindows returns SLIM for large formulas, with whole searches as its local solvers.
func newWindows(env *search.Env, stage session.Stage) search.Search {
	w, p := newWindowPlans(env), &env.Params.Windows
	if env.Formula.NumSums() > 0 { // the other kinds know only clauses
		w.addKind("paired", p.Size, weighting(walk.Paired), 1, p.LongBudget)
		w.addKind("paired-wide", p.SLIMSize, weighting(walk.Paired), 1, 4*p.LongBudget)
		return w.search()
	}
	w.addSmall(p.ShortBudget, p.LongBudget)
	w.addWide(rarePrior)
	if anneal.Suits(env.Formula) {
		w.addKind("anneal", p.Size, anneal.NewCycle, 1, p.LongBudget, 4*p.LongBudget)
	}
	if env.Formula.NumHard() > 0 && len(stage.Neighborhoods) > 0 {
		var learnt *plans // windows are alike, so what suits one suits the next
		w.addKind("slim", p.SLIMSize, func(sub *search.Env, _ int64) search.Search {
			if learnt == nil {
				learnt = newPlans(sub, backends.Builtin(), stage.Neighborhoods...)
			}
			return newImprover(sub, learnt)
		}, 1, p.LongBudget)
		w.addKind("eject", p.SLIMSize, eject.NewCycle, rarePrior, 2*p.LongBudget)
		w.addKind("bmo", p.SLIMSize, byWeight, rarePrior, p.LongBudget)
	}
	return w.search()
}

// search returns nil if the formula is too small for every kind.
func (w *windowPlans) search() search.Search {
	if len(w.all) == 0 {
		return nil
	}
	return newImprover(w.env, w.plans)
}

func (w *windowPlans) addKind(name string, vars int, create windowSearch, prior float64, budgets ...int64) {
	rule := neighborhood.NewRule("sweep", w.env.Formula)
	if vars >= wideSize {
		rule = neighborhood.Overlapping()
	}
	plan := newPlan(name+"-window", rule, vars)
	plan.backend = &window{env: w.env, create: create, shrinking: &w.shrinking}
	for _, budget := range budgets {
		if vars*windowsPerFormula <= w.env.Formula.NumVars() {
			w.add(plan, budget, prior)
		}
	}
}

func (w *windowPlans) addSmall(budgets ...int64) {
	for tuning, name := range []string{walk.Gentle: "spb", walk.Steep: "steep", walk.NuWLS: "nuwls"} {
		w.addKind(name, w.env.Params.Windows.Size, weighting(walk.Tuning(tuning)), 1, budgets...)
	}
}

// addWide adds weighting search for counters and circuits, where the boundary decides most of a small window.
func (w *windowPlans) addWide(prior float64) {
	w.addKind("wide", wideSize, weighting(walk.Gentle), prior, wideEffort*litsIn(w.env.Formula, wideSize))
}

// litsIn returns about how many literals a window of that many variables has.
func litsIn(f *wcnf.Formula, vars int) int64 {
	return int64(f.NumLits()) * int64(min(vars, f.NumVars())) / int64(max(f.NumVars(), 1))
}

func weighting(tuning walk.Tuning) windowSearch {
	return func(sub *search.Env, _ int64) search.Search {
		s := walk.NewSPB(sub)
		s.Tunings = []walk.Tuning{tuning}
		return s
	}
}

func byWeight(sub *search.Env, _ int64) search.Search {
	if s := optimize.NewBMO(sub); s != nil {
		return s
	}
	return nil
}
