package optimize

import (
	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// The solver's bound slots, by owner.
const (
	costSlot = iota
	reformulatedSlot
	resolutionSlot
	provingSlot
)

// maxUnarySize is the largest number of terms that a totalizer, of quadratic size, may count.
const maxUnarySize = 400

// A ceiling lowers the limit on the cost of some terms, which holds while a guard is assumed.
type ceiling func(limit uint64)

// newCeiling uses the built-in solver's own bounds, and encodes one for any other oracle.
func newCeiling(oracle Oracle, slot int, guard wcnf.Lit, terms []sat.Term) ceiling {
	if native, ok := oracle.(*sat.Solver); ok {
		native.SetBound(slot, guard, terms)
		return func(limit uint64) { native.Tighten(slot, limit) }
	}
	lits, weights, uniform := make([]wcnf.Lit, len(terms)), make([]uint64, len(terms)), true
	for i, term := range terms {
		lits[i], weights[i] = term.Lit, term.Weight
		uniform = uniform && term.Weight == terms[0].Weight
	}
	if !uniform || len(terms) == 0 || len(terms) > maxUnarySize {
		adder := encode.NewAdder(oracle, lits, weights)
		return func(limit uint64) { adder.AtMost(oracle, guard, limit) }
	}
	counter := encode.NewTotalizer(lits)
	return func(limit uint64) {
		if allowed := limit / weights[0]; allowed < uint64(len(lits)) {
			oracle.AddClause(guard.Not(), counter.AtLeast(oracle, int(allowed)+1).Not())
		}
	}
}
