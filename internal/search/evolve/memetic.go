package evolve

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
)

const (
	// minF is that of jDE (Brest et al., 2006).
	minF = 0.1
	// Heats are drawn from this range, evenly in the logarithm.
	minHeat, maxHeat = 0.05, 0.12

	// The effort for a trial starts no higher than the first limit, so that a generation
	// ends on any formula. Each restart multiplies it, up to the second.
	maxFirstEffort, maxEffort = search.TicksPerSecond / 25, search.TicksPerSecond
	effortGrowth              = 4
)

// rates are the F, CR and heat of annealing that an individual was made with, and passes on.
type rates struct{ f, cr, heat float64 }

// memetic is self-adapting differential evolution in which every trial is polished
// by local search, repaired if need be, and recombined with the best solution.
type memetic struct {
	*arena
	local      *walk.Weighting
	solver     *sat.Solver // made when first needed
	recombiner search.Recombiner

	members    population
	rates      []rates // by member
	target     int
	trial      individual
	trialRates rates

	effort int64   // the ticks for a trial's repair, and for its local search
	share  float64 // of recombination
	credit int64   // its ticks not yet spent; one local solve may overdraw them
	effect float64 // the unit of heat: what a flip changes on average, where annealing last ended
	leader fitness // the best since the last restart
	idle   int     // trials since it improved
}

func newMemeticSearch(setup Setup) *Search {
	local := walk.NewSPB(setup.Env)
	local.Restart(local.Values(), local.BaseWeight)
	a, keys := newArena(setup, local.Engine), &setup.Keys.Memetic
	return &Search{arena: a, algorithm: &memetic{
		arena: a, local: local, recombiner: setup.Recombiner, rates: make([]rates, keys.Population),
		effort: min(keys.Effort*int64(setup.Formula.NumLits()), maxFirstEffort), share: 1, leader: unfit,
	}}
}

func (s *memetic) adopt() {
	s.store(&s.trial)
	s.trialRates = s.redraw(rates{}, 1)
	s.join()
}

func (s *memetic) step() {
	keys := &s.keys.Memetic
	switch {
	case len(s.members) < keys.Population:
		s.found()
		s.educate()
		s.join()
	case s.idle >= keys.Patience*keys.Population:
		s.members, s.leader = s.members[:0], unfit
		s.effort = min(effortGrowth*s.effort, maxEffort)
	default:
		s.challenge()
		s.target = (s.target + 1) % keys.Population
	}
}

// found moves to a new founder: the best solution with genes redrawn, none for the first and
// up to the spread for the last. On a large formula, a random start would never catch up.
func (s *memetic) found() {
	part := 1.0
	if s.judge.Cost() != search.NoCost {
		s.moveToIncumbent()
		keys := &s.keys.Memetic
		part = min(1, float64(keys.Spread)/float64(s.formula.NumVars())) * float64(len(s.members)) / float64(keys.Population-1)
	}
	s.mutate(s.allGenes, part/2)
	s.trialRates = s.redraw(rates{}, 1)
}

// join adds the trial to the population, in place of the worst if that is full.
func (s *memetic) join() {
	i := len(s.members)
	if i < s.keys.Memetic.Population {
		s.members.add()
	} else {
		i = s.members.worst()
	}
	s.replace(i)
}

func (s *memetic) replace(i int) {
	s.members[i].set(s.trial.genes, s.trial.fitness)
	s.rates[i] = s.trialRates
	if s.trial.beats(s.leader) {
		s.leader, s.idle = s.trial.fitness, 0
	}
}

// challenge replaces the target by its trial, if that is no worse and new.
func (s *memetic) challenge() {
	s.trialRates = s.redraw(s.rates[s.target], s.keys.Memetic.Adaptation)
	p, r, others := s.members, s.trialRates, s.threeOthers(len(s.members), s.target)
	s.child.differential(p[s.target].genes, p[others[0]].genes, p[others[1]].genes, p[others[2]].genes, r.f, r.cr, s.rng)
	s.moveToChild()
	s.educate()
	s.idle++
	if !p[s.target].beats(s.trial.fitness) && !p.contains(s.trial.genes) {
		s.replace(s.target)
	}
}

// redraw changes each rate with the given chance. Rates survive with the trials that they made.
func (s *memetic) redraw(r rates, chance float64) rates {
	if s.chance(chance) {
		r.f = minF + (1-minF)*s.rng.Float64()
	}
	if s.chance(chance) {
		r.cr = s.rng.Float64()
	}
	if s.chance(chance) {
		r.heat = minHeat * math.Pow(maxHeat/minHeat, s.rng.Float64())
	}
	return r
}
