package evolve

import (
	"cmp"

	"github.com/slimsat/slimsat/wcnf"
)

// The heuristic scopes: which individuals get local search.
const (
	scopeAll            = "all"
	scopeBetterThanMean = "better_than_mean"
)

// The paper grades difficulty by variables × clauses, and tunes for 60 and 300 seconds.
const (
	mediumDifficulty, highDifficulty = 2e5, 1e7
	longRunSeconds                   = (60 + 300) / 2
)

type tuning struct {
	np    int
	lss   float64
	scope string
}

// paperTuning is the choice of section 4 of the paper.
func paperTuning(difficulty, seconds float64) tuning {
	short, long := tuning{30, 0.05, scopeAll}, tuning{30, 0.1, scopeAll}
	switch {
	case difficulty >= highDifficulty:
		short, long = tuning{5, 0.025, scopeBetterThanMean}, tuning{5, 0.075, scopeBetterThanMean}
	case difficulty >= mediumDifficulty:
		short, long = tuning{5, 0.025, scopeAll}, tuning{10, 0.1, scopeBetterThanMean}
	}
	if seconds >= longRunSeconds {
		return long
	}
	return short
}

// deMaxSAT is binary differential evolution with GSAT and random walk
// (Framil, Cabalar and Santos, algorithm 1).
type deMaxSAT struct {
	*arena
	tuning
	members   population
	target    int
	stepsLeft int // of the target's local search
}

func newDeMaxSAT(a *arena) *deMaxSAT {
	keys := &a.keys.DeMaxSAT
	paper := paperTuning(float64(a.formula.NumVars())*float64(a.formula.NumClauses()), a.seconds)
	chosen := tuning{cmp.Or(keys.NP, paper.np), cmp.Or(keys.LSS, paper.lss), cmp.Or(keys.Scope, paper.scope)}
	return &deMaxSAT{arena: a, tuning: chosen}
}

func (s *deMaxSAT) adopt() { s.admit(&s.members, s.np) }

func (s *deMaxSAT) step() {
	switch {
	case len(s.members) < s.np:
		s.randomize()
		s.store(s.members.add())
	case s.stepsLeft > 0:
		s.refine(&s.members[s.target])
	default:
		s.challenge(&s.members[s.target])
		if s.target = (s.target + 1) % s.np; s.inScope(&s.members[s.target]) {
			s.stepsLeft = partOf(s.lss, s.formula.NumVars())
		}
	}
}

// inScope counts an individual at the mean as better, or a population of equals would never change.
func (s *deMaxSAT) inScope(x *individual) bool {
	if s.scope != scopeBetterThanMean {
		return s.scope == scopeAll
	}
	var excess float64
	for _, y := range s.members {
		excess += s.penalty(x.fitness) - s.penalty(y.fitness)
	}
	s.charge(len(s.members))
	return excess <= 0
}

// refine takes the steps of local search, whether or not they leave x better.
func (s *deMaxSAT) refine(x *individual) {
	s.moveTo(x.genes)
	for ; s.stepsLeft > 0 && s.running(); s.stepsLeft-- {
		s.flips++
		if s.chance(s.keys.DeMaxSAT.PRW) {
			s.flip(s.randomVarOf(s.falsifiedClause()))
		} else {
			s.flip(s.gsat())
		}
	}
	s.store(x)
}

// gsat returns a random one of the variables with the highest score.
func (s *deMaxSAT) gsat() wcnf.Var {
	best := s.newContest()
	if promising := s.engine.Promising(); len(promising) > 0 {
		for _, v := range promising {
			best.enter(v, s.engine.Score(v))
		}
		s.charge(len(promising))
		return best.winner
	}
	for v := range wcnf.Var(s.formula.NumVars()) {
		best.enter(v, s.engine.Score(v))
	}
	s.charge(s.formula.NumVars() / 2)
	return best.winner
}

// challenge replaces x by its trial vector, if that is no worse.
func (s *deMaxSAT) challenge(x *individual) {
	keys, p, r := &s.keys.DeMaxSAT, s.members, s.threeOthers(s.np, s.target)
	s.child.differential(x.genes, p[r[0]].genes, p[r[1]].genes, p[r[2]].genes, keys.F, keys.CR, s.rng)
	s.moveToChild()
	if !x.beats(s.fitness()) {
		s.store(x)
	}
}
