package slim

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/slimsat/slimsat/internal/incremental"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

// Solver solves a problem that changes between solves, and keeps what it has learnt.
// Literals are as files write them: 3 is the third variable, and -3 its negation.
// A variable exists from when it is first named.
//
// A call that returns an error changes nothing. Calls must not overlap: one that is made
// from a callback, or while another goroutine is in one, is refused with an error.
// To stop a solve, end its context.
type Solver struct {
	options Options
	problem *incremental.Solver
	labels  map[Constraint]string
	lits    []wcnf.Lit // of the clause that is being added

	state   atomic.Int32
	numVars atomic.Int64 // as of the last call's end
}

// The states of a Solver.
const (
	ready int32 = iota
	busy
	closed
)

// Constraint identifies a clause or a linear constraint of a Solver.
// They are numbered from 0 in the order they were added, hard and soft alike.
type Constraint int

// noConstraint goes with an error, so that using it is another.
const noConstraint Constraint = -1

// NewSolver returns a solver for a problem that is still empty. The limits and callbacks of
// opts hold for each solve, unless its Query has its own. Initial is the first solve's start.
func NewSolver(opts Options) (*Solver, error) {
	if opts.Pipeline != nil {
		if err := opts.Pipeline.Validate(); err != nil {
			return nil, fmt.Errorf("pipeline: %w", err)
		}
	}
	return &Solver{options: opts, problem: newProblem(opts)}, nil
}

func newProblem(opts Options) *incremental.Solver {
	return incremental.NewSolver(session.Config{
		Pipeline: opts.Pipeline, Catalog: catalog, Seed: opts.Seed, Threads: opts.Threads,
		Memory: opts.Memory, Initial: opts.Initial, NewBackend: opts.NewBackend, Confine: teamwork.Confine, Carry: carry,
	})
}

// Close frees the solver's memory and ends its backends. Closing it again does nothing.
func (s *Solver) Close() error {
	if s != nil && s.state.Load() == closed {
		return nil
	}
	if err := s.enter(); err != nil {
		return err
	}
	defer s.state.Store(closed)
	err := s.problem.Close()
	s.problem, s.labels = nil, nil
	return err
}

// enter begins a call, which leave must end.
func (s *Solver) enter() error {
	switch {
	case s == nil:
		return errors.New("the solver is nil")
	case s.state.CompareAndSwap(ready, busy):
		if s.problem == nil { // the zero value
			s.problem = newProblem(Options{})
		}
		return nil
	case s.state.Load() == closed:
		return errors.New("the solver is closed")
	}
	return errors.New("the solver is in the middle of another call")
}

func (s *Solver) leave() {
	s.numVars.Store(int64(s.problem.NumVars()))
	s.state.Store(ready)
}

// NumVars returns the highest variable so far. It may be called at any time.
func (s *Solver) NumVars() int {
	if s == nil {
		return 0
	}
	return int(s.numVars.Load())
}

// NewVar adds a variable above all so far, and returns its number.
func (s *Solver) NewVar() (int, error) {
	if err := s.enter(); err != nil {
		return 0, err
	}
	defer s.leave()
	if s.problem.NumVars() == wcnf.MaxVars {
		return 0, fmt.Errorf("the problem has the most variables that it can, %d", wcnf.MaxVars)
	}
	s.problem.Declare(s.problem.NumVars() + 1)
	return s.problem.NumVars(), nil
}

// AddFormula adds the variables and constraints of f, without labels.
// Its clause c becomes first+c, and its sum i becomes first+f.NumClauses()+i.
func (s *Solver) AddFormula(f *wcnf.Formula) (first Constraint, err error) {
	return s.add("", func() error {
		if f == nil {
			return errors.New("the formula is nil")
		}
		return s.problem.AddFormula(f)
	})
}

// AddHard adds a clause that must hold. The label, which may be empty, names it in a Conflict.
// Hard constraints with the same label count there as one.
func (s *Solver) AddHard(label string, lits ...int) (Constraint, error) {
	return s.add(label, func() error { return s.addClause(wcnf.Hard, lits) })
}

// AddSoft adds a clause that costs the weight if it does not hold. Its priority is 0.
// A weight is at most wcnf.MaxWeight, and those of one priority sum to at most wcnf.MaxTotalWeight.
func (s *Solver) AddSoft(label string, weight uint64, lits ...int) (Constraint, error) {
	return s.add(label, func() error {
		if err := checkWeight(weight); err != nil {
			return err
		}
		return s.addClause(weight, lits)
	})
}

