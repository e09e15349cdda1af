package evolve

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// gaspi is a short genetic algorithm whose best individual gives a CDCL solver its
// first phases (Saouli, Baarir and Dutheillet, algorithm 1). It ends with the solver's answer.
type gaspi struct {
	*arena
	mutable    genome     // the variables that occur most
	pool       population // the members, parents first, and then their offspring
	generation int
	solver     *sat.Solver
}

func newGASPI(a *arena) *gaspi {
	vars, index := a.variables(), a.formula.Occurrences()
	slices.SortStableFunc(vars, func(u, v wcnf.Var) int { return cmp.Compare(len(index.OfVar(v)), len(index.OfVar(u))) })
	s := &gaspi{arena: a, mutable: newGenome(len(vars))}
	for _, v := range vars[:partOf(a.keys.GASPI.Mutable, len(vars))] {
		s.mutable.flip(v)
	}
	return s
}

func (s *gaspi) adopt() { s.admit(&s.pool, s.keys.GASPI.Population) }

func (s *gaspi) step() {
	switch {
	case s.solver != nil:
		s.finished = s.solve(s.solver, s.limit-s.work()) != wcnf.Unknown
	case s.keys.GASPI.Generations == 0: // the baseline: the same solver on its default phases
		s.solver = s.newSolver()
	case len(s.pool) < s.keys.GASPI.Population:
		s.randomize()
		s.store(s.pool.add())
	case s.generation < s.keys.GASPI.Generations:
		s.breed()
	default:
		s.setPhases()
	}
}

// breed mates the next pair of parents, who make up half of the population.
func (s *gaspi) breed() {
	keys := &s.keys.GASPI
	numParents, born := keys.Population/4*2, len(s.pool)-keys.Population
	if born == 0 {
		s.pool.choose(numParents, keys.Parents, s.rng)
	}
	for i := range 2 {
		s.pool.add().set(s.pool[born+i].genes, unfit)
	}
	s.vary(s.pool[len(s.pool)-2:])
	if born+2 == numParents {
		s.pool.choose(keys.Population, keys.Survivors, s.rng)
		s.pool = s.pool[:keys.Population]
		s.generation++
	}
}

// vary turns copies of two parents into their offspring.
func (s *gaspi) vary(pair population) {
	keys := &s.keys.GASPI
	if s.chance(keys.Crossover) {
		for range keys.Points {
			pair[0].genes.swapTails(pair[1].genes, s.randomVar())
		}
	}
	for i := range pair {
		copy(s.child, pair[i].genes)
		s.child.mutate(s.mutable, keys.Mutation, s.rng)
		s.moveToChild()
		s.store(&pair[i])
	}
}

func (s *gaspi) setPhases() {
	s.pool.sort()
	s.solver = s.newSolver()
	for v := range wcnf.Var(s.formula.NumVars()) {
		s.solver.Suggest(v.Lit(s.pool[0].genes.has(v)))
	}
}
