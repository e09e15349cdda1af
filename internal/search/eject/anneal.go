package eject

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// The length of a cycle, in ticks.
	firstCycle, maxCycle = 20_000_000, 4_000_000_000
	// A cycle has this many temperatures, and then some steps at zero.
	warmSteps, steps = 97, 100
	// The part of the uphill moves that is accepted falls from hot to cold.
	hot, cold = 0.15, 0.0015

	// softStarts is the part of the moves that begin at a variable of a soft clause.
	softStarts = 0.4
	// A literal is tried less often each time that its move has no real chance, down to a limit.
	backOff, leastZeal = 0.7, 0.2
	// A rise of up to this many temperatures has a real chance, and one above the second has none.
	likelyRise, maxRise = 4, 20

	// The search ends if a smaller part of its moves reaches a solution,
	minFeasible = 0.1
	// or after so many cycles in a row that neither gain nor, within so many more, promise to.
	patience, outlook = 2, 3
)

// Anneal is the search. It runs in cycles of doubling length, each from the best solution.
// It suits loose hard clauses, and ends itself where they are tight.
type Anneal struct {
	chain
	judge      search.Judge
	softVars   []wcnf.Var
	zeal       []float32 // by literal: the chance that it is tried when drawn
	thermostat thermostat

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

// NewAnneal returns the search, which needs a solution to start from.
// f must be normalised: no empty clause, no repeated variable.
func NewAnneal(f *wcnf.Formula, judge search.Judge, rng *rand.Rand) *Anneal {
	n := f.NumVars()
	s := &Anneal{
		chain: newChain(f, random.From(rng)), judge: judge, zeal: slices.Repeat([]float32{1}, 2*n),
		best: make(wcnf.Assignment, n), values: make(wcnf.Assignment, n), lastEnd: search.NoCost,
	}
	isSoft := func(c uint32) bool { return !f.IsHard(int(c)) }
	for v := range wcnf.Var(n) {
		if slices.ContainsFunc(f.Occurrences().OfVar(v), isSoft) {
			s.softVars = append(s.softVars, v)
		}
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
		s.beginCycle(firstCycle)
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
		s.temperature = s.thermostat.temperature(hot * math.Pow(cold/hot, float64(s.step)/warmSteps))
	}
}

// endCycle offers the result, and reports whether a longer cycle is worth its time.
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
	return s.misses < patience && float64(s.feasible) >= minFeasible*float64(s.moves)
}

// attempt makes a random move, and keeps it by the Metropolis rule.
func (s *Anneal) attempt() {
	v := wcnf.Var(s.rng.Below(len(s.values)))
	if s.rng.Float() < softStarts {
		v = s.softVars[s.rng.Below(len(s.softVars))]
	}
	l := v.Lit(!s.holds(v.Pos()))
	zeal := float64(s.zeal[l])
	if s.ticks += 2; zeal < 1 && s.rng.Float() > zeal {
		return
	}
	s.zeal[l] = float32(max(zeal*backOff, leastZeal))
	if s.moves++; !s.move(l) {
		s.undo(0)
		return
	}
	s.feasible++
	rise := float64(s.rise)
	if rise != 0 && rise < likelyRise*s.temperature {
		s.zeal[l] = 1
	}
	if rise > 0 {
		s.thermostat.note(rise, 1/zeal) // it stands for the tries that were skipped
		if rise > maxRise*s.temperature || s.rng.Float() > math.Exp(-rise/s.temperature) {
			s.undo(0)
			return
		}
	}
	if s.keep(); rise != 0 {
		s.zeal[l.Not()] = 1
	}
	if s.change += s.rise; s.change < s.lowest {
		s.lowest, s.unseen = s.change, true
		s.copyTo(s.best)
	}
}
