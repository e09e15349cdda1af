// Package branch is branch and bound on the linear relaxation, by plunges from the best estimate.
// It steers in floating point. Its solutions are checked exactly, and so are the bounds that it reports.
package branch

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// integral is how near to 0 or 1 a value counts as there.
	integral = 1e-6
	// plunge is the number of dead ends after which the search goes elsewhere.
	plunge = 30
)

// Judge is the part of search.Judge that the search needs.
type Judge interface {
	Cost() uint64
	Offer(a wcnf.Assignment) bool
}

// Search is the search. The zero value is ready to load.
type Search struct {
	formula    *wcnf.Formula
	judge      Judge
	rng        *rand.Rand
	relaxation lp.Simplex
	propagator *sat.Solver
	synced     int // the relaxation has the propagator's trail up to here
	path       []node
	frontier   frontier
	remaining  float64 // what the latest point's fractions are expected to cost
	route      []int32
	done       bool
	choice     choice
	values     wcnf.Assignment
	proof      proof
	cutting    cutting

	deadEnds, patience int
	restarted          int64 // the ticks by the last restart
	work, charged      int64
}

// A node is a branch on the way to the current one.
type node struct {
	lit          wcnf.Lit
	level, trail int   // the propagator's, before the branch
	second       bool  // the other branch has been tried or shelved
	step         int32 // in the frontier, or 0
	// cost is the relaxation's before the branch, value the literal's there, and remaining the search's.
	cost, value, remaining float64
	measured               bool
	bound                  uint64 // proved before the branch
}

// Load starts afresh on f, and keeps the memory. If the judge is a Prover, the search proves bounds to it.
func (s *Search) Load(f *wcnf.Formula, judge Judge, rng *rand.Rand) {
	s.relaxation.Load(f)
	s.begin(f, judge, rng)
}

func (s *Search) begin(f *wcnf.Formula, judge Judge, rng *rand.Rand) {
	if s.propagator == nil {
		s.propagator = sat.New()
	}
	s.formula, s.judge, s.rng = f, judge, rng
	s.proof, s.cutting = newProof(judge), cutting{}
	s.propagator.Reset()
	s.propagator.LoadHard(f)
	s.choice.reset(f)
	s.values = append(s.values[:0], make([]bool, f.NumVars())...)
	s.path, s.synced, s.done = s.path[:0], 0, !s.propagator.Settle()
	s.frontier = frontier{s.frontier.steps[:0], s.frontier.leaves[:0]}
	s.deadEnds, s.patience = 0, plunge
	s.work, s.charged, s.restarted = int64(8*f.NumVars()+2*f.NumTerms()), 0, 0
}

func (s *Search) ticks() int64 {
	return s.work + s.relaxation.Ticks() + s.propagator.Ticks() + s.proof.certificate.Ticks()
}

// Run implements search.Search. It ends when the tree is exhausted.
func (s *Search) Run(budget int64) (spent int64, more bool) {
	for limit := s.ticks() + budget; !s.done && s.ticks() < limit; {
		s.step(limit - s.ticks())
	}
	s.report()
	spent, s.charged = s.ticks()-s.charged, s.ticks()
	return spent, !s.done
}

// step solves the current node, and goes on to a child or back.
func (s *Search) step(budget int64) {
	trail := s.propagator.Trail()
	for _, l := range trail[s.synced:] {
		s.relaxation.Fix(l)
	}
	s.synced, s.work = len(trail), s.work+20
	cutoff := s.cutoff()
	status := s.relaxation.Solve(cutoff, budget)
	if status == lp.Unfinished {
		return
	}
	s.measure(status, cutoff)
	if s.certify(); status == lp.Beyond || s.proof.bound >= s.judge.Cost() {
		s.proof.dismiss(s.proof.bound)
		s.backtrack()
		return
	}
	if !s.fixByReducedCost(cutoff - s.relaxation.Cost()) {
		s.backtrack()
		return
	}
	if s.contradicted() {
		return
	}
	l := s.choose()
	if s.cut(l == sat.NoLit) {
		return
	}
	if l == sat.NoLit {
		if s.offer() {
			return // the cutoff has fallen
		}
		if l = s.anyOpen(); l == sat.NoLit {
			s.backtrack()
			return
		}
	}
	if !s.descend(node{lit: l, cost: s.relaxation.Cost(), value: s.value(l), remaining: s.remaining}) {
		s.backtrack()
	}
}

