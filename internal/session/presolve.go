package session

import (
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// siftShare is the part of the run that dropping a large formula's subsumed clauses may take. It speeds up all that follows.
const siftShare = 0.15

// preprocess is a variable so that a test can make it fail.
var preprocess = simplify.Preprocess

// prepare reduces the input and hands the head start to the searches, or settles it if nothing is left.
func (s *Session) prepare() {
	const name = "preprocess"
	began, params := time.Now(), s.Pipeline.Params.Resolved()
	if need := preprocessFootprint.on(s.input); s.Pipeline.Preprocess && !s.hasRoom(need) {
		s.warnOfMemory("skipping preprocessing", need)
	} else if s.Pipeline.Preprocess {
		s.guard("preprocessing failed; carrying on without it", func() {
			s.reduction = preprocess(s.ctx, s.input, simplify.Options{Budget: s.preprocessBudget(params.Preprocess.Budget), Sifting: int64(siftShare * s.limit() * search.TicksPerSecond)})
		})
	}
	if s.reduction == nil {
		s.reduction = simplify.Normalize(s.input)
	}
	s.account(name, s.reduction.Work, time.Since(began))
	if s.reduction.Unsatisfiable {
		s.raiseBound(noCost, name)
		return
	}
	f := s.reduction.Formula
	s.root, s.catalog = search.NewEnv(s.ctx, f, s.Seed), s.Catalog(f)
	s.root.Params, s.root.Warn, s.root.Input, s.root.Reduction = params, s.warn, s.input, s.reduction
	s.prepared.Store(true)
	s.raiseBound(0, name)
	if start := s.headStart.Load(); start != nil {
		if s.root.Offer(s.reduction.Project(start.model)); s.inputCost(s.root.Cost()) < start.cost {
			s.credit(name, start.cost, s.inputCost(s.root.Cost())) // it may fix variables at better values
		}
	} else if f.NumVars() == 0 && s.root.Offer(nil) {
		s.credit(name, noCost, s.reduction.Offset)
	}
}

// inputCost converts a cost of the reduced formula.
func (s *Session) inputCost(cost uint64) uint64 {
	if cost == noCost {
		return noCost
	}
	return cost + s.reduction.Offset
}

// Best returns a copy of the best solution of the input and its cost, or nil. It may be called during a run.
func (s *Session) Best() (wcnf.Assignment, uint64) {
	if start := s.headStart.Load(); start != nil && (!s.prepared.Load() || s.inputCost(s.root.Cost()) > start.cost) {
		return slices.Clone(start.model), start.cost
	}
	if !s.prepared.Load() || s.root.Cost() == noCost {
		return nil, noCost
	}
	a := make(wcnf.Assignment, s.root.Formula.NumVars())
	cost := s.root.CopyBest(a)
	return s.reduction.Lift(a), s.inputCost(cost)
}
