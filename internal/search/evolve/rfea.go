package evolve

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// rfea is a steady-state algorithm whose fitness is refined by a preference for each
// variable, which adapts away from the best individual (Gottlieb and Voss, 2000).
type rfea struct {
	*arena
	saw     saw
	members population
	born    int
	// meanWeight is that of the soft clauses.
	meanWeight float64

	preference []float64 // by variable: the paper's v, positive for true
	strength   float64   // Σ |v|
	agreement  []float64 // by member: Σ K(x) v
}

func newRFEA(a *arena) *rfea {
	return &rfea{
		arena: a, saw: newSAW(a), meanWeight: max(1, float64(a.formula.SoftWeight())/float64(max(a.formula.NumSoft(), 1))),
		preference: make([]float64, a.formula.NumVars()), agreement: make([]float64, a.keys.RFEA.Population),
	}
}

// sign is the paper's K.
func sign(value bool) float64 {
	if value {
		return 1
	}
	return -1
}

func (s *rfea) adopt() {
	var agreement float64
	for v, value := range s.engine.Values() {
		agreement += sign(value) * s.preference[v]
	}
	s.charge(len(s.preference))
	s.insert(agreement)
}

func (s *rfea) step() {
	keys := &s.keys.RFEA
	if len(s.members) < keys.Population {
		s.randomize()
		s.adopt()
		return
	}
	parent := s.tournament()
	if s.moveTo(s.members[parent].genes); s.over() {
		return
	}
	v := s.randomVarOf(s.falsifiedClause())
	s.flip(v)
	s.flips++
	if !s.members.contains(s.here) {
		s.insert(s.agreement[parent] + 2*sign(s.here.has(v))*s.preference[v])
	}
	if s.born++; s.born%keys.Period == 0 {
		s.adapt()
	}
}

// refinement is the paper's r, between 0 and 1.
func (s *rfea) refinement(i int) float64 { return (1 + s.agreement[i]/(1+s.strength)) / 2 }

// fitter compares members by refined fitness. Its unit is a clause of the
// kind that they differ in: a hard one, or a soft one of mean weight.
func (s *rfea) fitter(i, j int) bool {
	x, y := &s.members[i], &s.members[j]
	lead := float64(y.violated - x.violated)
	if x.violated == 0 && y.violated == 0 {
		lead = (float64(y.cost) - float64(x.cost)) / s.meanWeight
	}
	alpha := s.keys.RFEA.Alpha * float64(len(s.preference))
	s.charge(drawTicks)
	return lead+alpha*(s.refinement(i)-s.refinement(j)) > 0
}

func (s *rfea) tournament() int {
	winner := s.below(len(s.members))
	for range s.keys.RFEA.Tournament - 1 {
		if rival := s.below(len(s.members)); s.fitter(rival, winner) {
			winner = rival
		}
	}
	return winner
}

func (s *rfea) extremes() (best, worst int) {
	for i := 1; i < len(s.members); i++ {
		if s.fitter(i, best) {
			best = i
		}
		if s.fitter(worst, i) {
			worst = i
		}
	}
	return best, worst
}

// insert stores the engine's assignment, in place of the worst once the population is full.
func (s *rfea) insert(agreement float64) {
	i := len(s.members)
	if i < s.keys.RFEA.Population {
		s.members.add()
	} else {
		_, i = s.extremes()
	}
	s.store(&s.members[i])
	s.agreement[i] = agreement
}

// adapt is the scheme AW2: each clause that the best member falsifies pushes the preferences
// of its variables the other way, by its weight. In AW2+ those weights grow too.
func (s *rfea) adapt() {
	best, _ := s.extremes()
	s.moveTo(s.members[best].genes)
	for _, c := range s.urgent() {
		for _, l := range s.formula.Clause(int(c)) {
			s.shift(l.Var(), sign(l.IsPos())*float64(s.engine.Weight(c)))
		}
	}
	if s.keys.RFEA.Variant == "2+" {
		s.saw.raiseFalsified()
	}
}

func (s *rfea) shift(v wcnf.Var, by float64) {
	s.strength += math.Abs(s.preference[v]+by) - math.Abs(s.preference[v])
	s.preference[v] += by
	for i := range s.members {
		s.agreement[i] += sign(s.members[i].genes.has(v)) * by
	}
	s.charge(len(s.members))
}
