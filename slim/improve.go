package slim

import (
	"slices"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

// largestRegion is the part of a large formula that SLIM may free beside core-guided
// search. More would repeat that search's work, and hold the formula in a second solver.
const largestRegion = 10

// improver is SLIM: it improves the incumbent one neighbourhood at a time.
type improver struct {
	*worker
	*workspace
	plans   *plans
	changes []wcnf.Lit
}

// workspace is the size of the formula, so a worker's improvers share one.
// Each leaves the region clear after its turn.
type workspace struct {
	solution *incumbent.Follower
	region   *neighborhood.Region
}

func (s *workspace) renew(r *run) {
	s.solution = r.incumbent.Follow()
	s.region = neighborhood.NewRegion(s.solution.Tally)
	s.region.Join(&r.sweep)
}

func newImprover(w *worker, plans *plans) *improver {
	if w.space.region == nil {
		w.space.renew(w.run)
	}
	return &improver{worker: w, workspace: &w.space, plans: plans}
}

func newSLIM(w *worker, stage configs.Stage) search.Search {
	plans := newPlans(stage.Neighborhoods, w.formula, w.backends[stage.Backend])
	if w.isLarge() && slices.Contains(stage.Searches, "core") {
		plans.maxVars = w.formula.NumVars()/largestRegion + 1
	}
	return newImprover(w, plans)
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

	s.merge(local, answer.Model, everything)
	if solved && everything && !answer.Untrusted {
		if cost, err := local.Formula.Cost(answer.Model); err == nil {
			s.judge.RaiseBound(local.Constant + cost)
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
	s.judge.note(s.incumbent.Merge(s.changes))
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
