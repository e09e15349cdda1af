package recovery

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// Impression is what one pass over a formula tells of the encodings that it may hold.
type Impression struct {
	// Hint, from 0 to 1, is how much the hard clauses look like encoded sums.
	Hint float64
	// SmallBlocks says that so many variables are priced that any encodings should be small enough for Survey.
	SmallBlocks bool
}

// Glance returns that impression. f need not be normalised.
func Glance(f *wcnf.Formula) (_ Impression, ticks int64) {
	const probes, clausesPerPriced = 2000, 50
	if f.NumHard() == 0 {
		return Impression{}, 0
	}
	if f.NumVars() > 2*f.NumLits() { // arrays over so sparse a numbering would dwarf the formula
		return Impression{Hint: 1}, 0
	}
	var m meter
	priced, _, count := pricedVars(f, &m)
	degrees := degreesOf(f)
	var hard, gates float64
	var unpriced []wcnf.Lit
	for i := range uint64(min(probes, 4*f.NumClauses())) {
		c := int(integer.Scramble(i) % uint64(f.NumClauses()))
		clause := f.Clause(c)
		if m.charge(8); !f.IsHard(c) || len(clause) < 2 {
			continue
		}
		if hard++; len(clause) < 3 || len(clause) > 4 {
			continue
		}
		unpriced = unpriced[:0]
		for _, l := range clause {
			if !priced[l.Var()] {
				unpriced = append(unpriced, l)
			}
		}
		if isGate(unpriced, degrees) {
			gates++
		}
	}
	share := min(1, goodPart*gates/max(hard, 1))
	return Impression{Hint: share * share, SmallBlocks: count*clausesPerPriced > f.NumHard()}, m.ticks + int64(f.NumLits())
}

// isGate reports whether the two rarest literals of a short clause are in about as many clauses. An encoder derives
// its variables from others like them, while a model's own helper variables hang on decisions that are far more frequent.
func isGate(lits []wcnf.Lit, degrees []uint16) bool {
	if len(lits) < 2 {
		return false
	}
	a, b := twoRarest(lits, degrees)
	return int(degrees[b]) <= 3*int(degrees[a])
}

// degreesOf counts the clauses of each variable, as far as the type allows.
func degreesOf(f *wcnf.Formula) []uint16 {
	degrees := make([]uint16, f.NumVars())
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			degrees[l.Var()] = min(degrees[l.Var()], math.MaxUint16-1) + 1
		}
	}
	return degrees
}

// twoRarest returns the variable with the fewest clauses, and the next. Of a single literal it returns the variable twice.
func twoRarest(lits []wcnf.Lit, degrees []uint16) (first, second wcnf.Var) {
	a, b := uint64(math.MaxUint64), uint64(math.MaxUint64)
	for _, l := range lits {
		key := uint64(degrees[l.Var()])<<32 | uint64(l.Var())
		a, b = min(a, key), min(b, max(a, key))
	}
	if len(lits) == 1 {
		b = a
	}
	return wcnf.Var(uint32(a)), wcnf.Var(uint32(b))
}
