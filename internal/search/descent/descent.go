// Package descent gives one search an unbroken run from a poor solution. SLIM is slow to
// repair a bad start, while these searches need such a run before they pay.
package descent

import (
	"math"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/jump"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/reformulate"
	"github.com/slimsat/slimsat/internal/search/walk"
)

// minIdle is the least ticks that local search may go without any gain.
const minIdle = 60_000_000

// descent runs a search for as long as it makes headway.
type descent struct {
	search.Search
	env              *search.Env
	goal             float64
	warm             float64 // above this cost, it is still warming up
	patience, waited int64   // for the goal
	lowest           uint64
	maxIdle, idle    int64 // for any gain; one that pays gains a little on almost every turn
}

func newDescent(env *search.Env, s search.Search, patience int64) *descent {
	return &descent{Search: s, env: env, warm: math.Inf(1), patience: patience, maxIdle: math.MaxInt64}
}

// Run implements search.Search.
func (d *descent) Run(budget int64) (spent int64, more bool) {
	if reformulate.Supersedes(d.env) {
		return 0, false
	}
	spent, more = d.Search.Run(budget)
	if d.idle += spent; d.cost() != d.lowest {
		d.lowest, d.idle = d.cost(), 0
	}
	switch cost, p := float64(d.lowest), &d.env.Params.Descend; {
	case d.goal == 0 || cost <= d.goal:
		d.goal, d.waited = cost*(1-p.Gain), 0
	case cost > d.warm:
		d.waited += spent / p.WarmUp
	default:
		d.waited += spent
	}
	return spent, more && d.waited < d.patience && d.idle < d.maxIdle
}

// cost returns how far the search itself has come, if it can tell.
// The incumbent also falls by the work of other threads.
func (d *descent) cost() uint64 {
	if s, ok := d.Search.(search.Trailing); ok {
		if lowest, _ := s.Headway(); lowest != search.NoCost {
			return lowest
		}
	}
	return d.env.Cost()
}

// NewWalk descends by weighting search, or by windows unless that is nil.
func NewWalk(env *search.Env, windows search.Search) search.Search {
	p, clauses := &env.Params.Descend, int64(env.Formula.NumClauses())
	d := newDescent(env, windows, p.WindowPatience*clauses)
	if d.maxIdle = max(p.Idle*clauses, minIdle); windows != nil {
		return d
	}
	if env.Helper || env.IsLarge() && env.Formula.NumHard() == 0 { // there, decimation's start is good enough
		return nil
	}
	d.Search, d.patience, d.warm = walk.SharedSPB(env), p.Patience*clauses, float64(env.Cost())*(1-p.WarmGain)
	return d
}

// NewDive descends on a formula with sums, from a rounding of its linear relaxation.
func NewDive(env *search.Env) search.Search {
	const most = search.TicksPerSecond * 3 / 4 // the others should not wait long for a relaxation
	return newDescent(env, jump.SharedDiving(env), min(env.Params.Descend.DivePatience*int64(search.Size(env.Formula)), most))
}

// NewBMO descends weight by weight on a SAT solver. It returns nil where that does not suit.
func NewBMO(env *search.Env) search.Search {
	if env.Formula.NumHard() > 0 && !env.IsLarge() && !reformulate.Supersedes(env) {
		if s := optimize.NewBMO(env); s != nil {
			return newDescent(env, s, env.Params.Descend.BMOPatience)
		}
	}
	return nil
}
