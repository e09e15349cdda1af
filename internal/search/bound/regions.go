package bound

import (
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	regionsShare = 0.03 // of the run, at most
	// minRegions is how many of the first regions a formula must have room for. Else search on the whole does better.
	minRegions = 10
	// The first regions have so many variables, and get so many ticks each.
	firstSize, minSize     = 200, 20
	firstBudget, maxBudget = 1e6, 5e7
)

// Regions adds up the bounds of regions, which core-guided search finds in the cache. They may overlap,
// since each has only the weight that the cores of earlier ones have left. They sweep the formula,
// around the soft clauses that the best solution falsifies: every core has one of those.
type Regions struct {
	pace
	env       *search.Env
	region    *region
	extractor optimize.Extractor
	residual  *lp.Prices
	bound     uint64
	best      wcnf.Assignment

	size, budget float64 // of a region, in variables and ticks
	next         int     // clause
	passed       int     // soft clauses, over all sweeps
	covered      []bool  // by variable: it has been in the inner half of a region in this sweep
	work         int64
}

// RegionsName names the one Regions.
const RegionsName = "residual weights"

// SharedRegions returns that search, or nil if it does not suit or another thread has it.
func SharedRegions(env *search.Env) search.Search {
	if !isFirst(env, RegionsName) || env.Formula.NumSoft() == 0 || env.Formula.NumVars() < minRegions*firstSize {
		return nil
	}
	return search.Shared(env, RegionsName, newRegions)
}

// RegionsPriority returns the factor on its time.
func RegionsPriority(env *search.Env) float64 { return priorityOf[*Regions](env, RegionsName) }

func newRegions(env *search.Env) *Regions {
	f, prices := env.Formula, &lp.Price(env.Formula).Prices
	s := &Regions{
		pace: newPace(regionsShare), env: env, region: newRegion(f, prices), residual: prices, bound: prices.Constant(),
		best: make(wcnf.Assignment, f.NumVars()), covered: make([]bool, f.NumVars()), size: firstSize, budget: firstBudget,
	}
	s.due += 10 * int64(search.Size(f))
	env.Overhead += int64(search.Size(f))
	return s
}

// Run implements search.Search.
func (s *Regions) Run(budget int64) (spent int64, more bool) {
	if s.region == nil {
		return 0, false
	}
	s.env.CopyBest(s.best)
	for spent = int64(len(s.best) / 16); ; {
		if spent += s.step(); spent >= budget {
			break
		}
	}
	s.env.RaiseBound(s.bound)
	s.work += spent
	swept := min(float64(s.passed+1)/float64(s.env.Formula.NumSoft()), 1)
	if more = s.review(s.env, s.work, s.bound, float64(s.bound)/swept); !more {
		*s = Regions{pace: s.pace} // frees the memory
	}
	return spent, more
}

// step takes the next clause, and returns the ticks.
func (s *Regions) step() (ticks int64) {
	f, c := s.env.Formula, s.next
	if lits := f.Clause(c); !f.IsHard(c) {
		if s.passed++; !s.covered[lits[0].Var()] && s.residual.PriceOf(s.residual.Falsified(c)) > 0 && !s.best.Satisfies(lits) {
			ticks = s.solve(c)
		}
	}
	if s.next++; s.next == f.NumClauses() {
		s.next, s.budget = 0, min(2*s.budget, maxBudget)
		clear(s.covered)
	}
	return ticks + 1
}

// solve takes the cores of the region around a clause, and returns the ticks.
func (s *Regions) solve(center int) int64 {
	r := s.region
	r.work = 0
	full := r.grow(center, int(s.size))
	r.load(s.best)
	gain, optimal := s.extractor.Extract(r.solver, r.terms, int64(s.budget))
	s.bound += gain
	for i, l := range r.priced {
		s.residual.SetPrice(l, r.terms[i].Weight)
	}
	for _, v := range r.columns[:(r.numVars+1)/2] {
		s.covered[v] = true
	}
	s.adapt(gain > 0, optimal, full && float64(r.solver.Ticks()) < s.budget/4)
	return r.work + r.solver.Ticks()
}

// adapt fits the size to the budget, and raises that where it does not suffice for a single core.
func (s *Regions) adapt(gained, optimal, easy bool) {
	switch {
	case !optimal && !gained:
		s.budget = min(1.2*s.budget, maxBudget)
		fallthrough
	case !optimal:
		s.size = max(s.size/1.2, minSize)
	case easy:
		s.size *= 1.1
	}
}
