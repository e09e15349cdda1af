package optimize

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// resolution is the schedule of varying resolution, as in Loandra. It minimises the heaviest soft
// clauses alone, and admits the next level of weights when that is done or stalls.
// Giving up light clauses for a while lets it leave solutions that trap the others.
type resolution struct {
	*Whole
	sorted   []sat.Term
	level    []sat.Term // the heaviest terms, being minimised
	guard    []wcnf.Lit
	ceiling  ceiling
	patience int64
}

// NewResolution returns linear search on that schedule, which needs a solution to start from.
func NewResolution(env *search.Env) *Linear {
	w := sharedWhole(env)
	sorted := w.heaviestFirst(slices.Clone(w.terms))
	return newLinear(&w.Relaxation, env, &resolution{Whole: w, sorted: sorted, level: sorted, patience: env.Params.Linear.Patience / 2})
}

func (r *resolution) demand(s *Linear) []wcnf.Lit {
	cost := r.price(s.current, r.level)
	if r.guard == nil || cost == 0 || s.waited > r.patience {
		return nil
	}
	r.ceiling(cost - 1)
	return r.guard
}

// advance admits the terms down to half the next weight. After the last level it
// starts again from the best solution, with more patience.
func (r *resolution) advance(s *Linear) bool {
	if len(r.sorted) == 0 || r.sorted[len(r.sorted)-1].Weight > r.sorted[0].Weight/2 {
		return false // one level is plain linear search
	}
	if len(r.level) == len(r.sorted) {
		r.follow(s.current)
		r.level, r.patience = nil, min(2*r.patience, 64*r.env.Params.Linear.Patience)
	}
	if r.guard != nil {
		r.solver.AddClause(r.guard[0].Not())
	}
	r.level, r.guard = r.sorted[:levelEnd(r.sorted, len(r.level), r.sorted[len(r.level)].Weight/2+1)], []wcnf.Lit{r.solver.NewVar().Pos()}
	r.ceiling = newCeiling(r.solver, resolutionSlot, r.guard[0], r.level)
	return true
}

// levelEnd returns the position of the first sorted term, from some position on, that is below a weight.
func levelEnd(sorted []sat.Term, from int, weight uint64) int {
	for from < len(sorted) && sorted[from].Weight >= weight {
		from++
	}
	return from
}

// counterShare is how many clauses a level's counter may take, per literal of the formula.
const counterShare = 2

// bmo is the schedule of Boolean multilevel optimisation (Argelich, Lynce and Marques-Silva, 2009). It
// falsifies as few as it can of the heaviest soft clauses, holds that count, and goes on
// to the next weight. A counter per weight propagates far more than a bound on the sum.
type bmo struct {
	level, lighter []sat.Term
	counter        *encode.Totalizer
	count          int        // of the level's terms that the current solution pays for
	held           []wcnf.Lit // keeps the heavier levels at their counts
	patience       int64
}

// NewBMO returns linear search on that schedule, or nil unless there are several distinct weights, but few.
// It needs a solution to start from, and has a solver to itself, since its counters would slow down other searches.
func NewBMO(env *search.Env) *Linear {
	f, p, weights := env.Formula, env.Params.Linear, map[uint64]bool{}
	for c := 0; c < f.NumClauses() && len(weights) <= p.BMOLevels; c++ {
		if !f.IsHard(c) {
			weights[f.Weight(c)] = true
		}
	}
	if len(weights) < 2 || len(weights) > p.BMOLevels {
		return nil
	}
	w := newWhole(env)
	s := newLinear(&w.Relaxation, env, &bmo{lighter: w.terms, patience: p.BMOPatience})
	w.solver.SetMode(sat.Stable)
	w.follow(s.current)
	return s
}

func (b *bmo) demand(s *Linear) []wcnf.Lit {
	if b.level == nil {
		return nil
	}
	b.count = int(s.price(s.current, b.level) / b.level[0].Weight)
	if b.count*len(b.level) > counterShare*s.formula.NumLits() {
		b.lighter = nil
	} else if b.count > 0 && s.waited <= b.patience {
		return append(b.held, b.counter.AtLeast(s.oracle, b.count).Not())
	}
	return nil
}

// advance holds the level at its count, and takes on the heaviest remaining terms.
func (b *bmo) advance(s *Linear) bool {
	if len(b.lighter) == 0 {
		return false
	}
	if b.count < len(b.level) {
		b.held = append(b.held, b.counter.AtLeast(s.oracle, b.count+1).Not())
	}
	lits := make([]wcnf.Lit, levelEnd(b.lighter, 0, b.lighter[0].Weight))
	for i := range lits {
		lits[i] = b.lighter[i].Lit
	}
	slices.Sort(lits) // so that the counter's branches group related terms
	b.level, b.lighter, b.counter = b.lighter[:len(lits)], b.lighter[len(lits):], encode.NewTotalizer(lits)
	return true
}
