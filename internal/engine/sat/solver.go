// Package sat is an incremental CDCL SAT solver, built to be reset and reused
// thousands of times a second as well as to run for hours.
package sat

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Lit and Var are the formula's own types, so that nothing needs converting.
type (
	Lit = wcnf.Lit
	Var = wcnf.Var
)

// NoLit stands where there is no literal.
const NoLit Lit = math.MaxUint32

// Solver is a CDCL solver. Make one with New.
type Solver struct {
	trail
	clauses  database
	watches  watchLists
	bounds   []*bound
	rows     rows
	queue    queue
	heap     heap
	phases   phases
	analysis analysis
	schedule schedule

	assumptions []Lit // assumption i is the decision of level i+1
	last        wcnf.Status
	model       wcnf.Assignment
	core        []Lit
	refuted     bool // the clauses are unsatisfiable without any assumption
	stable      bool // the current mode; see Mode

	done      <-chan struct{}
	ticks     int64
	conflicts int64
	decisions int64 // assumptions included
}

// New returns a solver without variables or clauses.
func New() *Solver {
	s := new(Solver)
	s.Reset()
	return s
}

// Reset forgets everything but keeps the memory.
func (s *Solver) Reset() {
	s.trail.reset()
	s.clauses.reset()
	s.watches.reset()
	s.rows.reset()
	s.queue.reset()
	s.heap.reset()
	s.phases.reset()
	s.analysis.marks, s.analysis.inBlock = s.analysis.marks[:0], s.analysis.inBlock[:0]
	s.schedule = newSchedule()
	s.bounds, s.assumptions = s.bounds[:0], s.assumptions[:0]
	s.refuted, s.stable = false, false
	s.ticks, s.conflicts, s.decisions = 0, 0, 0
}

// NumVars returns the number of variables.
func (s *Solver) NumVars() int { return len(s.vars) }

// NewVar returns the next unused variable.
func (s *Solver) NewVar() Var {
	checkDetail((len(s.vars)+2)*MaxBounds - 1) // a bound's reason, which is above any literal
	v := Var(len(s.vars))
	s.values = append(s.values, unset, unset)
	s.vars = append(s.vars, origin{})
	s.assigned = slices.Grow(s.assigned, len(s.vars)-len(s.assigned))
	s.watches.lists = append(s.watches.lists, span{}, span{})
	s.phases.of = append(s.phases.of, phase{})
	s.analysis.marks, s.analysis.inBlock = append(s.analysis.marks, unseen), append(s.analysis.inBlock, false)
	s.queue.add(v)
	s.heap.add()
	if s.stable {
		s.heap.push(v)
	}
	s.ticks += 4
	return v
}

// AddClause adds a clause for good.
func (s *Solver) AddClause(lits ...Lit) {
	s.backtrack(0)
	s.ticks += int64(2 + len(lits))
	clause, satisfied := s.simplified(lits)
	switch {
	case satisfied:
	case len(clause) == 0:
		s.refuted = true
	case len(clause) == 1:
		s.assign(clause[0], decided)
	default:
		s.clauses.add(clause, 0)
	}
}

// simplified returns lits without repeated and false literals.
func (s *Solver) simplified(lits []Lit) (clause []Lit, satisfied bool) {
	clause = s.analysis.learnt[:0]
	for _, l := range lits {
		if s.values[l] == isTrue {
			satisfied = true
			break
		}
		if s.values[l] == unset {
			// Setting l false for the moment exposes repeats and tautologies.
			s.values[l], s.values[l.Not()] = isFalse, isTrue
			clause = append(clause, l)
		}
	}
	for _, l := range clause {
		s.values[l], s.values[l.Not()] = unset, unset
	}
	s.analysis.learnt = clause
	return clause, satisfied
}

// Model returns the assignment found by the last satisfiable call.
func (s *Solver) Model() wcnf.Assignment { return s.model }

// Core returns assumptions of the last unsatisfiable call that cannot all hold.
func (s *Solver) Core() []Lit { return s.core }

// Ticks returns the work done since the last reset.
func (s *Solver) Ticks() int64 { return s.ticks }

// Charge adds work that the caller did on the solver's behalf.
func (s *Solver) Charge(ticks int) { s.ticks += int64(ticks) }
