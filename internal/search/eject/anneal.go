package eject

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/thermostat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	maxCycle = 4_000_000_000 // in ticks
	// leastPasses is the shortest useful cycle, in passes over the formula.
	leastPasses = 25
	// A cycle has this many temperatures, and then some steps at zero.
	warmSteps, steps = 97, 100
	// A literal is tried less often each time that its move has no real chance, down to a limit.
	backOff, minTryRate = 0.7, 0.2
	// A rise of up to this many temperatures has a real chance, and one above the second has none.
	likelyRise, maxRise = 4, 20
	// Cycles close in on the incumbent if this many more would reach it.
	outlook = 3
)

// Anneal is the search. It runs in cycles of doubling length, each from the best solution.
// It suits loose hard clauses, and ends itself where they are tight.
type Anneal struct {
	chain
	judge      search.Judge
	params     params.Eject
	softVars   []wcnf.Var
	tryRate    []float32 // by literal: the chance that it is tried when drawn
	thermostat thermostat.Thermostat

	cycle
	lastEnd uint64 // the cost at which the cycle before ended
	misses  int

	best, values wcnf.Assignment
	unseen       bool // by the judge: best
}

type cycle struct {
	length          int64
	step            int
	stepEnd         int64 // in ticks
	temperature     float64
	start           uint64 // the cost
	change, lowest  int64  // of the cost, in scaled weights
	moves, feasible int
}

// New returns the search, which needs a solution to start from. It returns nil without hard clauses.
func New(env *search.Env) search.Search {
	f, n := env.Formula, env.Formula.NumVars()
	if f.NumHard() == 0 {
		return nil
	}
	s := &Anneal{
		chain: newChain(f, random.From(env.Rand)), judge: env, params: env.Params.Eject, tryRate: slices.Repeat([]float32{1}, 2*n),
		best: make(wcnf.Assignment, n), values: make(wcnf.Assignment, n), lastEnd: search.NoCost,
	}
	s.params.Cycle = min(max(s.params.Cycle, leastPasses*int64(f.NumLits())), maxCycle)
	isSoft := func(c uint32) bool { return !f.IsHard(int(c)) }
	for v := range wcnf.Var(n) {
		if slices.ContainsFunc(f.Occurrences().OfVar(v), isSoft) {
			s.softVars = append(s.softVars, v)
		}
	}
	return s
}

// NewCycle is New for a first cycle that ends within about that many ticks.
func NewCycle(env *search.Env, ticks int64) search.Search {
	s := New(env)
	if s, ok := s.(*Anneal); ok {
		s.params.Cycle = max(ticks*9/10-s.ticks, steps)
	}
	return s
}

// Run implements search.Search.
func (s *Anneal) Run(budget int64) (spent int64, more bool) {
	if len(s.softVars) == 0 {
		return 0, false
	}
	start := s.ticks
	if s.length == 0 {
		s.beginCycle(s.params.Cycle)
	}
	for s.ticks-start < budget {
		switch {
		case s.ticks < s.stepEnd:
			s.attempt()
		case s.step < steps:
			s.cool()
		case s.endCycle():
			s.beginCycle(min(2*s.length, maxCycle))
		default:
			return s.ticks - start, false
		}
	}
	s.offerBest()
	return s.ticks - start, true
}

func (s *Anneal) offerBest() {
	if s.unseen {
		s.judge.Absorb(s.best)
		s.unseen = false
	}
}

func (s *Anneal) beginCycle(length int64) {
	s.cycle = cycle{length: length, start: s.judge.CopyBest(s.values)}
	s.load(s.values)
}

func (s *Anneal) cool() {
	s.step++
	s.stepEnd, s.temperature = s.ticks+s.length/steps, 0
	if s.step <= warmSteps {
		s.temperature = s.thermostat.Temperature(s.params.Hot * math.Pow(s.params.Cold/s.params.Hot, float64(s.step)/warmSteps))
	}
}

// endCycle offers the result, and reports whether a longer cycle should follow.
func (s *Anneal) endCycle() bool {
	s.offerBest()
	s.copyTo(s.values)
	s.judge.Absorb(s.values)
	end, _ := s.formula.Cost(s.values) // every move ends at a solution
	closing := end > s.start && end < s.lastEnd && (end-s.judge.Cost())/outlook < s.lastEnd-end
	if s.misses++; s.lowest < 0 || closing {
		s.misses = 0
	}
	s.lastEnd = end
	return s.misses < s.params.Patience && float64(s.feasible) >= s.params.MinFeasible*float64(s.moves)
}

// attempt makes a random move, and keeps it by the Metropolis rule.
func (s *Anneal) attempt() {
	v := wcnf.Var(s.rng.Below(len(s.values)))
	if s.rng.Float() < s.params.SoftStarts {
		v = s.softVars[s.rng.Below(len(s.softVars))]
	}
	l := v.Lit(!s.holds(v.Pos()))
	tryRate := float64(s.tryRate[l])
	if s.ticks += 2; tryRate < 1 && s.rng.Float() > tryRate {
		return
	}
	s.tryRate[l] = float32(max(tryRate*backOff, minTryRate))
	if s.moves++; !s.move(l) {
		s.undo(0)
		return
	}
	s.feasible++
	rise := float64(s.rise)
	if rise != 0 && rise < likelyRise*s.temperature {
		s.tryRate[l] = 1
	}
	if rise > 0 {
		s.thermostat.Note(rise, 1/tryRate) // it stands for the tries that were skipped
		if rise > maxRise*s.temperature || s.rng.Float() > math.Exp(-rise/s.temperature) {
			s.undo(0)
			return
		}
	}
	if s.keep(); rise != 0 {
		s.tryRate[l.Not()] = 1
	}
	if s.change += s.rise; s.change < s.lowest {
		s.lowest, s.unseen = s.change, true
		s.copyTo(s.best)
	}
}
