package evolve

import "github.com/slimsat/slimsat/wcnf"

// flipHeuristic tries the given variables in random order, and keeps each flip
// that loses nothing. It does so again for as long as a pass gains.
func (a *arena) flipHeuristic(vars []wcnf.Var) {
	shuffle(vars, a.rng)
	for gained := true; gained; {
		gained = false
		a.charge(drawTicks * len(vars))
		for _, v := range vars {
			if a.over() {
				return
			}
			a.flips++
			if score := a.engine.Score(v); score >= 0 {
				a.flip(v)
				gained = gained || score > 0
			}
		}
	}
}

// flipGA is a generational genetic algorithm that applies the flip heuristic
// to every child (Marchiori and Rossi, 1999).
type flipGA struct {
	*arena
	vars              []wcnf.Var
	parents, children population
	wheel             wheel
}

func newFlipGA(a *arena) *flipGA { return &flipGA{arena: a, vars: a.variables()} }

func (s *flipGA) adopt() { s.admit(&s.children, s.keys.FlipGA.Population) }

func (s *flipGA) step() {
	if len(s.children) == s.keys.FlipGA.Population {
		s.nextGeneration()
	}
	if len(s.parents) == 0 {
		s.randomize()
	} else {
		s.breed()
	}
	s.flipHeuristic(s.vars)
	s.store(s.children.add())
}

// nextGeneration keeps the elite, and gives each parent a chance in proportion to what it satisfies.
func (s *flipGA) nextGeneration() {
	s.parents, s.children, s.wheel = s.children, s.parents[:0], s.wheel[:0]
	s.parents.sort()
	everything := s.penalty(fitness{s.formula.NumHard(), s.formula.SoftWeight()})
	for _, x := range s.parents {
		s.wheel.add(everything - s.penalty(x.fitness))
	}
	for _, x := range s.parents[:min(s.keys.FlipGA.Elite, len(s.parents)-1)] {
		s.children.add().set(x.genes, x.fitness)
	}
}

func (s *flipGA) breed() {
	keys := &s.keys.FlipGA
	copy(s.child, s.parents[s.wheel.spin(s.rng)].genes)
	s.child.crossUniformly(s.parents[s.wheel.spin(s.rng)].genes, 0.5, s.rng)
	if s.chance(keys.Mutation) {
		s.child.mutate(s.allGenes, keys.GeneMutation, s.rng)
	}
	s.moveToChild()
}
