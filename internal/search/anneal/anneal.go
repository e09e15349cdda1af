// Package anneal is simulated annealing for soft clauses that frustrate each other, as in spin glasses,
// cuts and colourings. The hard clauses may be exactly-one groups, whose choice changes in one move,
// and a few others, which bar the moves that would break them.
package anneal

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	maxCycle = 4_000_000_000 // in ticks
	// ticksPerStep is about what a visit to one spin takes, with its share of the flips.
	ticksPerStep = 2
	// A single cycle has one chance, so it keeps to where glasses and colourings freeze: see params.Anneal.
	singleHeat, singleCooling = 0.21, 0.2
	// Cluster moves keep a Potts model fluid where single ones have frozen, so it has a narrower range.
	pottsHeat, pottsCooling = 0.15, 0.33
	// In this last part of a cycle, the temperature falls on to 0.
	tail = 0.07
	// quenches is the sweeps at temperature 0 that end a cycle.
	quenches = 3
)

// Search anneals in cycles of doubling length, each from the best solution.
type Search struct {
	*model
	kempe
	potts  *potts // or nil
	noise  *noise
	judge  search.Judge
	params params.Anneal
	rng    random.Source
	values wcnf.Assignment

	first       float64 // temperature
	length, end int64   // of the cycle, in ticks
	best        []bool  // the spins after the cycle's best sweep
	lowest      int64   // their energy
	charged     int64
	once        bool
}

// New returns the search, which needs a solution to start from, or nil unless the formula Suits.
func New(env *search.Env) search.Search {
	if s := newSearch(env); s != nil {
		return s
	}
	return nil
}

// NewCycle is New for a single cycle that ends within about that many ticks.
func NewCycle(env *search.Env, ticks int64) search.Search {
	s := newSearch(env)
	if s == nil {
		return nil
	}
	s.beginOnly(ticks*19/20 - 2*s.ticks) // ending takes about as long as setting up did
	return s
}

func newSearch(env *search.Env) *Search {
	hard := findConstraints(env.Formula)
	if hard == nil {
		return nil
	}
	m := newModel(env.Formula, hard)
	return &Search{model: m, kempe: newKempe(m), potts: newPotts(m), noise: sharedNoise(), judge: env, params: env.Params.Anneal, rng: random.From(env.Rand), values: make(wcnf.Assignment, len(m.lits))}
}

// Run implements search.Search.
func (s *Search) Run(budget int64) (spent int64, more bool) {
	for more = true; more && s.ticks-s.charged < budget; {
		if p := &s.params; s.ticks >= s.end {
			least := int64(ticksPerStep * p.Sweeps * (len(s.lits) + 1))
			s.beginCycle(max(min(2*s.length, maxCycle), least), p.Coolest*math.Pow(p.Hottest/p.Coolest, s.rng.Float()))
		}
		left := float64(s.end-s.ticks) / float64(s.length)
		if s.sweep(int64(s.first * (s.params.Cooling*min(left/tail, 1) + (1-s.params.Cooling)*left))); s.ticks >= s.end {
			s.endCycle()
			more = !s.once
		} else if s.energy < s.lowest {
			s.lowest, s.best = s.energy, append(s.best[:0], s.on...)
		}
	}
	spent, s.charged = s.ticks-s.charged, s.ticks
	return spent, more
}

func (s *Search) endCycle() {
	if s.quench(); s.lowest < s.energy && len(s.best) > 0 {
		s.copyTo(s.values, s.best)
		s.judge.Absorb(s.values)
	}
	s.copyTo(s.values, s.on)
	s.judge.Absorb(s.values)
}

// beginOnly begins a cycle at whose end Run stops.
func (s *Search) beginOnly(length int64) {
	heat := singleHeat
	if s.once, s.params.Cooling = true, singleCooling; s.potts != nil {
		heat, s.params.Cooling = pottsHeat, pottsCooling
	}
	s.beginCycle(max(length, 1), heat)
}

// beginCycle starts at heat times the mean loss of a move.
func (s *Search) beginCycle(length int64, heat float64) {
	s.judge.CopyBest(s.values)
	s.load(s.values)
	s.quench()
	s.lowest, s.best = math.MaxInt64, s.best[:0]
	s.first, s.length, s.end = heat*s.meanLoss(), length, s.ticks+length
}

// quench goes down to a local minimum, or close to one.
func (s *Search) quench() {
	for range quenches {
		s.sweep(0)
	}
}

func (s *Search) sweep(temperature int64) {
	if s.potts != nil && temperature > 0 {
		s.sweepSites(temperature)
	}
	for first := 0; first < s.free; first += run {
		s.metropolis(first, min(first+run, s.free), temperature)
	}
	for first := 0; first < len(s.groups); first += run {
		end := min(first+run, len(s.groups))
		s.heatBath(s.groups[first:end], temperature)
		for g := first + s.rng.Below(groupsPerChain); g < end && s.potts == nil; g += groupsPerChain {
			s.tryChain(uint32(g), temperature)
		}
	}
	s.ticks += int64(1 + s.free/2 + len(s.lits) - s.free)
}

// sweepSites makes as many rounds in the Potts model as leave the cycle enough temperatures.
func (s *Search) sweepSites(temperature int64) {
	const temperatures, mostRounds = 30, 64
	rounds := min(s.length/temperatures/s.potts.roundTicks()+1, mostRounds)
	s.potts.load(s.model)
	s.potts.anneal(int(rounds), temperature, s.noise, &s.rng)
	s.potts.store(s.model)
	s.ticks += rounds*s.potts.roundTicks() + noiseSize
}

// metropolis flips each of a run of free spins if that costs less than a random threshold.
func (s *Search) metropolis(first, end int, temperature int64) {
	fields := s.field[first:end]
	on, thresholds := s.on[first:][:len(fields)], s.noise.exponential[s.rng.Below(noiseSize):][:len(fields)]
	for i := range fields {
		if rise := fields[i] * slope(wcnf.Var(0).Lit(on[i])); int64(rise) <= times(temperature, thresholds[i]) {
			s.flip(uint32(first + i))
		}
	}
}

// heatBath draws each group's choice anew. Under Gumbel noise, each field is the least with its Boltzmann weight.
func (s *Search) heatBath(groups []group, temperature int64) {
	const spinBits = 27 // of a key, below its value; wcnf.MaxVars fits
	fields, gumbel := s.field, &s.noise.gumbel
	for i := range groups {
		g := &groups[i]
		if g.interacts { // with all its spins off, each field is what that choice costs
			s.flip(g.chosen)
		}
		least, at := int64(math.MaxInt64), uint32(s.rng.Uint64())
		for spin := g.first; spin < g.end; spin++ {
			value := int64(*unchecked.At(fields, spin)) - times(temperature, gumbel[(at+spin)%noiseSize])
			least = min(least, value<<spinBits|int64(spin))
		}
		if chosen := uint32(least & (1<<spinBits - 1)); chosen != g.chosen || g.interacts {
			if !g.interacts {
				s.flip(g.chosen)
			}
			s.flip(chosen)
			g.chosen = chosen
		}
	}
}
