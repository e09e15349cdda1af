package evolve

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/wcnf"
)

// What the engine does not count, in ticks.
const (
	drawTicks = 2  // a random number
	wordTicks = 10 // varying one word of a genome
)

// arena is what every algorithm stands on: the engine, its position as a genome, and the accounts.
type arena struct {
	formula *wcnf.Formula
	judge   search.Judge
	rng     *rand.Rand
	keys    configs.Evolve
	seconds float64

	engine   *walk.Engine
	here     genome // the engine's assignment
	allGenes genome
	child    genome          // scratch
	values   wcnf.Assignment // scratch
	// hardPenalty is the cost of a falsified hard clause: more than all soft ones together.
	hardPenalty float64

	ticks, limit int64
	flips        int64
	record       uint64 // the best cost that this search has found or adopted
	finished     bool
}

// newArena takes an engine that is at the all-false assignment.
func newArena(setup Setup, engine *walk.Engine) *arena {
	f, n := setup.Formula, setup.Formula.NumVars()
	a := &arena{
		formula: f, judge: setup.Env, rng: setup.Rand, keys: setup.Keys, seconds: setup.Seconds,
		engine: engine, here: newGenome(n), allGenes: newGenome(n), child: newGenome(n), values: make(wcnf.Assignment, n),
		hardPenalty: float64(f.SoftWeight()) + 1, record: search.NoCost,
	}
	for v := range wcnf.Var(n) {
		a.allGenes.flip(v)
	}
	a.putHardFirst()
	return a
}

// putHardFirst scales the engine's scores so that a hard clause outweighs all soft ones.
func (a *arena) putHardFirst() {
	total := 1.0
	for c := range a.formula.NumClauses() {
		if !a.formula.IsHard(c) {
			total += float64(a.engine.Weight(uint32(c)))
		}
	}
	// A power of two keeps sums of scores exact, and so their ties.
	scale := 1.0
	for scale*total > 1 {
		scale /= 2
	}
	a.engine.SetSoftScale(scale)
}

func (a *arena) work() int64      { return a.engine.Ticks() + a.ticks }
func (a *arena) charge(ticks int) { a.ticks += int64(ticks) }

func (a *arena) bestCost() uint64 {
	_, cost := a.engine.Best()
	return cost
}

// over reports whether there is nothing left to do. Until then, some clause is falsified.
func (a *arena) over() bool    { return a.finished || a.bestCost() == 0 }
func (a *arena) running() bool { return a.work() < a.limit && !a.over() }

func (a *arena) flip(v wcnf.Var) {
	a.engine.Flip(v)
	a.here.flip(v)
}

func (a *arena) moveTo(g genome) {
	for w := range g {
		for differing := g[w] ^ a.here[w]; differing != 0; differing &= differing - 1 {
			a.flip(wcnf.Var(w*wordBits + bits.TrailingZeros64(differing)))
		}
	}
	a.charge(1 + len(g))
}

func (a *arena) moveToValues(values wcnf.Assignment) {
	a.child.pack(values)
	a.charge(len(values))
	a.moveTo(a.child)
}

func (a *arena) moveToIncumbent() {
	a.record = a.judge.CopyBest(a.values)
	a.moveToValues(a.values)
}

// moveToChild moves to a genome that an operator has just made.
func (a *arena) moveToChild() {
	a.charge(wordTicks * len(a.child))
	a.moveTo(a.child)
}

// mutate flips each gene of the set mutable with the given chance.
func (a *arena) mutate(mutable genome, chance float64) {
	copy(a.child, a.here)
	a.child.mutate(mutable, chance, a.rng)
	a.moveToChild()
}

func (a *arena) randomize() { a.mutate(a.allGenes, 0.5) }

func (a *arena) fitness() fitness {
	return fitness{len(a.engine.Falsified(walk.Hard)), a.engine.Cost()}
}

// penalty is fitness as one number, for the operators that need to add or divide it.
func (a *arena) penalty(f fitness) float64 {
	return float64(f.violated)*a.hardPenalty + float64(f.cost)
}

// store makes x the engine's assignment.
func (a *arena) store(x *individual) { x.set(a.here, a.fitness()) }

// admit stores the engine's assignment in p, in place of the worst if p has that size already.
func (a *arena) admit(p *population, size int) {
	if len(*p) < size {
		a.store(p.add())
	} else {
		a.store(&(*p)[p.worst()])
	}
}

func (a *arena) chance(p float64) bool {
	a.charge(drawTicks)
	return a.rng.Float64() < p
}

func (a *arena) below(n int) int {
	a.charge(drawTicks)
	return a.rng.IntN(n)
}

func (a *arena) randomVar() wcnf.Var { return wcnf.Var(a.below(a.formula.NumVars())) }

func (a *arena) randomVarOf(clause []wcnf.Lit) wcnf.Var { return clause[a.below(len(clause))].Var() }

// urgent returns the falsified hard clauses or, if there are none, the soft ones.
func (a *arena) urgent() []uint32 {
	if a.engine.Feasible() {
		return a.engine.Falsified(walk.Soft)
	}
	return a.engine.Falsified(walk.Hard)
}

// falsifiedClause returns a random urgent clause.
func (a *arena) falsifiedClause() []wcnf.Lit {
	urgent := a.urgent()
	return a.formula.Clause(int(urgent[a.below(len(urgent))]))
}

// variables returns a new list of all variables.
func (a *arena) variables() []wcnf.Var {
	vars := make([]wcnf.Var, a.formula.NumVars())
	for v := range vars {
		vars[v] = wcnf.Var(v)
	}
	return vars
}

// threeOthers draws three distinct indices below n, other than the given one.
func (a *arena) threeOthers(n, than int) (drawn [3]int) {
	for i := range drawn {
		for drawn[i] = than; drawn[i] == than || slices.Contains(drawn[:i], drawn[i]); {
			drawn[i] = a.below(n)
		}
	}
	return drawn
}
