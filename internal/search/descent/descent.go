// Package descent gives one search an unbroken run from a poor solution. SLIM is slow to
// repair a bad start, while these searches need such a run before they pay.
package descent

import (
	"math"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/jump"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/parity"
	"github.com/slimsat/slimsat/internal/search/reformulate"
	"github.com/slimsat/slimsat/internal/search/walk"
)

// minIdle is the least ticks that local search may go without any gain.
const minIdle = 60_000_000

// descent runs a search for as long as it makes headway.
type descent struct {
	search.Search
	env              *search.Env
	seesModel        bool // so that a recovered one is no reason to end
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
	if !d.seesModel && reformulate.Supersedes(d.env) {
		return 0, false
	}
	spent, more = d.Search.Run(budget)
	if d.idle += spent; d.cost() != d.lowest {
		d.lowest, d.idle = d.cost(), 0
	}
	switch cost, p := float64(d.lowest), &d.env.Params.Descend; {
	case d.goal == 0 || cost <= d.goal:
		d.goal, d.waited = cost*(1-p.Gain), 0
	case cost > d.warm || d.inWindows():
		d.waited += spent / p.WarmUp
	default:
		d.waited += spent
	}
	return spent, more && d.waited < d.patience && d.idle < d.maxIdle
}

// inWindows reports whether wide windows lead a race. It takes many to find what is left.
func (d *descent) inWindows() bool {
	r, ok := d.Search.(*race)
	return ok && r.windowsLead()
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

// NewWalk descends by weighting search on the whole formula. If windows is not nil, the two race.
// A helper would only repeat the first thread, so it goes on to the next stage.
func NewWalk(env *search.Env, windows search.Search) search.Search {
	if env.Helper {
		return nil
	}
	d := newWalk(env, walk.SharedSPB(env), env.Params.Descend.Patience)
	if d.warm = float64(env.Cost()) * (1 - env.Params.Descend.WarmGain); windows != nil {
		d.Search = newRace(env, walk.SharedSPB(env), windows)
	}
	return d
}

// NewWindows descends by windows alone, or returns nil if that is nil.
func NewWindows(env *search.Env, windows search.Search) search.Search {
	if windows == nil {
		return nil
	}
	return newWalk(env, windows, env.Params.Descend.WindowPatience)
}

func newWalk(env *search.Env, s search.Search, patience int64) *descent {
	clauses := int64(env.Formula.NumClauses())
	d := newDescent(env, s, patience*clauses)
	d.maxIdle = max(env.Params.Descend.Idle*clauses, minIdle)
	return d
}

// NewParity descends on a system of parities, or returns nil on another formula.
func NewParity(env *search.Env) search.Search {
	s := parity.New(env)
	if s == nil {
		return nil
	}
	d := newDescent(env, s, min(env.Params.Descend.Patience*int64(env.Formula.NumClauses()), minIdle))
	d.seesModel = true
	return d
}

// NewOnSums descends on a formula with sums: by weighting search, and then from a rounding of the linear relaxation.
// Where the variables far outnumber the constraints, only the relaxation finds the few that matter.
func NewOnSums(env *search.Env) search.Search {
	const most = search.TicksPerSecond * 3 / 4 // the others should not wait long for a relaxation
	size, p := int64(search.Size(env.Formula)), &env.Params.Descend
	dive := func() search.Search { return newDescent(env, jump.SharedDiving(env), min(p.DivePatience*size, most)) }
	if jump.IsWide(env.Formula) {
		return dive()
	}
	// It is judged by the incumbent, which takes good parts long before all sums hold at once.
	weighting := newDescent(env, struct{ search.Search }{walk.SharedSPB(env)}, p.SumPatience*size)
	if p.DivePatience*size > 2*most { // it would not get through its relaxation
		return weighting
	}
	return After(weighting, dive)
}

// NewBMO descends weight by weight on a SAT solver, or returns nil where that does not suit.
func NewBMO(env *search.Env) search.Search {
	if s := optimize.NewBMO(env); s != nil {
		return newDescent(env, s, env.Params.Descend.BMOPatience)
	}
	return nil
}

// AffordsBMO reports whether NewBMO is worth loading a solver. If not, windows have their own.
func AffordsBMO(env *search.Env) bool {
	const passes, quick, share = 20, 0.1, 0.01 // to load it; seconds that any run can spare; the part of a longer one
	price := passes * search.WholePrice(env.Formula, env.Cost()) / search.TicksPerSecond
	return env.Formula.NumHard() > 0 && price <= max(quick, share*env.SecondsLeft()) && !reformulate.Supersedes(env)
}