// cutoff returns the cost of the dearest solution that is still wanted, and a margin for rounding.
func (s *Search) cutoff() float64 {
	if cost := s.judge.Cost(); cost != search.NoCost {
		return float64(cost)*(1+1e-12) - 0.99
	}
	return math.Inf(1)
}

func (s *Search) value(l wcnf.Lit) float64 {
	if l.IsPos() {
		return s.relaxation.Value(l.Var())
	}
	return 1 - s.relaxation.Value(l.Var())
}

// fixByReducedCost fixes the variables that would cost more than the gap to move. It reports false on a conflict.
func (s *Search) fixByReducedCost(gap float64) bool {
	s.work += int64(len(s.values) / 2)
	for v := range wcnf.Var(len(s.values)) {
		if cost := s.relaxation.ReducedCost(v); math.Abs(cost) > gap && !s.relaxation.IsFixed(v) {
			if s.mayExclude(v.Lit(cost > 0)) && !s.propagator.Fix(v.Lit(cost < 0)) {
				return false
			}
		}
	}
	return true
}

// contradicted reports whether propagation has since ruled out the relaxation's point.
func (s *Search) contradicted() bool {
	for _, l := range s.propagator.Trail()[s.synced:] {
		if s.value(l) < 1-integral {
			return true
		}
	}
	return false
}

// offer rounds the relaxation's point, and reports whether that is a better solution.
func (s *Search) offer() bool {
	for v := range s.values {
		s.values[v] = s.relaxation.Value(wcnf.Var(v)) > 0.5
	}
	for _, l := range s.propagator.Trail() { // a tolerance may exceed a column's whole range
		s.values.Set(l)
	}
	s.work += int64(s.formula.NumLits() + s.formula.NumTerms())
	cost, err := s.formula.Cost(s.values)
	return err == nil && cost < s.judge.Cost() && s.judge.Offer(s.values)
}

// anyOpen returns the rounded literal of an unassigned variable, or NoLit.
// The relaxation may have overlooked a constraint, or a small violation of one.
func (s *Search) anyOpen() wcnf.Lit {
	for v := range wcnf.Var(len(s.values)) {
		if !s.propagator.IsAssigned(v) {
			return s.values.Lit(v)
		}
	}
	return sat.NoLit
}

// descend takes a branch, and reports whether propagation allows it.
func (s *Search) descend(n node) bool {
	n.level, n.trail, n.bound = s.propagator.Level(), len(s.propagator.Trail()), s.proof.bound
	s.cutting.rounds = 0
	s.path = append(s.path, n)
	return s.propagator.Fix(n.lit)
}

// backtrack goes on to the latest branch that has not been tried. After some
// dead ends it starts over, or once there is a solution, goes to the best branch.
func (s *Search) backtrack() {
	solved := s.judge.Cost() != search.NoCost
	switch s.deadEnds++; {
	case !solved && s.deadEnds > s.patience && len(s.path) > 0:
		s.complete()
		s.deadEnds, s.patience = 0, s.patience+s.patience/4
		return
	case solved && s.deadEnds > plunge && len(s.frontier.steps) < maxFrontier:
		s.shelve()
	}
	for i := len(s.path) - 1; i >= 0; i-- {
		if n := s.path[i]; !n.second && s.isWanted(n.cost, n.bound) {
			s.truncate(i)
			if s.descend(node{lit: n.lit.Not(), second: true, cost: n.cost, value: 1 - n.value}) {
				return
			}
		}
	}
	s.deadEnds, s.done = 0, !s.jump()
}

// truncate undoes all but so many branches.
func (s *Search) truncate(depth int) {
	if depth == len(s.path) {
		return
	}
	n := s.path[depth]
	if n.trail < s.synced {
		for _, l := range s.propagator.Trail()[n.trail:s.synced] {
			s.relaxation.Release(l.Var())
		}
		s.synced = n.trail
	}
	s.propagator.RetractTo(n.level)
	s.path, s.proof.bound = s.path[:depth], n.bound
}
