package parity

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// maxWidth is the most variables of a parity that is stated clause by clause.
const maxWidth = 6

// extraction is a formula as parities and prices. Moves keep the parities, so whether each is odd does not matter.
type extraction struct {
	parities flat.Lists[int32] // their variables
	price    []float64         // by variable: the cost if true, minus that if false
	clauses  []int32           // those that are neither part of a parity nor a price
}

// isPaid reports whether a variable of that price has its dearer value.
func isPaid(price float64, value bool) bool { return price != 0 && value == (price > 0) }

func extract(f *wcnf.Formula) *extraction {
	x := &extraction{price: make([]float64, f.NumVars())}
	inParity := make([]bool, f.NumClauses())
	for c := range f.NumClauses() {
		switch lits := f.Clause(c); {
		case inParity[c] || f.IsHard(c) && x.takeParity(f, lits, inParity):
		case !f.IsHard(c) && len(lits) == 1 && lits[0].IsPos():
			x.price[lits[0].Var()] -= float64(f.Weight(c))
		case !f.IsHard(c) && len(lits) == 1:
			x.price[lits[0].Var()] += float64(f.Weight(c))
		default:
			x.clauses = append(x.clauses, int32(c))
		}
	}
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.Parity {
			for _, t := range sum.Terms {
				x.parities.Add(int32(t.Lit.Var()))
			}
			x.parities.Close()
		}
	}
	return x
}

// takeParity reports whether hard clauses forbid every assignment to a clause's variables
// that has the parity of the one which it forbids itself. If so it marks them, and adds the parity.
func (x *extraction) takeParity(f *wcnf.Formula, lits []wcnf.Lit, inParity []bool) bool {
	siblings, ok := siblingsOf(f, lits)
	if !ok {
		return false
	}
	for _, c := range siblings {
		if _, same := negations(lits, f, c); same {
			inParity[c] = true
		}
	}
	for _, l := range lits {
		x.parities.Add(int32(l.Var()))
	}
	x.parities.Close()
	return true
}

// siblingsOf reports whether a hard clause is part of a parity, and returns clauses among which the rest are.
func siblingsOf(f *wcnf.Formula, lits []wcnf.Lit) (siblings []uint32, ok bool) {
	const mostSiblings = 200
	if len(lits) > maxWidth {
		return nil, false
	}
	for i, l := range lits {
		if clauses := f.Occurrences().OfVar(l.Var()); i == 0 || len(clauses) < len(siblings) {
			siblings = clauses
		}
	}
	var seen uint64
	for _, c := range siblings[:min(len(siblings), mostSiblings)] {
		if pattern, same := negations(lits, f, c); same {
			seen |= 1 << pattern
		}
	}
	return siblings, bits.OnesCount64(seen) == 1<<(len(lits)-1)
}

// negations returns which of the literals clause c negates, and whether it is hard and negates an even number but is otherwise the same.
func negations(lits []wcnf.Lit, f *wcnf.Formula, c uint32) (pattern uint, same bool) {
	other := f.Clause(int(c))
	if len(other) != len(lits) || !f.IsHard(int(c)) {
		return 0, false
	}
	for i, l := range lits {
		if slices.Contains(other, l.Not()) {
			pattern |= 1 << i
		} else if !slices.Contains(other, l) {
			return 0, false
		}
	}
	return pattern, bits.OnesCount(pattern)%2 == 0
}

// Suits reports whether parities make up over half of the hard part of f, going by a sample of its clauses.
func Suits(f *wcnf.Formula) bool {
	const samples = 64
	var balance float64
	stride := f.NumClauses()/samples | 1
	for c := 0; c < f.NumClauses(); c += stride {
		if lits := f.Clause(c); f.IsHard(c) {
			_, ok := siblingsOf(f, lits)
			balance += sign(ok && len(lits) > 2) * float64(stride*len(lits))
		}
	}
	for i := range f.NumSums() {
		balance += sign(f.Sum(i).Parity) * float64(len(f.Sum(i).Terms))
	}
	return balance > 0
}

func sign(positive bool) float64 {
	if positive {
		return 1
	}
	return -1
}
