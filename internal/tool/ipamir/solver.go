// Package ipamir gives a slim.Solver the behaviour of IPAMIR, the C interface of the
// MaxSAT Evaluation's incremental track. The folder lib exports it to C.
package ipamir

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/tool/numbering"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// The results of Solve.
const (
	Unknown       = 0
	Satisfiable   = 10
	Unsatisfiable = 20
	Optimal       = 30
	Unsupported   = 40
)

const pollInterval = 2 * time.Millisecond

var pipeline = sync.OnceValue(configs.Default)

// Solver collects changes, and passes them on at the next solve.
type Solver struct {
	// Terminate, if not nil, is polled during a solve, on the goroutine that called it.
	Terminate func() bool

	solver    *slim.Solver
	variables numbering.Numbering
	softs     map[int32]*soft
	answer    slim.Answer
	broken    bool

	hard        []int32 // clauses that end in 0, and then the start of the next
	changed     []*soft
	assumptions []int32
}

type soft struct {
	lit            int32
	constraint     slim.Constraint
	added          bool
	weight, wanted uint64
}

// New returns a solver for an empty problem.
func New() *Solver {
	solver, err := slim.NewSolver(slim.Options{Pipeline: pipeline()})
	return &Solver{solver: solver, softs: map[int32]*soft{}, broken: err != nil}
}

// Release frees the solver's memory.
func (s *Solver) Release() { s.solver.Close() }

// note reports whether l is a literal. If not, the problem is unknown, and no later solve has an answer.
func (s *Solver) note(l int32) bool {
	if l == 0 || l == math.MinInt32 {
		s.broken = true
		return false
	}
	s.variables.Note(l)
	return true
}

// AddHard adds a literal to the open hard clause, or ends that with 0.
func (s *Solver) AddHard(l int32) {
	if l == 0 || s.note(l) {
		s.hard = append(s.hard, l)
	}
}

// AddSoftLit sets the weight that is paid when l is true.
func (s *Solver) AddSoftLit(l int32, weight uint64) {
	if !s.note(l) {
		return
	}
	if s.softs[l] == nil {
		s.softs[l] = &soft{lit: l}
	}
	s.softs[l].wanted = weight
	s.changed = append(s.changed, s.softs[l])
}

// Assume makes l hold in the next solve.
func (s *Solver) Assume(l int32) {
	if s.note(l) {
		s.assumptions = append(s.assumptions, l)
	}
}

// Solve returns Unsupported while a clause is open or the weights are too large, and for good after any other fault.
func (s *Solver) Solve() int {
	assumptions := s.assumptions
	s.assumptions, s.answer = nil, slim.Answer{}
	if s.broken || len(s.hard) > 0 && s.hard[len(s.hard)-1] != 0 {
		return Unsupported
	}
	if s.broken = s.addClauses() != nil; s.broken || s.reweigh() != nil {
		return Unsupported
	}
	answer, err := s.search(slim.Query{Assumptions: s.variables.AppendLits(nil, assumptions)})
	if err != nil {
		return Unsupported
	}
	switch s.answer = answer; answer.Status {
	case wcnf.Optimal:
		return Optimal
	case wcnf.Satisfiable:
		return Satisfiable
	case wcnf.Unsatisfiable:
		return Unsatisfiable
	}
	return Unknown
}

func (s *Solver) addClauses() error {
	if err := s.variables.Commit(s.solver); err != nil {
		return err
	}
	var clause []int
	for _, l := range s.hard {
		if l != 0 {
			clause = append(clause, s.variables.Lit(l))
			continue
		}
		if _, err := s.solver.AddHard("", clause...); err != nil {
			return err
		}
		clause = clause[:0]
	}
	s.hard = nil
	return nil
}

// reweigh lowers weights before it raises any, so that only the final total must fit.
// After an error, the next solve tries again.
func (s *Solver) reweigh() (err error) {
	for _, rising := range []bool{false, true} {
		for _, c := range s.changed {
			switch {
			case c.wanted == c.weight || c.wanted > c.weight != rising:
				continue
			case c.added:
				err = s.solver.SetWeight(c.constraint, c.wanted)
			default:
				c.constraint, err = s.solver.AddSoft("", c.wanted, -s.variables.Lit(c.lit))
			}
			if err != nil {
				return err
			}
			c.added, c.weight = true, c.wanted
		}
	}
	s.changed = s.changed[:0]
	return nil
}

// search leaves the caller's goroutine, and so its thread, free to poll.
func (s *Solver) search(q slim.Query) (answer slim.Answer, err error) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	if s.Terminate == nil {
		return s.solver.Solve(ctx, q)
	}
	if s.Terminate() {
		return slim.Answer{}, nil
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		answer, err = s.solver.Solve(ctx, q)
	}()
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	for {
		select {
		case <-done:
			return answer, err
		case <-poll.C:
			if ctx.Err() == nil && s.Terminate() {
				stop()
			}
		}
	}
}

// Objective returns the cost of the last solve's solution, or 0 if it had none.
func (s *Solver) Objective() uint64 {
	if s.answer.Model == nil {
		return 0
	}
	return s.answer.Cost
}

// Value returns l or -l, whichever holds in the last solve's solution, or 0 if it had none.
// A variable that was never named is false.
func (s *Solver) Value(l int32) int32 {
	switch {
	case s.answer.Model == nil || l == math.MinInt32:
		return 0
	case s.variables.Holds(s.answer.Model, l):
		return l
	}
	return -l
}
