package descent

import (
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/wcnf"
)

// restarts perturbs the incumbent, and descends again beside it with the heavy
// soft clauses first. A polished solution can be too tight to admit one that a rough solution can.
type restarts struct {
	env, sub   *search.Env
	descent    search.Search // nil between restarts
	recombiner search.Recombiner
	values     wcnf.Assignment
}

// NewRestarts returns the search, or nil where it does not suit.
func NewRestarts(env *search.Env, recombiner search.Recombiner) search.Search {
	if env.Formula.NumHard() == 0 {
		return nil
	}
	return &restarts{env: env, recombiner: recombiner, values: make(wcnf.Assignment, env.Formula.NumVars())}
}

// Run implements search.Search. It ends once no falsified clause stands out.
func (r *restarts) Run(budget int64) (spent int64, more bool) {
	p := &r.env.Params.Restart
	if r.env.CopyBest(r.values); !r.hasOutlier() {
		return 0, false
	}
	if r.descent == nil {
		r.sub = r.env.Sub(r.env.Formula)
		spent = optimize.Wander(r.sub, r.values, p.Perturbation)
		r.sub.Offer(r.values)
		d := newDescent(r.sub, optimize.NewHeavyPolosat(r.sub), p.Patience)
		d.warm, r.descent = 0, d
		return spent, true
	}
	spent, more = r.descent.Run(budget)
	r.sub.CopyBest(r.values)
	r.env.Absorb(r.values)
	if !more {
		r.descent = nil
		spent += r.recombiner.Recombine(r.values, p.Recombination)
	}
	spent, r.sub.Overhead = spent+r.sub.Overhead+int64(r.env.Formula.NumClauses()), 0
	return spent, true
}

// hasOutlier reports whether one of the falsified soft clauses stands out.
func (r *restarts) hasOutlier() bool {
	f, p := r.env.Formula, &r.env.Params.Restart
	var heaviest, cost, count float64
	for c := range f.NumClauses() {
		if !f.IsHard(c) && !r.values.Satisfies(f.Clause(c)) {
			weight := float64(f.Weight(c))
			heaviest, cost, count = max(heaviest, weight), cost+weight, count+1
		}
	}
	return heaviest > p.OutlierPart*cost && heaviest*count > p.OutlierFactor*cost
}
