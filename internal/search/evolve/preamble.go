package evolve

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// The actions of a preamble, numbered as in the paper.
const (
	contrary = iota
	greedy
	leave
	numActions
)

// A pair is a variable and an action, packed because a population holds a great many.
type pair uint32

const actionBits = 2

func newPair(v wcnf.Var, action int) pair { return pair(v)<<actionBits | pair(action) }

func (p pair) variable() wcnf.Var { return wcnf.Var(p >> actionBits) }
func (p pair) action() int        { return int(p & (1<<actionBits - 1)) }

// A preamble is a sequence of single-variable actions that leads to a heuristic's start.
type preamble []pair

// play carries out p from the engine's assignment.
func (a *arena) play(p preamble) {
	for _, step := range p {
		if step.action() == leave {
			continue
		}
		score := a.engine.Score(step.variable())
		if step.action() == contrary {
			score = -score
		}
		if score > 0 || score == 0 && a.chance(0.5) {
			a.flip(step.variable())
		}
	}
	a.charge(2 * len(p))
}

// breeder makes preambles, each with at least a quota of distinct variables.
type breeder struct {
	*arena
	quota  int
	vars   []wcnf.Var
	census census
}

func newBreeder(a *arena) breeder {
	n := a.formula.NumVars()
	return breeder{arena: a, quota: max(1, partOf(a.keys.Preamble.Distinct, n)), vars: a.variables(), census: census{uses: make([]int32, n)}}
}

func (b *breeder) random() preamble {
	longest := max(b.quota, int(b.keys.Preamble.Length*float64(len(b.vars))))
	p := make(preamble, b.quota+b.below(longest-b.quota+1))
	shuffle(b.vars, b.rng)
	for i := range p {
		v := b.randomVar()
		if i < b.quota {
			v = b.vars[i]
		}
		p[i] = newPair(v, b.below(numActions))
	}
	shuffle(p, b.rng)
	return p
}

// mutant changes the action of some pairs, and their variable too where the quota allows.
func (b *breeder) mutant(parent preamble) preamble {
	p := slices.Clone(parent)
	b.census.reset()
	for _, step := range p {
		b.census.add(step.variable())
	}
	wanted := partOf(b.keys.Preamble.Mutated, len(p))
	for i := range p {
		if b.below(len(p)-i) >= wanted { // selection sampling
			continue
		}
		wanted--
		old, v := p[i].variable(), b.randomVar()
		if b.census.replace(old, v); b.census.distinct < b.quota {
			b.census.replace(v, old)
			v = old
		}
		p[i] = newPair(v, b.below(numActions))
	}
	return p
}

// cross is two-point crossover: the parents exchange their middle sections.
func (b *breeder) cross(p, q preamble) (preamble, preamble) {
	i, j := b.middle(p)
	k, l := b.middle(q)
	return slices.Concat(p[:i], q[k:l], p[j:]), slices.Concat(q[:k], p[i:j], q[l:])
}

// middle returns a random section with exactly the quota of distinct variables.
func (b *breeder) middle(p preamble) (from, to int) {
	b.charge(2 * len(p))
	lastFrom := len(p)
	for b.census.reset(); b.census.distinct < b.quota; {
		lastFrom--
		b.census.add(p[lastFrom].variable())
	}
	from = b.below(lastFrom + 1)
	b.census.reset()
	for to = from; b.census.distinct < b.quota; to++ {
		b.census.add(p[to].variable())
	}
	repeats := 0
	for to+repeats < len(p) && b.census.uses[p[to+repeats].variable()] > 0 {
		repeats++
	}
	return from, to + b.below(repeats+1)
}

// census counts the distinct variables of some pairs.
type census struct {
	uses     []int32 // by variable
	distinct int
}

func (c *census) reset() {
	clear(c.uses)
	c.distinct = 0
}

func (c *census) add(v wcnf.Var) {
	if c.uses[v]++; c.uses[v] == 1 {
		c.distinct++
	}
}

func (c *census) replace(old, v wcnf.Var) {
	if c.uses[old]--; c.uses[old] == 0 {
		c.distinct--
	}
	c.add(v)
}
