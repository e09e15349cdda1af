package bound

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/cuts"
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/branch"
)

const (
	relaxShare  = 0.12 // of the run, at most, once it is judged
	minRounds   = 4    // before it is
	firstSweeps = 19   // each later round has one more
	// On a large formula those rounds take seconds and give most of the bound, so they get up to this factor on the share.
	maxOpening = 1.5
	// From round to round, cuts may be less violated and cores lie farther away.
	firstMargin, minMargin = 0.1, 0.01
	firstReach, maxReach   = 24, 2000
	// minScan is the least ticks that a round's scan gets without a find, and nodeScan those that it gets in the tree.
	minScan, nodeScan = 100_000, 20_000
	// maxTreeRows is about the most rows with which the simplex method gets through a tree.
	maxTreeRows = 3000
	// treeTrial is the ticks for which a relaxation that suits a tree keeps its full share. Its bound says little of how near a proof is.
	treeTrial = 15 * trial
)

// Relax bounds the cost by a linear relaxation that starts without the clauses. Each round adds
// the clauses, cliques and cores that its point violates, and then solves it roughly.
// If that ends with few rows and a good bound, branch and cut goes on from them.
type Relax struct {
	pace
	env           *search.Env
	phase         func(until int64) // takes the next step; nil at the end
	work, charged int64
	bound         uint64

	program     *lp.Program
	permanent   int // rows: those of the sums
	separation  *separation
	rough       *lp.Rough
	certificate lp.Certificate
	tree        branch.Search

	rounds, sweeps int
	began          int64 // the work when this round's sweeps did
}

// RelaxName names the one Relax.
const RelaxName = "cuts"

// SharedRelax returns that search, or nil if another thread has it.
func SharedRelax(env *search.Env) search.Search {
	if !isFirst(env, RelaxName) {
		return nil
	}
	return search.Shared(env, RelaxName, newRelax)
}

// RelaxPriority returns the factor on its time.
func RelaxPriority(env *search.Env) float64 { return priorityOf[*Relax](env, RelaxName) }

func newRelax(env *search.Env) *Relax {
	s := &Relax{pace: newPace(relaxShare), env: env, program: lp.Price(env.Formula), work: int64(2 * search.Size(env.Formula))}
	s.share *= min(search.Excess(search.Size(env.Formula)), maxOpening)
	s.program.AddSums(env.Formula)
	s.permanent, s.rough = s.program.NumRows(), lp.NewRough(s.program, &s.work)
	s.separation = newSeparation(env, s.program, &s.work)
	s.separation.Margin, s.separation.Reach = firstMargin, firstReach
	s.beginRound()
	return s
}

// Run implements search.Search.
func (s *Relax) Run(budget int64) (spent int64, more bool) {
	for until := s.work + budget; s.work < until && s.phase != nil && !s.env.Done(); {
		s.phase(until)
	}
	if spent, s.charged = s.work-s.charged, s.work; s.phase == nil {
		*s = Relax{pace: s.pace} // frees the memory
	}
	return spent, s.phase != nil
}

func (s *Relax) beginRound() {
	s.separation.begin(s.rough, max((s.work-s.began)/8, minScan))
	s.phase = s.separate
}

func (s *Relax) separate(until int64) {
	if s.separation.advance(until) {
		s.began = s.work
		s.rough.Revise(s.permanent)
		s.sweeps, s.phase = 0, s.sweep
	}
}

func (s *Relax) sweep(int64) {
	const settled = 0.001
	violation := s.rough.Sweep(s.sweeps)
	if s.sweeps++; s.sweeps%lp.PricingPeriod == 0 && violation > settled {
		s.rough.Balance()
	}
	if s.sweeps >= firstSweeps+s.rounds {
		s.endRound(violation <= settled)
	}
}

func (s *Relax) endRound(solved bool) {
	before := s.certificate.Ticks()
	s.bound = max(s.bound, s.rough.Prove(&s.certificate))
	s.env.RaiseBound(s.bound)
	s.rounds, s.work = s.rounds+1, s.work+s.certificate.Ticks()-before

	cuts := s.separation
	if solved && cuts.found == 0 && cuts.Reach == maxReach || s.rounds >= minRounds && !s.review(s.env, s.work, s.bound, 0) {
		s.beginTree()
		return
	}
	if s.work < treeTrial && s.suitsTree() {
		s.share = s.full
	}
	if cuts.Reach += cuts.Reach / 4; cuts.found == 0 {
		cuts.Reach *= 2
	}
	cuts.Reach, cuts.Margin = min(cuts.Reach, maxReach), max(0.9*cuts.Margin, minMargin)
	s.beginRound()
}

// suitsTree reports whether the rows are few and the bound is good. It leaves a formula with sums to the search "branch".
func (s *Relax) suitsTree() bool {
	cost := s.env.Cost()
	return !s.env.Done() && s.permanent == 0 && s.program.NumRows() <= maxTreeRows && s.bound >= cost-cost/4 && (cost-s.bound)/2 <= cost-s.env.Bound
}

func (s *Relax) beginTree() {
	if s.phase, s.rough = nil, nil; !s.suitsTree() {
		return
	}
	s.tree.LoadProgram(s.env.Formula, s.program, s.permanent, s.cut, s.env, s.env.Rand)
	s.phase, s.due, s.share = s.branch, max(s.work+5*trial, treeTrial), s.full
}

// cut is the tree's branch.Cutter.
func (s *Relax) cut(point cuts.Point, thorough bool) (ticks int64) {
	before, scan := s.work, int64(0)
	if thorough {
		scan = nodeScan
	}
	s.separation.begin(point, scan)
	s.separation.advance(math.MaxInt64)
	ticks, s.work = s.work-before, before
	return ticks
}

// branch goes on however slowly the bound rises, since a tree's stays low until the end.
func (s *Relax) branch(until int64) {
	spent, more := s.tree.Run(until - s.work)
	if s.work += spent; !more {
		s.phase = nil
	}
	s.review(s.env, s.work, max(s.tree.Bound(), s.earlier), 0)
}
