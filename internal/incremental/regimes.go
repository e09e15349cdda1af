package incremental

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

const coreName = "core"

const (
	// The budget of core-guided search starts here, and then follows what the proofs have taken.
	firstPatience, leastPatience = search.TicksPerSecond / 2, search.TicksPerSecond / 100
	// It is at most one part in so many of the limit: if it finished the last solve, and if not.
	trustedDivisor, doubtedDivisor = 2, 10
	// It must pay for this many passes over what the SAT solver has yet to load.
	leastPasses = 50
)

// searchCores gives the kept SAT solver its budget for the level.
func (r *Run) searchCores() {
	s := r.solver
	lastLevel := r.level == len(r.priorities)-1
	if s.patience == 0 || r.limits.Over() || r.closed() && lastLevel || r.level > 0 && !s.cores.hasSettled(r, r.level) {
		return
	}
	if s.task.isFor(&s.Problem, r.Request, r.ceilings()) { // the pipeline has only to go on
		return
	}
	divisor := int64(doubtedDivisor)
	if s.finished {
		divisor = trustedDivisor
	}
	before := r.work
	r.withCores(min(s.patience, max(r.limits.ticks()/divisor, min(r.limits.ticks(), leastPatience))), (*coreGuided).minimize)
	if s.finished = r.closed() || r.reached(); s.finished {
		s.patience = max(s.patience, 4*(r.work-before))
	}
}

// withCores runs a step of core-guided search, unless the budget or the memory would not pay for loading it.
func (r *Run) withCores(budget int64, step func(g *coreGuided, r *Run, budget int64)) {
	s := r.solver
	if s.cores == nil || r.level == 0 && s.cores.isStale() {
		s.cores = newCoreGuided(&s.Problem)
	}
	unloaded := s.Size() + s.Len() - s.cores.loadedSize
	if !session.Fits(s.config.Memory, bytesPerItem*int64(unloaded)) {
		s.cores = nil
		return
	}
	if leastPasses*int64(unloaded) > budget {
		return
	}
	began, g := time.Now(), s.cores
	before := g.Ticks()
	defer func() {
		if cause := recover(); cause != nil {
			s.cores, s.patience = nil, 0
			r.Warn(fmt.Sprintf("search %s failed and is disabled: %v", coreName, cause))
		}
		r.Spent(coreName, g.Ticks()-before, time.Since(began))
		r.TurnEnded(coreName, nil)
	}()
	step(g, r, budget)
}

// raiseBound takes a proof about the level.
func (r *Run) raiseBound(bound uint64) {
	if bound != noCost {
		r.Bounded(coreName, r.announced, bound)
	}
	r.bound = max(r.bound, bound)
}

// ceilings returns the costs that the levels above the current one must keep.
func (r *Run) ceilings() []uint64 {
	if r.level == 0 {
		return nil
	}
	return r.best.Costs[:r.level]
}

// runPipeline runs the session on the level, for all that is left of its limits.
func (r *Run) runPipeline() error {
	s, before := r.solver, r.work
	if ready, err := r.setTask(); !ready {
		return err
	}
	target := r.bound // a solution of that cost is proved already
	if r.level == 0 && r.target != nil {
		target = max(target, *r.target)
	}
	limits := session.Limits{Target: &target}
	if r.limits.Work != Unlimited {
		limits.MaxWork = r.limits.Work
	}
	r.setLive(s.session)
	defer r.setLive(nil)
	answer, err := s.session.Run(r.limits.Context, limits, r)
	if err != nil {
		s.task = nil
		return err
	}
	if err := r.take(answer); err != nil {
		return err
	}
	if s.patience > 0 && r.closed() { // core-guided search may take as long next time
		s.patience = max(s.patience/2+(r.work-before)/2, leastPatience)
	} else if s.patience > 0 && !r.reached() {
		s.patience = max(s.patience/4, leastPatience)
	}
	return nil
}

func (r *Run) setLive(live *session.Session) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.live = live
}

// setTask gives the session the level, unless it has it already. ready is false if the limits end first.
func (r *Run) setTask() (ready bool, err error) {
	s := r.solver
	if s.session != nil && !s.session.Await(r.limits.Context) {
		return false, nil
	}
	if s.task.isFor(&s.Problem, r.Request, r.ceilings()) {
		return true, nil
	}
	task, err := s.Task(r.Request, r.ceilings())
	if err != nil {
		return false, err
	}
	var change session.Change
	if r.best != nil {
		change.Start = task.Extend(r.best.Model)
	}
	if r.broken && r.level == 0 && s.config.Initial == nil { // a session repairs that itself, and says so
		change.Broken = task.Extend(s.last)
	}
	if s.task != nil && s.task.priority == task.priority {
		change.Alike, change.Touched = true, s.touched()
	}
	s.task, s.changes = task, changes{known: s.Len()}
	if s.session == nil {
		config := s.config
		if config.Pipeline == nil {
			config.Pipeline = configs.Default()
		}
		s.session = session.New(task.Formula, config)
	}
	if r.level == 0 {
		change.Initial = s.config.Initial
	}
	s.session.Change(task.Formula, change)
	return true, nil
}

// take checks the session's answer against the problem itself.
func (r *Run) take(answer session.Answer) error {
	if answer.Model != nil {
		solution := r.solver.Evaluate(answer.Model, r.Request)
		if solution == nil || solution.Costs[r.level] != answer.Cost || slices.Compare(solution.Costs[:r.level], r.ceilings()) > 0 {
			return errors.New("internal error: the pipeline's solution fails its check against the current problem")
		}
		if r.best == nil || !r.best.Better(solution) {
			r.keep(solution)
		}
		r.Improved(session.PreviousName, r.cost(), r.bound) // a session that goes on does not repeat itself
	}
	if answer.Status == wcnf.Unsatisfiable {
		answer.Bound = noCost
	}
	if r.bound = max(r.bound, answer.Bound); r.bound > r.cost() {
		r.Warn("a lower bound was above the cost of a solution; this is a bug in slimsat or in a trusted backend, so no optimum is claimed")
		r.bound = 0
	}
	if r.bound == noCost {
		r.narrowFailed()
	}
	return nil
}

// narrowFailed looks for the assumptions to blame, since the pipeline took them all as clauses.
func (r *Run) narrowFailed() {
	if r.failed = r.Assumptions; len(r.failed) > 0 && !r.limits.Over() {
		budget := max(r.work, 2*leastPasses*int64(r.solver.Size()+r.solver.Len()), leastPatience)
		r.withCores(min(budget, r.limits.ticks()), func(g *coreGuided, r *Run, budget int64) {
			if g.begin(r, budget) {
				g.satisfy()
			}
		})
	}
}
