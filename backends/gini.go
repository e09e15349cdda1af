package backends

import (
	"context"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/wcnf"
)

// GiniSolver is the part of *gini.Gini that slimsat uses, with L for z.Lit and V for z.Var.
// Naming the methods instead of the type spares slimsat a dependency on gini's module.
type GiniSolver[L, V ~uint32] interface {
	Add(m L)
	Assume(ms ...L)
	Try(limit time.Duration) int
	Value(m L) bool
	Why(dst []L) []L
	MaxVar() V
}

// Gini returns a backend that runs slimsat's core-guided and linear searches in
// process on gini. A program that imports github.com/go-air/gini writes
//
//	backends.Gini(gini.New)
//
// gini has no work limit but a clock, so runs do not repeat exactly.
// Like any solver from outside slimsat, it is untrusted.
func Gini[S GiniSolver[L, V], L, V ~uint32](newSolver func() S) Backend {
	return &giniBackend[L, V]{newSolver: func() GiniSolver[L, V] { return newSolver() }}
}

type giniBackend[L, V ~uint32] struct {
	newSolver func() GiniSolver[L, V]
	search    optimize.Solver
}

func (b *giniBackend[L, V]) Solve(ctx context.Context, p Problem) (Answer, error) {
	start := time.Now()
	oracle := &giniOracle[L, V]{ctx: ctx, solver: b.newSolver()}
	status, model := b.search.Solve(oracle, p.Formula, p.Hint, p.Work, p.Seed)
	return Answer{Status: status, Model: model, Work: external.Ticks(time.Since(start)), Untrusted: true}, nil
}

func (b *giniBackend[L, V]) Close() error { return nil }

const (
	// giniSlice is the longest that gini runs before the context is looked at again.
	giniSlice = 50 * time.Millisecond
	// giniOffset turns a wcnf.Lit into a z.Lit: the packing is the same, but gini counts from 1.
	giniOffset = 2
)

// giniOracle implements optimize.Oracle.
type giniOracle[L, V ~uint32] struct {
	ctx     context.Context
	solver  GiniSolver[L, V]
	model   wcnf.Assignment
	assumed []L
	core    []wcnf.Lit
	refuted bool // gini forgets a conflict at the top level when it is given another clause
	ticks   int64
}

func (o *giniOracle[L, V]) NewVar() wcnf.Var {
	o.model = append(o.model, false)
	return wcnf.Var(len(o.model) - 1)
}

func (o *giniOracle[L, V]) AddClause(lits ...wcnf.Lit) {
	for _, l := range lits {
		o.solver.Add(L(l + giniOffset))
	}
	o.solver.Add(0)
}

func (o *giniOracle[L, V]) Solve(assumptions []wcnf.Lit, budget int64) wcnf.Status {
	o.assumed = o.assumed[:0]
	for _, l := range assumptions {
		o.assumed = append(o.assumed, L(l+giniOffset))
	}
	for spent := int64(0); spent < budget && o.ctx.Err() == nil; {
		start := time.Now()
		status := o.try(seconds(min(float64(budget-spent)/search.TicksPerSecond, giniSlice.Seconds())))
		spent += external.Ticks(time.Since(start))
		if status != wcnf.Unknown {
			o.ticks += spent
			return status
		}
	}
	o.ticks += max(budget, 1)
	return wcnf.Unknown
}

func (o *giniOracle[L, V]) try(limit time.Duration) wcnf.Status {
	if o.refuted {
		return wcnf.Unsatisfiable
	}
	o.solver.Assume(o.assumed...)
	switch o.solver.Try(limit) {
	case 1:
		o.readModel()
		return wcnf.Satisfiable
	case -1:
		o.readCore()
		// gini would learn from this conflict in its next call, and exits the program if that
		// refutes the clauses. Any new clause makes it drop the conflict instead.
		o.AddClause(wcnf.Var(0).Pos(), wcnf.Var(0).Neg())
		return wcnf.Unsatisfiable
	}
	return wcnf.Unknown
}

// readModel asks only about variables that gini has seen, since others are out of its bounds.
func (o *giniOracle[L, V]) readModel() {
	for v := range min(len(o.model), int(o.solver.MaxVar())) {
		o.model[v] = o.solver.Value(L(wcnf.Var(v).Pos() + giniOffset))
	}
}

// readCore keeps each failed assumption once. gini may also list fixed literals.
func (o *giniOracle[L, V]) readCore() {
	failed := o.solver.Why(nil)
	slices.Sort(failed)
	o.core = o.core[:0]
	for _, m := range o.assumed {
		if _, found := slices.BinarySearch(failed, m); found {
			o.core = append(o.core, wcnf.Lit(m-giniOffset))
		}
	}
	o.refuted = len(o.core) == 0
}

func (o *giniOracle[L, V]) Model() wcnf.Assignment { return o.model }
func (o *giniOracle[L, V]) Core() []wcnf.Lit       { return o.core }
func (o *giniOracle[L, V]) Ticks() int64           { return o.ticks }

// Prefer does nothing, since gini has no call to set a phase.
func (o *giniOracle[L, V]) Prefer(wcnf.Lit) {}
