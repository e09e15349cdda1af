package incremental

import (
	"slices"
	"sync"
	"time"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

const noCost = search.NoCost

// higherShare is the part of what is left that a level may take while lower ones wait.
const higherShare = 0.75

// Outcome is the end of a solve. Status is Optimal or Unsatisfiable only if that was proved.
type Outcome struct {
	Status wcnf.Status
	// Solution is nil if none was found.
	*Solution
	// Bound is for the highest priority.
	Bound  uint64
	Failed []wcnf.Lit
	Work   int64
}

// Run is one solve. It stands between the searches and the caller's observer, who hears only of what is news.
type Run struct {
	session.Observer
	Request
	solver     *Solver
	limits     Limits // of the level
	target     *uint64
	priorities []int
	work       int64
	failed     []wcnf.Lit
	broken     bool // the last solution is none now

	bound, announced uint64 // at the level

	mu    sync.Mutex // guards changes to the rest, since Best may be called from anywhere
	level int
	best  *Solution
	live  *session.Session // while the pipeline runs
}

// NewRun prepares a solve. A target, which may be nil, is for the highest priority.
func (s *Solver) NewRun(request Request, target *uint64) *Run {
	return &Run{Request: request, solver: s, target: target, priorities: s.Priorities(), announced: noCost}
}

// Priority returns that of the level which is being minimised. It is for the observer to call.
func (r *Run) Priority() int { return r.priorities[r.level] }

// Best returns a copy of the best solution by now and its cost at the current level, or nil.
func (r *Run) Best() (wcnf.Assignment, uint64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.live != nil {
		if model, cost := r.live.Best(); cost < r.cost() {
			return model[:r.solver.task.numOwn], cost
		}
	}
	if r.best == nil {
		return nil, noCost
	}
	return slices.Clone(r.best.Model), r.cost()
}

func (r *Run) cost() uint64 {
	if r.best == nil {
		return noCost
	}
	return r.best.Costs[r.level]
}

// Solve minimises the levels in turn, each under the costs of those above it. If a limit keeps one
// from a proof, the lower ones get their part of the time, and what they leave goes back to it.
func (r *Run) Solve(limits Limits, observer session.Observer) (Outcome, error) {
	s := r.solver
	r.Observer = observer
	if s.last != nil {
		s.last = grown(s.last, s.NumVars())
		r.broken = !r.offer(s.last, r.startName())
	}
	bounds := make([]uint64, len(r.priorities))
	bounds[0] = s.floor.under(&s.Problem, r.Request, r.priorities[0])
	proved := 0 // levels
	for again := true; again && bounds[0] != noCost; {
		again = false
		for level := proved; level < len(bounds) && (level == 0 || r.best != nil) && !r.reached(); level++ {
			r.enter(level, bounds[level])
			cut, err := r.minimize(&limits, level == proved)
			if err != nil {
				return Outcome{}, err
			}
			if again = again || cut; level == proved { // any other bound rests on a cost that may yet fall
				if bounds[level] = r.bound; r.closed() {
					proved++
				}
			}
		}
		again = again && !limits.Over()
	}
	return r.conclude(bounds[0], proved), nil
}

func (r *Run) startName() string {
	if r.solver.config.Initial != nil {
		return "initial"
	}
	return session.PreviousName
}

func (r *Run) conclude(bound uint64, proved int) Outcome {
	s, outcome := r.solver, Outcome{Solution: r.best, Bound: bound, Work: r.work}
	switch {
	case r.best == nil && bound == noCost:
		return Outcome{Status: wcnf.Unsatisfiable, Failed: r.failed, Work: r.work}
	case r.best == nil:
	case proved == len(r.priorities), len(r.priorities) == 1 && bound == r.cost():
		outcome.Status = wcnf.Optimal
	default:
		outcome.Status = wcnf.Satisfiable
	}
	if r.best != nil {
		s.last, s.config.Initial = append(s.last[:0], r.best.Model...), nil
	}
	s.floor = floor{bound, r.priorities[0], s.relaxations, r.Request}
	return outcome
}

func (r *Run) enter(level int, bound uint64) {
	changed := level != r.level
	r.mu.Lock()
	r.level = level
	r.mu.Unlock()
	if r.bound = bound; changed {
		r.announced = noCost
		r.Improved(session.PreviousName, r.cost(), bound)
	}
}

// minimize works on the level for its part of the limits, and reports whether that part ran out.
func (r *Run) minimize(limits *Limits, isFirstOpen bool) (cut bool, err error) {
	share, before := higherShare, r.work
	if r.level == len(r.priorities)-1 {
		share = 1
	}
	var stop func()
	r.limits, stop = limits.Part(share)
	defer stop()
	if isFirstOpen {
		r.searchCores()
	}
	if !r.done() {
		err = r.runPipeline()
	}
	limits.Spend(r.work - before)
	return !r.closed() && r.limits.Over(), err
}

// closed reports whether the level's cost is proved least, or that there is no solution.
func (r *Run) closed() bool { return r.bound >= r.cost() }

func (r *Run) reached() bool { return r.target != nil && r.best != nil && r.best.Costs[0] <= *r.target }

func (r *Run) done() bool { return r.closed() || r.reached() || r.limits.Over() }

// offer checks an assignment in full, and keeps a copy if it is the best so far. It reports whether it is a solution.
func (r *Run) offer(a wcnf.Assignment, name string) bool {
	solution, before := r.solver.Evaluate(a, r.Request), r.cost()
	if solution == nil || !solution.Better(r.best) {
		return solution != nil
	}
	solution.Model = slices.Clone(solution.Model)
	if r.keep(solution); r.cost() < before {
		if before == noCost {
			before = r.cost()
		}
		r.Gained(name, before-r.cost())
		r.Improved(name, r.cost(), r.bound)
	}
	return true
}

func (r *Run) keep(solution *Solution) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.best = solution
}

// Spent implements session.Observer.
func (r *Run) Spent(name string, work int64, took time.Duration) {
	r.work += work
	r.limits.Spend(work)
	r.Observer.Spent(name, work, took)
}

// Improved implements session.Observer.
func (r *Run) Improved(name string, cost, bound uint64) {
	if cost < r.announced {
		r.announced = cost
		r.Observer.Improved(name, cost, max(bound, r.bound))
	}
}

// Bounded implements session.Observer.
func (r *Run) Bounded(name string, _, bound uint64) {
	if bound > r.bound {
		r.Observer.Bounded(name, r.announced, bound)
	}
}
