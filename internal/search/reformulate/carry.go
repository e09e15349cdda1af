package reformulate

import (
	"github.com/slimsat/slimsat/internal/engine/repair"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// A run recovers its model anew if a trial takes at most this part of it, since only then do the model's bounds count.
const affordableShare = 0.02

// Carry keeps a thread's recovery through a change of the problem, however far it has come. Its result, which may be
// nil, hands that over. It also repairs a broken solution, if one is given, and returns the ticks that took.
func Carry(from *search.Env) func(to *search.Env, broken wcnf.Assignment, budget int64) int64 {
	if !from.Holds(SharedName) {
		return nil
	}
	r, formerSize := sharedRecoverer(from), search.Size(from.Input)
	return func(to *search.Env, broken wcnf.Assignment, budget int64) (ticks int64) {
		size := search.Size(to.Input)
		if broken != nil && r.model() != nil {
			ticks = r.repair(to, broken, budget)
		}
		dear := float64(trialTicks+trialPasses*size) > affordableShare*to.SecondsLeft()*search.TicksPerSecond
		if dear && size <= formerSize+formerSize/10 { // a larger addition may bring encodings of its own
			search.Shared(to, SharedName, func(*search.Env) *recoverer { return r })
		}
		return ticks
	}
}

// repair offers a solution near a broken one. In the model that takes a few flips; on the clauses, each drags a counter along.
func (r *recoverer) repair(env *search.Env, broken wcnf.Assignment, budget int64) (ticks int64) {
	v := r.view(env.Input)
	if ticks = int64(search.Size(env.Input)); v == nil {
		return ticks
	}
	normal := simplify.Normalize(v.formula)
	mended, work := repair.Locally(env.Context, normal.Formula, normal.Project(v.project(broken)), budget)
	if ticks += normal.Work + work; mended == nil || normal.Unsatisfiable {
		return ticks
	}
	full, work := v.complete(normal.Lift(mended))
	if full != nil {
		env.Offer(env.Reduction.Project(full))
	}
	return ticks + work
}

// Lesson implements search.Learner.
func (s *recovered) Lesson() any {
	if s.pipeline == nil {
		return s.lesson
	}
	return s.pipeline.Lesson()
}

// Learn implements search.Learner.
func (s *recovered) Learn(lesson any) { s.lesson = lesson }
