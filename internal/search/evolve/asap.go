package evolve

import "github.com/slimsat/slimsat/wcnf"

// firstMutation is the chance per gene until the table has first been full.
const firstMutation = 0.5

// asap is a (1+1) strategy with the flip heuristic. A table of equally good
// chromosomes steers its mutation (Rossi, Marchiori and Kok, 2000).
type asap struct {
	*arena
	parent   individual
	table    population
	mutation float64

	unfrozen genome
	vars     []wcnf.Var // the same, as a list
}

func newASAP(a *arena) *asap {
	s := &asap{arena: a, unfrozen: newGenome(a.formula.NumVars())}
	s.restart()
	return s
}

// restart makes the next child a random one, which is sure to be accepted.
func (s *asap) restart() {
	s.parent.set(s.here, unfit)
	s.table, s.mutation = s.table[:0], firstMutation
	s.thaw()
}

func (s *asap) adopt() { s.judgeChild() }

func (s *asap) step() {
	copy(s.child, s.parent.genes)
	s.child.mutate(s.unfrozen, s.mutation, s.rng)
	s.moveToChild()
	s.flipHeuristic(s.vars)
	s.judgeChild()
}

// judgeChild lets the engine's assignment replace the parent, if it is no worse.
func (s *asap) judgeChild() {
	s.thaw()
	switch s.fitness().compare(s.parent.fitness) {
	case +1:
		return
	case -1:
		s.table = s.table[:0]
	}
	s.store(&s.parent)
	s.store(s.table.add())
	switch {
	case len(s.table) < s.keys.ASAP.Table:
	case s.tableIsAlike():
		s.restart()
	default:
		s.freeze()
		s.table = s.table[:0]
	}
}

func (s *asap) tableIsAlike() bool {
	for _, x := range s.table {
		if x.genes.distance(s.table[0].genes) > s.keys.ASAP.RestartDistance {
			return false
		}
	}
	return true
}

// freeze clamps the genes on which the table disagrees. The more there are, the more the rest mutate.
func (s *asap) freeze() {
	for _, x := range s.table {
		for w := range s.unfrozen {
			s.unfrozen[w] &^= x.genes[w] ^ s.table[0].genes[w]
		}
	}
	n := s.formula.NumVars()
	s.mutation = float64(n-s.unfrozen.count()) / float64(2*n)
	s.listUnfrozen()
}

func (s *asap) thaw() {
	if len(s.vars) < s.formula.NumVars() {
		copy(s.unfrozen, s.allGenes)
		s.listUnfrozen()
	}
}

func (s *asap) listUnfrozen() {
	s.vars = s.vars[:0]
	for v := range wcnf.Var(s.formula.NumVars()) {
		if s.unfrozen.has(v) {
			s.vars = append(s.vars, v)
		}
	}
	s.charge(s.formula.NumVars())
}
