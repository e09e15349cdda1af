package slim

import (
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

// improver is SLIM: it improves the incumbent one neighbourhood at a time.
type improver struct {
	*worker
	plans *plans

	solution *incumbent.Follower
	region   *neighborhood.Region
	changes  []wcnf.Lit
}

func newImprover(w *worker, plans *plans) *improver {
	solution := w.incumbent.Follow()
	return &improver{worker: w, plans: plans, solution: solution, region: neighborhood.NewRegion(solution.Tally)}
}

func newSLIM(w *worker, stage configs.Stage) search.Search {
	return newImprover(w, newPlans(stage.Neighborhoods, w.formula, w.backends[stage.Backend]))
}

// Run implements search.Search.
func (s *improver) Run(budget int64) (spent int64, more bool) {
	for spent < budget && s.ctx.Err() == nil {
		spent += s.solution.CatchUp()
		next, gain, began := s.plans.pick(), s.judge.gain, time.Now()
		work, solved := s.improve(next)
		s.plans.record(next, s.judge.gain-gain, s.seconds(work, time.Since(began)), solved)
		spent += work
	}
	return spent, true
}

// improve is one round of SLIM: select, extract, solve, merge.
func (s *improver) improve(a attempt) (work int64, solved bool) {
	work = -s.region.Work()
	a.rule.Select(s.region, a.vars, s.rng)
	if a.keep {
		s.region.Keep(s.rng)
	}
	everything := len(s.region.Vars()) == s.formula.NumVars() && !a.keep
	local := s.region.Extract()
	s.region.Clear()
	work += s.region.Work()

	answer := s.solve(local, a.method.backend, a.budget)
	solved = answer.Status == wcnf.Optimal
	if len(answer.Model) < len(local.Hint) || answer.Status != wcnf.Satisfiable && !solved {
		return work + answer.Work, false
	}

	s.changes = local.Lift(s.changes[:0], answer.Model)
	s.judge.note(s.incumbent.Merge(s.changes))
	if solved && everything && !answer.Untrusted {
		if cost, err := local.Formula.Cost(answer.Model); err == nil {
			s.judge.RaiseBound(local.Constant + cost)
		}
	}
	return work + answer.Work, solved
}

func (s *improver) solve(local *neighborhood.Local, backend backends.Backend, budget int64) backends.Answer {
	if local.Cost == 0 {
		return backends.Answer{Status: wcnf.Optimal, Model: local.Hint}
	}
	answer, err := backend.Solve(s.ctx, backends.Problem{
		Formula: local.Formula, Hint: local.Hint, Seed: s.rng.Uint64(),
		Work: budget, Time: time.Duration(budget) * (time.Second / search.TicksPerSecond),
	})
	if err != nil {
		s.warn("local solve: " + err.Error())
		return backends.Answer{Work: budget}
	}
	return answer
}
