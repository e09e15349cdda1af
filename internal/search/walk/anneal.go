package walk

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	firstSweeps = 16
	maxSweeps   = 1 << 17
	// A cycle's first temperature is drawn log-uniformly from this range, in units of the mean
	// loss of a flip in the best solution, and falls linearly to a part of itself.
	coolest, hottest = 0.05, 0.35
	finalPart        = 0.1
)

// Anneal is simulated annealing, in cycles of growing length from the best solution.
// It suits formulas whose soft clauses frustrate each other, such as spin glasses and cuts.
type Anneal struct {
	*Engine
	judge     search.Judge
	rng       random.Source
	incumbent wcnf.Assignment
	// thresholds holds quantiles of the exponential distribution, to spare a logarithm per step.
	thresholds [1 << 12]float64

	first         float64 // temperature
	sweep, sweeps int
	fitted        bool
}

// NewAnneal returns the search, which needs a solution to start from.
func NewAnneal(f *wcnf.Formula, judge search.Judge, rng *rand.Rand) *Anneal {
	incumbent := make(wcnf.Assignment, f.NumVars())
	s := &Anneal{Engine: NewEngine(f, incumbent), judge: judge, rng: random.From(rng), incumbent: incumbent}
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
		s.metropolis(s.first * (1 - (1-finalPart)*float64(s.sweep)/float64(s.sweeps)))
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
	s.first = coolest * math.Pow(hottest/coolest, s.rng.Float()) * loss / float64(len(s.vars))
	s.sweep, s.sweeps = 0, min(max(2*s.sweeps, firstSweeps), maxSweeps)
}

func (s *Anneal) metropolis(temperature float64) {
	for v := range s.vars {
		if s.score(&s.vars[v]) >= -temperature*s.thresholds[s.rng.Below(len(s.thresholds))] {
			s.Flip(wcnf.Var(v))
		}
	}
	s.ticks += int64(1 + len(s.vars))
}
