package slim

import (
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// wanderBudget is for the perturbation that begins a restart.
	wanderBudget = search.TicksPerSecond / 10
	// restartPatience is how long, in ticks, a restart may go without headway.
	restartPatience = search.TicksPerSecond
	// recombinationBudget is for crossing its result with the incumbent.
	recombinationBudget = search.TicksPerSecond / 20
	// A clause stands out if it is this part of the cost, and weighs this many times the mean of the falsified.
	outlierPart, outlierFactor = 0.15, 10
)

// restarts perturbs the incumbent, and descends again beside it with the heavy
// soft clauses first. A polished solution can be too tight to admit one that a rough solution can.
type restarts struct {
	outer, inner *worker
	descent      search.Search // nil between restarts
	recombiner   recombiner
	values       wcnf.Assignment
}

func newRestarts(w *worker, _ configs.Stage) search.Search {
	if w.formula.NumHard() == 0 || w.isLarge() {
		return nil
	}
	return &restarts{outer: w, recombiner: recombiner{worker: w}, values: make(wcnf.Assignment, w.formula.NumVars())}
}

// Run implements search.Search. It ends once no falsified clause stands out.
func (r *restarts) Run(budget int64) (spent int64, more bool) {
	if r.outer.judge.CopyBest(r.values); !hasOutlier(r.outer.formula, r.values) {
		return 0, false
	}
	if r.descent == nil {
		return r.begin(), true
	}
	spent, more = r.descent.Run(budget)
	r.inner.judge.CopyBest(r.values)
	r.outer.judge.Absorb(r.values)
	if !more {
		r.inner.stop()
		r.descent = nil
		spent += r.recombiner.Recombine(r.values, recombinationBudget)
	}
	spent, r.inner.judge.work = spent+r.inner.judge.work+int64(r.outer.formula.NumClauses()), 0
	return spent, true
}

func (r *restarts) begin() (spent int64) {
	r.inner = r.outer.nest(r.outer.ctx, r.outer.formula)
	spent = r.inner.shared().Wander(r.values, wanderBudget)
	r.inner.judge.Offer(r.values)
	polosat := optimize.NewPolosat(r.inner.shared())
	polosat.Heavy = true
	r.descent = &descent{Search: polosat, judge: &r.inner.judge, patience: restartPatience}
	return spent
}

// hasOutlier reports whether one of the soft clauses that a falsifies stands out.
func hasOutlier(f *wcnf.Formula, a wcnf.Assignment) bool {
	var heaviest, cost, count float64
	for c := range f.NumClauses() {
		if !f.IsHard(c) && !a.Satisfies(f.Clause(c)) {
			weight := float64(f.Weight(c))
			heaviest, cost, count = max(heaviest, weight), cost+weight, count+1
		}
	}
	return heaviest > outlierPart*cost && heaviest*count > outlierFactor*cost
}
