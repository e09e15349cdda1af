package slim

import (
	"slices"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

// largestRegion is the part of a large formula that SLIM may free beside core-guided
// search. More would repeat that search's work, and hold the formula in a second solver.
const largestRegion = 10

// improver is SLIM: it improves the incumbent one neighbourhood at a time.
type improver struct {
	*search.Env
	*workspace
	plans   *plans
	changes []wcnf.Lit
}

// workspace is the size of the formula, so a thread's improvers share one.
type workspace struct {
	solution *incumbent.Follower
	region   *neighborhood.Region
}

func newImprover(env *search.Env, plans *plans) *improver {
	s := &improver{Env: env, workspace: search.Shared(env, "workspace", func(*search.Env) *workspace { return new(workspace) }), plans: plans}
	s.claim()
	return s
}

// claim makes sure of a clear region. One that is not was left by a search that panicked.
func (s *improver) claim() {
	if s.region == nil || len(s.region.Vars()) > 0 {
		s.solution = s.Follow()
		s.region = neighborhood.NewRegion(s.solution.Tally)
		s.region.Join(commonSweep(s.Env))
	}
}

// catchUp follows the incumbent, and returns the ticks that took.
func (s *improver) catchUp() int64 {
	s.claim()
	return s.solution.CatchUp()
}

func newSLIM(env *search.Env, stage session.Stage) search.Search {
	plans := newPlans(env, stage.Solver, stage.Neighborhoods...)
	if env.IsLarge() && slices.Contains(stage.Searches, "core") {
		plans.maxVars = env.Formula.NumVars()/largestRegion + 1
	}
	return newImprover(env, plans)
}

// Run implements search.Search.
func (s *improver) Run(budget int64) (spent int64, more bool) {
	for spent < budget && !s.Done() {
		spent += s.catchUp()
		next, gain, began := s.plans.pick(), s.Gain, time.Now()
		work, solved := s.improve(next)
		s.plans.record(next, s.Gain-gain, search.Seconds(s.Repeatable, work, time.Since(began)), solved)
		spent += work
	}
	return spent, true
}

// improve is one round of SLIM: select, extract, solve, merge.
func (s *improver) improve(a attempt) (work int64, solved bool) {
	work = -s.region.Work()
	a.rule.Select(s.region, a.vars, s.Rand)
	if a.keep {
		s.region.Keep(s.Rand)
	}
	everything := len(s.region.Vars()) == s.Formula.NumVars() && !a.keep
	local := s.region.Extract()
	s.region.Clear()
	work += s.region.Work()

	answer := s.solve(local, a.method.backend, a.budget)
	solved = answer.Status == wcnf.Optimal
	if len(answer.Model) < len(local.Hint) || answer.Status != wcnf.Satisfiable && !solved {
		return work + answer.Work, false
	}

	s.merge(local, answer.Model, everything)
	if solved && everything && !answer.Untrusted {
		if cost, err := local.Formula.Cost(answer.Model); err == nil {
			s.RaiseBound(local.Constant + cost)
		}
	}
	return work + answer.Work, solved
}

// merge offers a local solution. Another thread may have changed the region meanwhile, and a mix of
// the two could be refused. So if nothing outside bears on the region, all its values are offered.
func (s *improver) merge(local *neighborhood.Local, model wcnf.Assignment, independent bool) {
	if s.changes = s.changes[:0]; independent {
		for i, v := range local.Vars {
			s.changes = append(s.changes, v.Lit(model[i]))
		}
	} else {
		s.changes = local.Lift(s.changes, model)
	}
	s.Merge(s.changes)
}

func (s *improver) solve(local *neighborhood.Local, backend backends.Backend, budget int64) backends.Answer {
	if local.Cost == 0 {
		return backends.Answer{Status: wcnf.Optimal, Model: local.Hint}
	}
	answer, err := backend.Solve(s.Context, backends.Problem{
		Formula: local.Formula, Hint: local.Hint, Seed: s.Rand.Uint64(),
		Work: budget, Time: time.Duration(budget) * (time.Second / search.TicksPerSecond),
	})
	if err != nil {
		s.Warn("local solve: " + err.Error())
		return backends.Answer{Work: budget}
	}
	return answer
}
