// Package kempe is simulated annealing with Kempe chains, for formulas that place items which exclude
// each other: timetables, colourings, seatings. It moves only the placements, which form a cutset,
// and works out the rest block by block.
package kempe

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/thermostat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// SharedName names the search among a thread's shared values.
const SharedName = "kempe"

// A cycle has this many temperatures, and then some steps at zero.
const warmSteps, steps = 98, 100

// maxFirstCycle limits what is lost where the search does not pay.
const maxFirstCycle = search.TicksPerSecond / 2

// Anneal is the search. It cools in cycles of growing length, each from the best solution.
type Anneal struct {
	chain
	env        *search.Env
	thermostat thermostat.Thermostat
	values     wcnf.Assignment
	best       []bool // the decisions at the cycle's lowest cost
	unseen     bool   // by the judge: best
	distrust   bool   // a block did more than count
	unsuited   bool
	cycles     int
	misses     int // cycles in a row that did not lead
	cycle
}

type cycle struct {
	length, start, stepEnd int64 // in ticks
	step                   int
	temperature            float64
	change, lowest         int64   // of the cost, in scaled weights
	left                   float64 // the run's seconds as it began
	last                   bool    // it is to end with the run
	gained                 bool
}

func shared(env *search.Env) *Anneal {
	return search.Shared(env, SharedName, func(env *search.Env) *Anneal { return &Anneal{env: env} })
}

// New returns the search, which needs a solution to start from, or nil if the formula has sums.
func New(env *search.Env) search.Search {
	if env.Formula.NumSums() > 0 {
		return nil
	}
	return shared(env)
}

// Open returns the search as far as its first cycle, which is a far quicker descent than any on the
// clauses. It returns nil if the formula is of another kind, or if finding out would take long.
func Open(env *search.Env) search.Search {
	const passes, most = 30, search.TicksPerSecond / 5
	if passes*search.Size(env.Formula) > most {
		return nil
	}
	spent, more := shared(env).Run(0)
	if env.Overhead += spent; !more {
		return nil
	}
	return opening{shared(env)}
}

type opening struct{ *Anneal }

func (s opening) Run(budget int64) (spent int64, more bool) {
	spent, more = s.Anneal.Run(budget)
	return spent, more && s.cycles <= 1
}

// Priority returns the factor on the search's time. A cycle gains only as it ends, so the scheduler cannot tell that it pays.
func Priority(env *search.Env) float64 {
	const fade = 0.3
	if s := shared(env); s.model != nil {
		return max(1, env.Params.Kempe.Priority*math.Pow(fade, float64(s.misses)))
	}
	return 1
}

// Run implements search.Search.
func (s *Anneal) Run(budget int64) (spent int64, more bool) {
	if s.unsuited {
		return 0, false
	} else if s.model == nil {
		return s.prepare()
	}
	start := s.ticks
	// The last cycle may have begun at a solution with nothing to move.
	for more = len(s.chosen) > 0 || s.beginCycle(s.length); more && s.ticks-start < budget; {
		switch {
		case s.ticks < s.stepEnd:
			s.attempt()
		case s.step < steps:
			s.cool()
		default:
			more = s.endCycle() && s.beginCycle(int64(float64(s.ticks-s.start)*s.env.Params.Kempe.Growth))
		}
	}
	s.offerBest()
	if spent = s.ticks - start; s.distrust && s.scored < s.inputs.Count() {
		s.model, more = nil, true
	}
	return spent, more
}

func (s *Anneal) prepare() (spent int64, more bool) {
	s.values = make(wcnf.Assignment, s.env.Formula.NumVars())
	if s.env.CopyBest(s.values) == search.NoCost {
		return 0, false
	}
	rng := random.From(s.env.Rand)
	m, spent := findModel(s.env.Formula, s.values, &rng, !s.distrust)
	if s.unsuited = m == nil; s.unsuited {
		return spent, false
	}
	s.chain, s.best = newChain(m, rng), make([]bool, len(m.vars))
	return spent, s.beginCycle(min(s.env.Params.Kempe.Cycle*int64(len(m.vars)), maxFirstCycle))
}

func (s *Anneal) beginCycle(length int64) bool {
	left := s.env.SecondsLeft()
	// One that the limit cuts short is lost, so the last takes all the time that the next two would not fit in.
	last := s.cycles > 0 && s.misses == 0 && !s.last && left > 0 && float64(length)*(1+s.env.Params.Kempe.Growth) > left*s.pace()
	s.cycle, s.cycles = cycle{length: length, start: s.ticks, left: left, last: last}, s.cycles+1
	s.env.CopyBest(s.values)
	s.load(s.values)
	return len(s.chosen) > 0
}

// pace returns the cycle's ticks for each second of the run, which other searches share.
func (s *Anneal) pace() float64 {
	return float64(s.ticks-s.start) / max(s.left-s.env.SecondsLeft(), 1e-3)
}

func (s *Anneal) cool() {
	const settling, spare = 3, 5 // steps to measure the pace, and steps' time left for the other searches
	p := &s.env.Params.Kempe
	s.step++
	if s.stepEnd, s.temperature = s.ticks+s.length/steps+1, 0; s.last && s.step > settling {
		s.stepEnd = s.ticks + int64(min(s.pace()*s.env.SecondsLeft()/float64(steps+spare-s.step), float64(s.length))) + 1
	}
	if s.step <= warmSteps {
		s.temperature = s.thermostat.Temperature(p.Hot * math.Pow(p.Cold/p.Hot, float64(s.step)/warmSteps))
	}
}

// endCycle offers the result, and reports whether a longer cycle should follow.
func (s *Anneal) endCycle() bool {
	s.offerBest()
	s.offer(s.on)
	cost, err := s.formula.Cost(s.values)
	switch lag := float64(cost) - float64(s.env.Cost()); {
	case err == nil && s.gained:
		s.misses = 0
	case err == nil && lag <= s.env.Params.Kempe.Near*float64(s.env.Cost()+1)+1:
		s.misses = min(s.misses+1, 1)
	default:
		s.misses++
	}
	return s.misses < s.env.Params.Kempe.Patience
}

func (s *Anneal) offerBest() {
	if s.unseen {
		s.offer(s.best)
		s.unseen = false
	}
}

func (s *Anneal) offer(on []bool) {
	s.distrust = !s.write(on, s.values) || s.distrust
	s.gained = s.env.Absorb(s.values) || s.gained
}

// attempt makes a random move, and keeps it by the Metropolis rule.
func (s *Anneal) attempt() {
	if !s.move(s.env.Params.Kempe.Paired) {
		return
	}
	limit := int64(min(-s.temperature*math.Log(1-s.rng.Float()), 1<<62))
	rise := s.evaluate(limit)
	if rise > 0 && rise != infeasible {
		s.thermostat.Note(float64(rise), 1)
	}
	if rise > limit {
		s.undo()
		return
	}
	s.keep()
	if s.change += rise; s.change < s.lowest {
		s.lowest, s.unseen = s.change, true
		copy(s.best, s.on)
		s.ticks += int64(len(s.on) / 32)
	}
}
