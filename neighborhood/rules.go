package neighborhood

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

// A Rule chooses free variables.
type Rule interface {
	// Select frees variables in an empty region. A larger size frees more,
	// and the formula's number of variables frees them all.
	Select(r *Region, size int, rng *rand.Rand)
	// Overhead returns the ticks that a selection costs however small its size.
	Overhead() int64
}

// heirs holds the names that configs may use for a rule like the one they once stood for.
var heirs = map[string]string{"cone": "random-walk", "pins-ball": "choices-ball", "pins-walk": "choices-walk", "pins-random": "choices-random"}

// NewRule returns the rule of that name for formulas the size of f, or nil if there is none.
func NewRule(name string, f *wcnf.Formula) Rule {
	const balls, patience, firstDensity = 4, 300, 0.1
	size := f.NumLits() + f.NumTerms()
	if heir, retired := heirs[name]; retired {
		name = heir
	}
	return map[string]Rule{
		"choices-ball":   &pinRule{size, balls, 0, firstDensity},
		"choices-walk":   &pinRule{size, 0, patience, firstDensity},
		"choices-random": &pinRule{size, 0, 0, firstDensity},
		"primal":         growth(primal),
		"bfs":            growth(breadthFirst),
		"sweep":          growth(sweep),
		"random-walk":    growth(randomWalk),
		"sample":         sample{size},
		"rins":           rins{f.NumVars()},
		"groups-random":  decisionRule{release: releaseRandom},
		"groups-chain":   decisionRule{release: releaseChain},
		"groups-window":  decisionRule{release: releaseWindow, windowed: true},
	}[name]
}

// Suits reports whether f has what the named rule goes by. A rule works on any formula, but may add nothing to the others.
func Suits(name string, f *wcnf.Formula) bool {
	switch NewRule(name, f).(type) {
	case rins:
		return f.NumSums() > 0
	case decisionRule:
		for i := range f.NumSums() {
			if f.Sum(i).IsGroup() {
				return true
			}
		}
		return false
	}
	return true
}

// growth is a rule that explores the primal graph, and frees size variables and any digits that go with them.
type growth func(r *Region, size int, rng *rand.Rand)

func (g growth) Select(r *Region, size int, rng *rand.Rand) {
	g(r, min(size, len(r.free)), rng)
	r.freeDigits()
}

func (g growth) Overhead() int64 { return 0 }

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

// takeNear swaps a random one of the next few entries of a queue into position next, and returns it.
func takeNear(queue []uint32, next, window int, rng *rand.Rand) uint32 {
	chosen := next + rng.IntN(min(window, len(queue)-next))
	queue[next], queue[chosen] = queue[chosen], queue[next]
	return queue[next]
}

// seedVar returns a variable of a falsified soft clause or sum, or any variable if there is none.
func (r *Region) seedVar(rng *rand.Rand) wcnf.Var { return r.inArea(r.seedAnywhere, rng) }

func (r *Region) seedAnywhere(rng *rand.Rand) wcnf.Var {
	if v, ok := r.sumSeed(rng); ok {
		return v
	}
	if falsified := r.solution.Falsified(); len(falsified) > 0 {
		return pick(rng, r.formula.Clause(int(pick(rng, falsified)))).Var()
	}
	return wcnf.Var(rng.IntN(len(r.free)))
}

// reseed frees a variable of a falsified soft clause. If a few tries
// find none that is still fixed, any fixed variable will do.
func (r *Region) reseed(rng *rand.Rand) {
	const tries = 4
	for range tries {
		if v := r.seedVar(rng); !r.free[v] {
			r.Free(v)
			return
		}
	}
	v := rng.IntN(len(r.free))
	for ; r.free[v]; v = (v + 1) % len(r.free) {
		r.work++
	}
	r.Free(wcnf.Var(v))
}

// freeClause frees the variables of c, from a random one on, until the region has that size.
func (r *Region) freeClause(c uint32, size int, rng *rand.Rand) {
	lits := r.formula.Clause(int(c))
	r.work += int64(2 + len(lits))
	for i, first := 0, rng.IntN(len(lits)); i < len(lits) && len(r.vars) < size; i++ {
		r.Free(lits[(first+i)%len(lits)].Var())
	}
}

// primal is MaxSLIM's rule (Schidler and Szeider, 2024): start from a falsified soft clause,
// and keep freeing the variables of the clauses that the fixed ones no longer satisfy,
// and of the sums that keep a free variable from changing.
func primal(r *Region, size int, rng *rand.Rand) {
	const window = 64 // how far from first-in, first-out the choice of clause may stray
	for next, followed := 0, 0; len(r.vars) < size; {
		if r.formula.NumSums() > 0 && followed < len(r.vars) && (next == len(r.open) || rng.IntN(2) == 0) {
			r.freeSums(r.vars[followed], true, size, rng)
			followed++
			continue
		}
		if next == len(r.open) {
			r.reseed(rng)
			continue
		}
		r.freeClause(takeNear(r.open, next, window, rng), size, rng)
		next++
	}
}

// breadthFirst frees a ball of the primal graph around a falsified soft clause.
func breadthFirst(r *Region, size int, rng *rand.Rand) {
	for next, area := 0, r.areaFor(size); len(r.vars) < size; next++ {
		if next == len(r.vars) {
			r.reseed(rng)
		}
		if area.has(r.vars[next]) {
			r.freeNeighbors(r.vars[next], size, rng)
		}
	}
}

// freeNeighbors frees the variables that share a clause or sum with v, until the region has that size.
func (r *Region) freeNeighbors(v wcnf.Var, size int, rng *rand.Rand) {
	r.freeSums(v, false, size, rng)
	clauses := r.index.OfVar(v)
	for i, first := 0, rng.IntN(len(clauses)+1); i < len(clauses) && len(r.vars) < size; i++ {
		if c := clauses[(first+i)%len(clauses)]; r.scanned.add(c) {
			r.freeClause(c, size, rng)
		}
	}
}

// randomWalk steps from a random free variable to a random neighbour, again and again.
// Its regions are more ragged than a ball, and reach further.
func randomWalk(r *Region, size int, rng *rand.Rand) {
	const patience = 100
	for misses := patience; len(r.vars) < size; {
		if misses >= patience {
			r.reseed(rng)
			misses = 0
			continue
		}
		if v := r.neighbor(pick(rng, r.vars), rng); r.free[v] {
			misses++
		} else {
			r.Free(v)
			misses = 0
		}
	}
}

// neighbor returns a random variable that shares a clause or sum with v.
func (r *Region) neighbor(v wcnf.Var, rng *rand.Rand) wcnf.Var {
	r.work += 6
	if u, ok := r.sumNeighbor(v, rng); ok {
		return u
	}
	clauses := r.index.OfVar(v)
	if len(clauses) == 0 {
		return v
	}
	return pick(rng, r.formula.Clause(int(pick(rng, clauses)))).Var()
}
