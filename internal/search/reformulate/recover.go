// Package reformulate searches the problem in another form than it was given:
// as the model that its clauses encode, or with its sums encoded as clauses.
package reformulate

import (
	"math"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// SharedName names a thread's one recovery.
const SharedName = "recovered model"

// Mislead is for tests. If set, every recovery guesses wrongly.
var Mislead bool

// coverage says, from 0 to 1, how much of the input a recovered model replaces: the part of the
// clauses that it has as sums, or less if that saves under half of the variables.
func coverage(env *search.Env) float64 {
	if !env.Holds(SharedName) || sharedRecoverer(env).model() == nil {
		return 0
	}
	m := sharedRecoverer(env).model()
	saved := float64(m.Census.Gates) / float64(m.Census.Gates+m.Formula.NumVars())
	return min(1, 2*saved) * float64(m.Census.Clauses) / float64(m.Census.Clauses+m.Formula.NumClauses())
}

// Supersedes reports whether a recovered model replaces most of the input.
func Supersedes(env *search.Env) bool { return coverage(env) > 0.5 }

// idlePriority leaves a recovery without promise, or a model that does not pay, about a hundredth of the time.
const idlePriority = 0.1

// Priority returns the factor on the time of the search on the model. The searches on the clauses
// would otherwise hold on to it with a trickle of small gains. It fades while only they gain.
func Priority(env *search.Env) float64 {
	p, cover := &env.Params.Recover, coverage(env)
	if !env.Holds(SharedName) {
		return 1
	}
	if r := sharedRecoverer(env); r.model() == nil {
		if r.isUrgent() {
			return max(1, p.Priority)
		}
		return idlePriority * max(r.hint, leastHint)
	}
	fade := math.Exp2(-float64(sharedRecoverer(env).outdone) / float64(p.HalfLife))
	return max(idlePriority, cover, fade*max(1, p.Priority*math.Pow(cover, 3)))
}

// minCoverage is the least that pays for a second session on a bulky formula, which multiplies the memory.
const minCoverage = 0.25

// recovered runs the whole pipeline on the recovered model. The two trade their best solutions.
type recovered struct {
	env       *search.Env
	recoverer *recoverer
	model     *view
	pipeline  search.Pipeline
	lesson    any    // for the pipeline, from before a change of the problem
	traded    uint64 // the lowest cost, of the input, that either has been told of
	idle      int64  // ticks since it last gave a gain
	values    wcnf.Assignment
}

// NewRecovered returns the search. It needs no solution to start from, and ends if there is no model.
func NewRecovered(env *search.Env) search.Search {
	return &recovered{env: env, recoverer: sharedRecoverer(env)}
}

// Run implements search.Search.
func (s *recovered) Run(budget int64) (spent int64, more bool) {
	spent, recovering := s.recoverer.advance(budget)
	if recovering || s.recoverer.model() == nil {
		return spent, recovering
	}
	if coverage(s.env) < minCoverage*bulk(s.env.Formula) {
		*s.recoverer = recoverer{}
		return spent, false
	}
	if s.model == nil || s.model.Model != s.recoverer.model() {
		if s.model = s.recoverer.view(s.env.Input); s.model == nil { // the problem has changed too much
			*s.recoverer = *newRecoverer(s.env)
			return spent, true
		}
		s.traded, s.values = search.NoCost, make(wcnf.Assignment, s.env.Formula.NumVars())
		s.pipeline = s.env.Nest(s.model.formula, s.model.origin, "recover", "recovered")
	}
	if spent += s.pull(); s.lesson != nil {
		s.pipeline.Learn(s.lesson)
		s.lesson = nil
	}
	work, more := s.pipeline.Run(budget)
	s.idle += work
	filling, refused := s.push()
	if _, bound := s.pipeline.Status(); s.model.proves() {
		s.env.RaiseBound(shift(bound, s.model.offset, s.env.Reduction.Offset))
	} else if !more && s.model.Exact() && !s.env.Done() { // a model of the problem as it is now may give a proof
		*s.recoverer, more = *newRecoverer(s.env), true
	}
	return spent + work + filling, more || refused
}

// shift converts a cost from one reduction of the input to another, by their offsets.
func shift(cost, from, to uint64) uint64 {
	if cost == search.NoCost {
		return cost
	}
	return max(cost+from, to) - to
}

// pull hands the pipeline what other searches have gained, and returns the ticks.
func (s *recovered) pull() int64 {
	cost := shift(s.env.Cost(), s.env.Reduction.Offset, 0)
	if cost >= s.traded {
		return 0
	}
	s.env.CopyBest(s.values)
	s.pipeline.Offer(s.model.project(s.env.Reduction.Lift(s.values)))
	s.traded, s.recoverer.outdone = cost, s.idle
	return int64(s.env.Input.NumVars() + 2*search.Size(s.model.formula))
}

// push fills in the encoder's variables and offers the result. If the clauses refuse it, there will be a new model.
func (s *recovered) push() (ticks int64, refused bool) {
	cost, _ := s.pipeline.Status()
	if cost = shift(cost, s.model.offset, 0); cost >= s.traded {
		return 0, false
	}
	best, _ := s.pipeline.Best()
	full, ticks := s.model.complete(best)
	if s.traded = cost; full != nil && s.env.Absorb(s.env.Reduction.Project(full)) {
		s.idle, s.recoverer.outdone = 0, 0
	}
	return ticks + int64(s.env.Input.NumVars()), full == nil
}
