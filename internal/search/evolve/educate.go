package evolve

import (
	"math"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Annealing cools to this part of its first temperature. Weighting search does the rest.
	finalHeat = 0.6
	// After annealing, weighting search gets the effort divided by this.
	afterAnnealing = 8
	// The judge sees a weighting search this many times, since parts of it may be gains.
	polishRounds = 4
	// Recombination gets a multiple of the effort: twice as much after a gain, else half.
	minShare, maxShare = 1.0 / 32, 4
)

// educate turns the engine's assignment into the trial. If that
// improves the best solution, even in part, the trial is the new best.
func (s *memetic) educate() {
	before := s.judge.Cost()
	if s.formula.NumHard() == 0 {
		s.anneal(s.trialRates.heat)
		s.polish(s.effort / afterAnnealing)
	} else {
		s.polish(s.effort)
	}
	if s.judge.Cost() != search.NoCost && !s.over() {
		s.recombine()
	}
	if s.judge.Cost() < before {
		s.moveToIncumbent()
	}
	s.store(&s.trial)
}

// repair asks the SAT solver for a solution, deciding every variable as the engine has it.
// If the solver runs out of budget, the repair is left to local search.
func (s *memetic) repair() {
	if s.solver == nil {
		s.solver = s.newSolver()
	}
	for v, value := range s.engine.Values() {
		s.solver.Prefer(wcnf.Var(v).Lit(value))
	}
	s.solve(s.solver, s.effort)
}

// anneal takes Metropolis sweeps. Where soft clauses frustrate each other, they reach
// orderly solutions that weighting search does not.
func (s *memetic) anneal(heat float64) {
	s.engine.Restart(s.engine.Values(), s.engine.BaseWeight)
	s.local.EndRound()
	n := wcnf.Var(s.formula.NumVars())
	for start := s.work(); s.work()-start < s.effort; s.charge(drawTicks * int(n)) {
		progress := float64(s.work()-start) / float64(s.effort)
		temperature := heat * s.effect * (1 - (1-finalHeat)*progress)
		for v := range n {
			if s.engine.Score(v) >= -temperature*s.rng.ExpFloat64() {
				s.flip(v)
			}
		}
	}
	if best, cost := s.engine.Best(); cost < s.engine.Cost() {
		s.moveToValues(best)
	}
	s.effect = 0
	for v := range n {
		s.effect += math.Abs(s.engine.Score(v)) / float64(n)
	}
}

// polish runs weighting search, and ends at the best solution that it met, if any.
// Most trials need no other repair, so the SAT solver waits for a round to fail.
func (s *memetic) polish(budget int64) {
	s.local.Resume()
	for round := range polishRounds {
		s.local.Walk(budget / polishRounds)
		s.here.pack(s.engine.Values())
		s.judge.Absorb(s.engine.Values())
		if round == 0 && s.bestCost() == search.NoCost {
			s.repair()
		}
	}
	if best, cost := s.engine.Best(); cost != search.NoCost {
		s.judge.Absorb(best)
		s.moveToValues(best)
	}
}

// recombine mates the engine's assignment with the best solution.
func (s *memetic) recombine() {
	if s.credit += int64(s.share * float64(s.effort)); s.credit <= 0 {
		return
	}
	before := s.judge.Cost()
	spent := s.recombiner.Recombine(s.engine.Values(), s.credit)
	s.ticks, s.credit = s.ticks+spent, s.credit-spent
	if s.judge.Cost() < before {
		s.share = min(2*s.share, maxShare)
	} else {
		s.share = max(s.share/2, minShare)
	}
}
