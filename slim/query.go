package slim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/incremental"
	"github.com/slimsat/slimsat/wcnf"
)

// Query is what holds for one call to a Solver. A zero field takes its value from the solver's Options.
type Query struct {
	// Assumptions are literals that must hold.
	Assumptions []int
	// Time and MaxWork limit the call, as in Options.
	Time    time.Duration
	MaxWork int64
	// Target, if not nil, ends a solve at a solution whose Answer.Cost is no more.
	Target *uint64
	// Initial, if not nil, is the start in place of the last solution, and is read as in Options.
	Initial *wcnf.Solution
	// OnImprove and OnBound are as in Options. With several priorities, they hear of
	// the cost and the bound of each in turn.
	OnImprove func(Progress)
	OnBound   func(Progress)
}

// Answer is the outcome of a Solver's solve. Its Model is checked in full against the current
// problem and the assumptions. Its Cost and LowerBound are those of the highest priority that
// a soft constraint has, while a Status of Optimal speaks of all.
type Answer struct {
	Result
	// Costs is the Model's cost at each priority.
	Costs map[int]uint64
	// Violated is the soft constraints that the Model pays for, in order.
	Violated []Constraint
	// Failed, if the Status is Unsatisfiable, is assumptions under which there is no solution.
	// It is empty only if the hard constraints alone have none. Explain finds a minimal set.
	Failed []int
}

// Conflict is the outcome of Explain: hard constraints and assumptions that cannot all hold.
type Conflict struct {
	// Status is Unsatisfiable if there is a conflict, Satisfiable if there is a
	// solution, and Unknown if a limit came before either was found.
	Status wcnf.Status
	// Constraints lists the constraints in order, and Labels each label among them once. Those that
	// only define a variable which a file's reader added, as for a product, always hold and are left out.
	Constraints []Constraint
	Labels      []string
	Assumptions []int
	// Minimal says that the rest has a solution without any one of the labels, unlabelled
	// constraints and assumptions. It is false if a limit came first.
	Minimal bool
}

// call is a Query that has been checked, with what is left of its limits.
type call struct {
	incremental.Request
	incremental.Limits
	observer *observer
	stop     func()
}

// open checks a query, declares its variables and starts its clock. The caller must call stop.
func (s *Solver) open(ctx context.Context, q Query) (*call, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	assumptions, err := appendPacked(nil, q.Assumptions)
	if err != nil {
		return nil, fmt.Errorf("assumptions: %w", err)
	}
	if s.declare(assumptions); q.Initial != nil {
		s.problem.StartFrom(q.Initial)
	}
	o := &observer{Options: s.options, start: time.Now()}
	if o.Target = cmp.Or(q.Target, o.Target); q.OnImprove != nil {
		o.OnImprove = q.OnImprove
	}
	if q.OnBound != nil {
		o.OnBound = q.OnBound
	}
	c := &call{incremental.Request{Assumptions: assumptions}, incremental.Limits{Context: ctx, Work: incremental.Unlimited}, o, func() {}}
	if work := cmp.Or(q.MaxWork, o.MaxWork); work > 0 {
		c.Work = work
	}
	if limit := cmp.Or(q.Time, o.Time); limit > 0 {
		c.Context, c.stop = context.WithTimeout(ctx, limit)
	}
	o.OnImprove, o.OnBound = withPriority(o.OnImprove), withPriority(o.OnBound)
	return c, nil
}

func withPriority(callback func(Progress)) func(Progress) {
	if callback == nil {
		return nil
	}
	return func(p Progress) {
		p.Priority = p.session.(*incremental.Run).Priority()
		callback(p)
	}
}

// solve runs one solve within a part of the call's limits, and takes its work off them.
func (s *Solver) solve(c *call, part incremental.Limits) (Answer, error) {
	run := s.problem.NewRun(c.Request, c.observer.Target)
	c.observer.session = run
	outcome, err := run.Solve(part, c.observer)
	if err != nil {
		return Answer{}, err
	}
	c.Spend(outcome.Work)
	answer := Answer{Result: Result{Status: outcome.Status, LowerBound: outcome.Bound}, Failed: unpacked(outcome.Failed)}
	if c.account(&answer); outcome.Solution != nil {
		answer.Model, answer.Cost = slices.Clone(outcome.Model), outcome.Costs[0]
		answer.Violated, answer.Costs = handles(outcome.Violated), map[int]uint64{}
		for i, priority := range s.problem.Priorities() {
			answer.Costs[priority] = outcome.Costs[i]
		}
	}
	return answer, nil
}

// account gives an answer the call's accounts so far.
func (c *call) account(answer *Answer) {
	answer.Work, answer.Searches = c.observer.work, slices.Clone(c.observer.stats)
}

func (s *Solver) declare(lits []wcnf.Lit) {
	for _, l := range lits {
		s.problem.Declare(int(l.Var()) + 1)
	}
}

// Solve looks for a best solution under the query's assumptions, until it has proved one or
// a limit is reached. The end of ctx is such a limit, and no error.
func (s *Solver) Solve(ctx context.Context, q Query) (Answer, error) {
	if err := s.enter(); err != nil {
		return Answer{}, err
	}
	defer s.leave()
	c, err := s.open(ctx, q)
	if err != nil {
		return Answer{}, err
	}
	defer c.stop()
	return s.solve(c, c.Limits)
}

// Explain looks for a minimal conflict among the hard constraints and the query's assumptions.
// Of the query's other fields it reads only the limits.
func (s *Solver) Explain(ctx context.Context, q Query) (Conflict, error) {
	if err := s.enter(); err != nil {
		return Conflict{}, err
	}
	defer s.leave()
	c, err := s.open(ctx, Query{Assumptions: q.Assumptions, Time: q.Time, MaxWork: q.MaxWork})
	if err != nil {
		return Conflict{}, err
	}
	defer c.stop()
	c.observer.OnImprove, c.observer.OnBound, c.observer.OnTurn = nil, nil, nil
	groups := map[string]int{"": incremental.Alone}
	found, err := s.problem.Explain(c.Limits, c.Assumptions, c.observer, func(c int) int {
		label := s.labels[Constraint(c)]
		if _, known := groups[label]; !known {
			groups[label] = len(groups)
		}
		return groups[label]
	})
	if err != nil {
		return Conflict{}, err
	}
	conflict := Conflict{Status: found.Status, Constraints: handles(found.Constraints), Assumptions: unpacked(found.Assumptions), Minimal: found.Minimal}
	listed := map[string]bool{"": true}
	for _, c := range conflict.Constraints {
		if label := s.labels[c]; !listed[label] {
			conflict.Labels, listed[label] = append(conflict.Labels, label), true
		}
	}
	return conflict, nil
}

func handles(numbers []int) (constraints []Constraint) {
	for _, c := range numbers {
		constraints = append(constraints, Constraint(c))
	}
	return constraints
}
