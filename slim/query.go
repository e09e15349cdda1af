package slim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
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
	// Constraints lists the constraints in order, and Labels each label among them once.
	Constraints []Constraint
	Labels      []string
	Assumptions []int
	// Minimal says that the rest has a solution without any one of the labels, unlabelled
	// constraints and assumptions. It is false if a limit came first.
	Minimal bool
}

// call is a Query that has been checked, with the limits that are left of it.
type call struct {
	Options
	incremental.Request
	ctx   context.Context
	stop  context.CancelFunc
	start time.Time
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
	s.declare(assumptions)
	c := &call{Options: s.options, Request: incremental.Request{Assumptions: assumptions}, ctx: ctx, stop: func() {}, start: time.Now()}
	c.Time, c.MaxWork, c.Target = cmp.Or(q.Time, c.Time), max(cmp.Or(q.MaxWork, c.MaxWork), 0), cmp.Or(q.Target, c.Target)
	if q.Initial != nil {
		c.Initial, s.memory.last = q.Initial, nil
	}
	if q.OnImprove != nil {
		c.OnImprove = q.OnImprove
	}
	if q.OnBound != nil {
		c.OnBound = q.OnBound
	}
	if c.Time > 0 {
		c.ctx, c.stop = context.WithTimeout(ctx, c.Time)
	}
	return c, nil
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
	return s.solve(*c)
}

// Explain looks for a minimal conflict among the hard constraints and the query's assumptions.
// Of the query's other fields it reads only the limits.
func (s *Solver) Explain(ctx context.Context, q Query) (Conflict, error) {
	if err := s.enter(); err != nil {
		return Conflict{}, err
	}
	defer s.leave()
	c, err := s.open(ctx, q)
	if err != nil {
		return Conflict{}, err
	}
	defer c.stop()
	groups := map[string]int{"": 0}
	found := s.problem.Explain(c.ctx, c.Assumptions, func(c int) int {
		label := s.labels[Constraint(c)]
		if _, known := groups[label]; !known {
			groups[label] = len(groups)
		}
		return groups[label]
	}, cmp.Or(c.MaxWork, math.MaxInt64))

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
