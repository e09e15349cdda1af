package evolve

import (
	"cmp"
	"slices"
)

var preambleHeuristics = map[string]func(*arena) *walker{
	"novelty": newNovelty, "walksat-tabu": newWalkSATTabu, "adaptnovelty": newAdaptNovelty,
}

// candidate is a preamble with its fitness: first what the heuristic reached, then where it began.
type candidate struct {
	preamble       preamble
	reached, began fitness
}

func (c candidate) compare(d candidate) int {
	return cmp.Or(c.reached.compare(d.reached), c.began.compare(d.began))
}

// preambles is the generational genetic algorithm that evolves preambles for a heuristic.
type preambles struct {
	breeder
	heuristic *walker
	parents   []candidate
	wheel     wheel
	children  []candidate

	// The children before next have been evaluated. That one has been played so many times.
	next, plays int
	start       individual // the best outcome of those plays
	adopted     bool       // the heuristic is walking from another search's solution instead
}

func newPreambles(a *arena) *preambles {
	keys := &a.keys.Preamble
	s := &preambles{breeder: newBreeder(a), heuristic: preambleHeuristics[keys.Heuristic](a)}
	for rank := range keys.Population { // linear normalisation
		s.wheel.add(keys.Pressure - (keys.Pressure-1)*float64(rank)/float64(keys.Population-1))
	}
	return s
}

// adopt gives the heuristic a try that no preamble gets credit for.
func (s *preambles) adopt() {
	s.heuristic.beginTry()
	s.plays, s.adopted = 0, true
}

func (s *preambles) step() {
	switch {
	case !s.heuristic.tryIsOver():
		s.heuristic.walk()
	case s.adopted:
		s.adopted = false
	case s.next == s.keys.Preamble.Population:
		s.nextGeneration()
	case s.next == len(s.children):
		s.breed()
	case s.plays < s.keys.Preamble.Plays:
		s.playNext()
	default:
		s.children[s.next].reached, s.children[s.next].began = s.heuristic.best, s.start.fitness
		s.next, s.plays = s.next+1, 0
	}
}

// playNext plays the next child from a random assignment.
// After its last play, the heuristic starts from the best outcome.
func (s *preambles) playNext() {
	s.randomize()
	s.play(s.children[s.next].preamble)
	if s.plays++; s.plays == 1 || s.fitness().beats(s.start.fitness) {
		s.store(&s.start)
	}
	if s.plays == s.keys.Preamble.Plays {
		s.moveTo(s.start.genes)
		s.heuristic.beginTry()
	}
}

func (s *preambles) nextGeneration() {
	keys := &s.keys.Preamble
	s.parents = s.children[:keys.Population] // a crossover may have made one too many
	shuffle(s.parents, s.rng)                // to break ties
	slices.SortStableFunc(s.parents, candidate.compare)
	s.next = min(partOf(keys.Elite, keys.Population), keys.Population-1)
	s.children = slices.Clone(s.parents[:s.next])
}

func (s *preambles) breed() {
	switch {
	case s.parents == nil:
		s.children = append(s.children, candidate{preamble: s.random()})
	case s.chance(s.keys.Preamble.Crossover):
		p, q := s.cross(s.parent(), s.parent())
		s.children = append(s.children, candidate{preamble: p}, candidate{preamble: q})
	default:
		s.children = append(s.children, candidate{preamble: s.mutant(s.parent())})
	}
}

func (s *preambles) parent() preamble { return s.parents[s.wheel.spin(s.rng)].preamble }
