package walk

import (
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// maxPressure ends a round before hard weights, which must keep up, would overflow.
const maxPressure = 1e8

// A Tuning is a set of parameters. Each suits other families.
type Tuning int

// The tunings of SPB in 2024 and 2023, that of NuWLS-c in 2023, and ours for sums.
const (
	Gentle Tuning = iota
	Steep
	NuWLS
	// Paired always looks for two flips, since one seldom keeps a tight sum.
	Paired
)

type tuning struct {
	settings settings
	hardStep int32
	growth   float64
	// waitsForSolution raises the pressure only where every hard clause is satisfied.
	waitsForSolution bool
}

var weightedTunings = [...]tuning{
	Gentle: {settings{11, 0.148, 0.492}, 1, 1.00144, false},
	Steep:  {settings{97, 0.036, 0.48}, 28, 1.001, false},
	NuWLS:  {settings{50, 0.036, 0.48}, 5, 1, true},
	Paired: {settings{50, 0, 0.1}, 3, 1.00144, false},
}

var unweightedTunings = [...]tuning{
	Gentle: {settings{48, 0.089, 0.091}, 2, 1.00003, false},
	Steep:  {settings{53, 0.079, 0.087}, 1, 1.00072, false},
	NuWLS:  {settings{50, 0.079, 0.087}, 1, 1, true},
	Paired: {settings{50, 0, 0.1}, 3, 1.00003, false},
}

// spb treats "cost below the best" as one more constraint, whose weight (the pressure)
// grows while it is violated (Zheng et al., 2024). All soft clauses share that one
// number, so raising it touches no clause.
type spb struct {
	*Weighting
	tuning
	pressure        float64
	unit            float64 // makes the mean soft weight 1
	appliedAt, wait int64   // in ticks: when the pressure was last applied, and until it may be again
}

// NewSPB returns weighting search under the SPB scheme. Without hard clauses there is
// nothing for the pressure to push against, so soft clauses get weights of their own.
// Its engine is ready after the first Run, or a Restart.
func NewSPB(env *search.Env) *Weighting {
	w := newWeighting(env)
	if w.Tunings = []Tuning{Gentle, Steep, NuWLS}; w.sides != nil {
		w.Tunings = []Tuning{Paired, Gentle, Paired, NuWLS, Paired, Steep}
	}
	if w.scheme = (&spb{Weighting: w}); env.Formula.NumHard()+env.Formula.NumSums() == 0 {
		w.scheme = &capped{Weighting: w, profile: softOnlyProfile}
	}
	return w
}

// SharedName names the one SPB search of a thread, which keeps its weights from stage to stage.
const SharedName = "clause weights"

// SharedSPB returns that search.
func SharedSPB(env *search.Env) *Weighting { return search.Shared(env, SharedName, NewSPB) }

// Priority returns the factor on its time. One above the bound, only the optimum is left to find,
// and no smaller gain leads a neighbourhood there.
func Priority(env *search.Env) float64 {
	const lastStep = 4
	if env.Cost() == env.Bound+1 {
		return lastStep
	}
	return 1
}

func (s *spb) begin(a wcnf.Assignment) settings {
	s.Restart(a, s.BaseWeight)
	mean, weighted := s.softProfile()
	s.unit, s.pressure = 1/mean, 0
	if !weighted || s.Feasible() {
		s.pressure = 1
	}
	s.SetSoftScale(s.pressure * s.unit)
	s.tuning = unweightedTunings[s.nextTuning()]
	if weighted {
		s.tuning = weightedTunings[s.nextTuning()]
	}
	s.escapes, s.wait = allEscapes, int64(len(s.vars)/4)
	if s.nextTuning() == Paired {
		s.escapes, s.wait = pairedEscapes, int64(len(s.vars)/100)
	}
	return s.tuning.settings
}

func (s *spb) nextTuning() Tuning { return s.Tunings[s.rounds%len(s.Tunings)] }

func (s *spb) update() {
	s.raiseFalsified(s.falsified[Hard], Hard, s.hardStep)
	for _, i := range s.violated {
		s.raiseSide(&s.sides[i], s.hardStep)
	}
	if s.cost < s.best.cost || s.waitsForSolution && !s.Feasible() {
		return
	}
	// Applying the pressure may read every variable, so it waits for a solution or until as much
	// work has been done. Until then it does not grow either, lest it overshoot.
	if !s.waitsForSolution && s.ticks-s.appliedAt < s.wait {
		return
	}
	if s.pressure = s.growth * (s.pressure + 1); s.pressure > maxPressure {
		s.pressure, s.spent = maxPressure, true
	}
	s.SetSoftScale(s.pressure * s.unit)
	s.appliedAt = s.ticks
}
