package neighborhood

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

// How the rules follow sums. A long sum joins everything, so they take a sample of it.

// sumSample is the most terms that one visit takes from a sum.
const sumSample = 24

// sampleSum returns a random variable of sum i. True and false terms get half
// of the draws each, since a move within a tight sum needs one of either.
func (r *Region) sampleSum(i uint32, rng *rand.Rand) wcnf.Var {
	side, other := r.solution.SumTerms(i)
	if len(side) == 0 || len(other) > 0 && rng.IntN(2) == 0 {
		side = other
	}
	r.work += 4
	return r.formula.Sum(int(i)).Terms[pick(rng, side)].Lit.Var()
}

// visitSum calls visit with the variables of a short sum, or with a sample of a long one.
func (r *Region) visitSum(i uint32, rng *rand.Rand, visit func(wcnf.Var)) {
	terms := r.formula.Sum(int(i)).Terms
	if len(terms) > sumSample {
		for range sumSample {
			visit(r.sampleSum(i, rng))
		}
		return
	}
	r.work += int64(2 + len(terms))
	for k, first := 0, rng.IntN(len(terms)); k < len(terms); k++ {
		visit(terms[(first+k)%len(terms)].Lit.Var())
	}
}

// blocks reports whether a sum of v would be violated with v flipped.
func (r *Region) blocks(m wcnf.Membership, v wcnf.Var) bool {
	return r.formula.Sum(int(m.Sum)).Violation(r.solution.SumValue(m.Sum)+changeOf(m, r.solution.Values()[v])) > 0
}

// followSums visits each sum of v that has not been visited yet, or only those that block v.
func (r *Region) followSums(v wcnf.Var, onlyBlocking bool, rng *rand.Rand, visit func(wcnf.Var)) {
	sums := r.index.SumsOf(v)
	if len(sums) == 0 {
		return
	}
	r.work += int64(len(sums))
	for i, first := 0, rng.IntN(len(sums)); i < len(sums); i++ {
		m := sums[(first+i)%len(sums)]
		if (!onlyBlocking || r.blocks(m, v)) && r.scanned.add(r.sumMark(m.Sum)) {
			r.visitSum(m.Sum, rng, visit)
		}
	}
}

// sumMark returns the number of a sum among the scanned clauses.
func (r *Region) sumMark(i uint32) uint32 { return uint32(len(r.lost)) + i }

// freeSums frees the variables that followSums finds, until the region has that size.
func (r *Region) freeSums(v wcnf.Var, onlyBlocking bool, size int, rng *rand.Rand) {
	r.followSums(v, onlyBlocking, rng, func(u wcnf.Var) {
		if len(r.vars) < size {
			r.Free(u)
		}
	})
}

// integers returns the formula's binary integers.
func (r *Region) integers() *lp.Digits {
	if r.digits == nil {
		digits := lp.FindDigits(r.formula)
		r.digits, r.work = &digits, r.work+int64(4*r.formula.NumTerms())
	}
	return r.digits
}

// freeDigits frees the whole of each integer that has a free digit.
func (r *Region) freeDigits() {
	digits := r.integers()
	for _, v := range r.vars {
		for _, t := range digits.Of(v) {
			r.Free(t.Lit.Var())
		}
	}
}

// sumNeighbor draws one of v's sums and clauses. If that is a sum, it returns one of its variables.
func (r *Region) sumNeighbor(v wcnf.Var, rng *rand.Rand) (u wcnf.Var, ok bool) {
	if sums := r.index.SumsOf(v); len(sums) > 0 {
		if i := rng.IntN(len(sums) + len(r.index.OfVar(v))); i < len(sums) {
			return r.sampleSum(sums[i].Sum, rng), true
		}
	}
	return v, false
}

// sumSeed draws one of the violated soft sums and clauses. If that is a sum, it returns one of its variables.
func (r *Region) sumSeed(rng *rand.Rand) (v wcnf.Var, ok bool) {
	if sums := r.solution.ViolatedSums(); len(sums) > 0 {
		if i := rng.IntN(len(sums) + len(r.solution.Falsified())); i < len(sums) && len(r.formula.Sum(int(sums[i])).Terms) > 0 {
			return r.sampleSum(sums[i], rng), true
		}
	}
	return 0, false
}
