package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// join makes one range of the linear constraints that have the same terms, or opposite ones.
// It reports whether there were any.
func (list *sumList) join() bool {
	first := make(map[uint64]int, len(list.sums))
	kept := list.sums[:0]
	for _, sum := range list.sums {
		if !sum.Parity && len(sum.Terms) > 0 {
			list.divide(&sum)
			hash := hashTerms(sum.Terms)
			if i, found := first[hash]; !found {
				first[hash] = len(kept)
			} else if narrow(&kept[i], sum) {
				continue
			}
		}
		kept = append(kept, sum)
	}
	joined := len(kept) < len(list.sums)
	list.sums, list.changed = kept, list.changed || joined
	return joined
}

// absorbClauses joins hard clauses to the counts over the same literals, which makes
// an exactly-one of an at-most-one. It returns the clauses that are no longer needed.
func (list *sumList) absorbClauses(f *wcnf.Formula) map[int]bool {
	counts, lengths, absorbed := map[uint64]int{}, map[int]bool{}, map[int]bool{}
	for i, sum := range list.sums {
		if n := len(sum.Terms); !sum.Parity && n > 2 && sum.Terms[0].Coef == 1 {
			counts[hashTerms(sum.Terms)], lengths[n] = i, true
		}
	}
	var terms []wcnf.Term
	for c := range f.NumClauses() {
		clause := f.Clause(c)
		if len(clause) <= 2 || !f.IsHard(c) || !lengths[len(clause)] {
			continue
		}
		terms = terms[:0]
		for _, l := range clause {
			terms = append(terms, wcnf.Term{Coef: 1, Lit: l})
		}
		sortTerms(terms)
		if i, found := counts[hashTerms(terms)]; found && narrow(&list.sums[i], wcnf.Sum{Terms: terms, Min: 1, Max: int64(len(terms))}) {
			absorbed[c], list.changed = true, true
		}
	}
	return absorbed
}

// narrow makes sum imply other as well, if they have the same or opposite terms.
func narrow(sum *wcnf.Sum, other wcnf.Sum) bool {
	if other.Terms[0].Lit != sum.Terms[0].Lit {
		other = negated(other)
	}
	if !slices.Equal(sum.Terms, other.Terms) {
		return false
	}
	sum.Min, sum.Max = max(sum.Min, other.Min), min(sum.Max, other.Max)
	return true
}

// hashTerms gives opposite terms the same hash.
func hashTerms(terms []wcnf.Term) (hash uint64) {
	flip := terms[0].Lit & 1
	for _, t := range terms {
		hash = (hash ^ uint64(t.Coef)) * goldenRatio
		hash = (hash ^ hash>>32 ^ uint64(t.Lit^flip)) * goldenRatio
	}
	return hash
}
