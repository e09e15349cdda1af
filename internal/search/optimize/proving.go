package optimize

import (
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// The cores have so many ticks to themselves, and so many passes over the formula.
	headStart, headStartPasses = 10_000_000, 30
	// Cores come slowly once a call takes so many passes, on average.
	slowPasses = 5
	// maxRatio is the most work that linear search gets for a tick of the cores.
	maxRatio = 3
	// A spell of one method is this part of the work so far, since the solver takes a while to change over.
	spellsPerRun = 32
)

// proving is core-guided search. Where that has not soon given a proof, it shares the work with
// a linear search: by counting if that suits, and else on the objective that the cores have reformulated.
// The last cores are the hardest, and a ceiling on the cost often refutes what is left sooner.
type proving struct {
	*CoreGuided
	alone int64 // the ticks that are left of the head start
	owed  int64 // ticks, to linear search
	spell bool  // linear search is having one

	counts   bool
	counting *counting
	linear   *Linear
	cost     *wholeCost
}

// NewProving returns that search.
func NewProving(env *search.Env) search.Search {
	cores := NewCoreGuided(env)
	return &proving{CoreGuided: cores, counts: cores.suitsCounting(), alone: max(headStart, headStartPasses*int64(search.Size(env.Formula)))}
}

// Run implements search.Search.
func (s *proving) Run(budget int64) (spent int64, more bool) {
	switch {
	case !s.spell:
		spent, more = s.CoreGuided.Run(budget)
		if s.alone -= spent; s.alone < 0 {
			s.owed += int64(s.ratio() * float64(spent))
		}
		s.spell = s.owed > s.oracle.Ticks()/spellsPerRun
		return spent, more
	case s.counts:
		spent, more = s.count(budget)
	default:
		spent, more = s.descend(budget)
	}
	s.owed -= spent
	s.spell = s.owed > 0
	return spent, more
}

// ratio returns the work that linear search gets for a tick of the cores. It grows as the gap shrinks beside the bound.
func (s *proving) ratio() float64 {
	switch slow := s.oracle.Ticks()/(s.calls+1) >= slowPasses*int64(search.Size(s.formula)); {
	case s.counts && slow:
		return maxRatio
	case s.counts:
		return 1
	case !slow:
		return 0
	}
	return min(float64(s.bound)/float64(max(s.gap(), 1)), maxRatio)
}

func (s *proving) count(budget int64) (spent int64, more bool) {
	if s.counting == nil {
		s.counting = newCounting(s.formula, s.judge)
	}
	return s.counting.repeat(budget, s.counting.step)
}

// descend runs linear search on the cores' solver, and leaves that near the best solution but free to go elsewhere.
func (s *proving) descend(budget int64) (spent int64, more bool) {
	start := s.oracle.Ticks()
	if s.linear == nil {
		s.cost = newWholeCost(s.Relaxation, provingSlot)
		s.linear = newLinear(s.Relaxation, s.judge, s.cost)
	}
	if s.cost.floor != s.bound {
		s.cost.boost(s.CoreGuided)
		s.reassume()
	}
	_, more = s.linear.Run(budget)
	native := s.oracle.(*sat.Solver)
	for v, value := range s.linear.current {
		native.Suggest(wcnf.Var(v).Lit(value))
	}
	return s.oracle.Ticks() - start, more
}