// AddHardLinear requires the coefficients of the true literals to add up to between low and high.
// Nil coefficients are all 1. For an open side, pass math.MinInt64 or math.MaxInt64.
func (s *Solver) AddHardLinear(label string, coefs []int64, lits []int, low, high int64) (Constraint, error) {
	return s.add(label, func() error {
		var b wcnf.Builder
		b.HardLinear(coefs, lits, low, high)
		return s.addSum(&b)
	})
}

// AddSoftLinear is AddHardLinear for a constraint that costs the weight if it does not hold.
func (s *Solver) AddSoftLinear(label string, weight uint64, coefs []int64, lits []int, low, high int64) (Constraint, error) {
	return s.add(label, func() error {
		var b wcnf.Builder
		b.SoftLinear(weight, coefs, lits, low, high)
		return s.addSum(&b)
	})
}

func (s *Solver) add(label string, add func() error) (Constraint, error) {
	if err := s.enter(); err != nil {
		return noConstraint, err
	}
	defer s.leave()
	c := Constraint(s.problem.Len())
	if err := add(); err != nil {
		if label != "" {
			err = fmt.Errorf("%s: %w", label, err)
		}
		return noConstraint, err
	}
	if label != "" {
		if s.labels == nil {
			s.labels = map[Constraint]string{}
		}
		s.labels[c] = label
	}
	return c, nil
}

func (s *Solver) addClause(weight uint64, numbers []int) (err error) {
	if s.lits, err = appendPacked(s.lits[:0], numbers); err != nil {
		return err
	}
	return s.problem.AddClause(weight, s.lits)
}

// addSum adds the one sum that b has checked and brought into normal form.
func (s *Solver) addSum(b *wcnf.Builder) error {
	f, err := b.Build()
	if err != nil {
		return errors.Unwrap(err) // without its number in b
	}
	return s.problem.AddFormula(f)
}

// SetWeight changes the weight of a soft constraint. At 0 it is dropped, until it gets another.
func (s *Solver) SetWeight(c Constraint, weight uint64) error {
	return s.change(c, func(c int) error {
		if err := checkWeight(weight); err != nil {
			return err
		}
		return s.problem.Reweigh(c, weight, s.problem.Priority(c))
	})
}

// SetPriority moves a soft constraint to another objective. Each priority has a cost of its own,
// and the highest at which two solutions differ decides which is better.
func (s *Solver) SetPriority(c Constraint, priority int) error {
	return s.change(c, func(c int) error { return s.problem.Reweigh(c, s.problem.Weight(c), priority) })
}

// Remove takes a constraint out for good. With a hard one go the learnt clauses,
// so to switch one on and off, give it a literal of its own and assume that.
func (s *Solver) Remove(c Constraint) error {
	return s.change(c, func(c int) error {
		s.problem.Remove(c)
		delete(s.labels, Constraint(c))
		return nil
	})
}

// Label returns the label of a constraint.
func (s *Solver) Label(c Constraint) (label string, err error) {
	err = s.change(c, func(int) error {
		label = s.labels[c]
		return nil
	})
	return label, err
}

func (s *Solver) change(c Constraint, change func(c int) error) error {
	if err := s.enter(); err != nil {
		return err
	}
	defer s.leave()
	if err := s.problem.Check(int(c)); err != nil {
		return err
	}
	return change(int(c))
}

func checkWeight(weight uint64) error {
	if weight > wcnf.MaxWeight {
		return fmt.Errorf("weight %d is not below 2^63", weight)
	}
	return nil
}

func appendPacked(lits []wcnf.Lit, numbers []int) ([]wcnf.Lit, error) {
	for _, n := range numbers {
		if n == 0 || n > wcnf.MaxVars || n < -wcnf.MaxVars {
			return lits, fmt.Errorf("literal %d is not in the range ±1 to ±%d", n, wcnf.MaxVars)
		}
		lits = append(lits, wcnf.FromDimacs(n))
	}
	return lits, nil
}

func unpacked(lits []wcnf.Lit) (numbers []int) {
	for _, l := range lits {
		numbers = append(numbers, l.Dimacs())
	}
	return numbers
}
