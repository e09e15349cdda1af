package walk

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

const maxSweeps = 1 << 17

// Anneal is simulated annealing, in cycles of growing length from the best solution.
// It suits formulas whose soft clauses frustrate each other, such as spin glasses and cuts.
type Anneal struct {
	*Engine
	judge     search.Judge
	params    params.Anneal
	rng       random.Source
	incumbent wcnf.Assignment
	// thresholds holds quantiles of the exponential distribution, to spare a logarithm per step.
	thresholds [1 << 12]float64

	first         float64 // temperature
	sweep, sweeps int
	fitted        bool
}

// NewAnnealIfSoft returns nil if the formula has hard clauses.
func NewAnnealIfSoft(env *search.Env) search.Search {
	if env.Formula.NumHard() > 0 {
		return nil
	}
	return NewAnneal(env)
}

// NewAnneal returns the search, which needs a solution to start from.
func NewAnneal(env *search.Env) *Anneal {
	incumbent := make(wcnf.Assignment, env.Formula.NumVars())
	s := &Anneal{Engine: NewEngine(env.Formula, incumbent), judge: env, params: env.Params.Anneal, rng: random.From(env.Rand), incumbent: incumbent}
	for i := range s.thresholds {
		s.thresholds[i] = -math.Log((float64(i) + 0.5) / float64(len(s.thresholds)))
	}
	return s
}

// Fit makes the search a single cycle of about budget ticks.
func (s *Anneal) Fit(budget int64) *Anneal {
	const ticksPerStep = 4
	s.sweeps = int(budget/int64(ticksPerStep*len(s.vars)+1)) / 2
	s.sweep = s.sweeps
	s.fitted = true
	return s
}

// Run implements search.Search.
func (s *Anneal) Run(budget int64) (int64, bool) {
	start := s.ticks
	for s.ticks-start < budget {
		if s.sweep == s.sweeps {
			s.beginCycle()
		}
		s.sweep++
		s.metropolis(s.first * (1 - (1-s.params.Cooling)*float64(s.sweep)/float64(s.sweeps)))
		if s.sweep == s.sweeps {
			s.metropolis(0)
			s.metropolis(0)
			s.judge.Absorb(s.best.values)
			s.judge.Absorb(s.values)
			if s.fitted {
				return s.ticks - start, false
			}
		}
	}
	return s.ticks - start, true
}

func (s *Anneal) beginCycle() {
	s.judge.CopyBest(s.incumbent)
	s.MoveTo(s.incumbent)
	var loss float64
	for v := range s.vars {
		loss += math.Abs(s.score(&s.vars[v]))
	}
	s.first = s.params.Coolest * math.Pow(s.params.Hottest/s.params.Coolest, s.rng.Float()) * loss / float64(len(s.vars))
	s.sweep, s.sweeps = 0, min(max(2*s.sweeps, s.params.Sweeps), maxSweeps)
}

func (s *Anneal) metropolis(temperature float64) {
	for v := range s.vars {
		if s.score(&s.vars[v]) >= -temperature*s.thresholds[s.rng.Below(len(s.thresholds))] {
			s.Flip(wcnf.Var(v))
		}
	}
	s.ticks += int64(1 + len(s.vars))
}
