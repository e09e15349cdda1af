package sector

import (
	"slices"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// ThoroughMerges says that one merge in so many should be thorough.
const ThoroughMerges = 4

// Merge takes what is good in another process's solution, of that cost, into the judge's, which then costs no more.
//
// Sideways moves make two solutions differ nearly everywhere. Absorbed whole, the differences would be one
// part, and only one side's gains would survive. So the other's values outside the sector are offered alone,
// and are taken even at equal cost, which ends the drift. Those inside are taken only for a gain,
// and are looked at only if the other is still cheaper, or if thorough is set.
func (s Sector) Merge(f *wcnf.Formula, judge search.Judge, other wcnf.Assignment, cost uint64, thorough bool) {
	own := make(wcnf.Assignment, f.NumVars())
	if judge.CopyBest(own) == search.NoCost {
		judge.Offer(other)
		return
	}
	if s.ring != nil {
		judge.Absorb(s.splice(f, own, other))
		if judge.CopyBest(own) <= cost && !thorough {
			return
		}
	}
	judge.Absorb(other)
	judge.Absorb(own) // takes back the parts that gained nothing
}

// splice returns a solution that is own inside the sector, and other outside it as far as the two fit together.
func (s Sector) splice(f *wcnf.Formula, own, other wcnf.Assignment) wcnf.Assignment {
	child := slices.Clone(own)
	changed := slices.DeleteFunc(own.AppendDiff(nil, other), func(l wcnf.Lit) bool { return s.Owns(l.Var()) })
	for _, l := range changed {
		child.Set(l)
	}
	// Whatever breaks at the seam gets values of own back. At worst that ends at own.
	restore := func(v wcnf.Var) {
		if child[v] != own[v] {
			child[v], changed = own[v], append(changed, own.Lit(v))
		}
	}
	for index, next := f.Occurrences(), 0; next < len(changed); {
		for ; next < len(changed); next++ {
			for _, c := range index.Of(changed[next].Not()) {
				if clause := f.Clause(int(c)); f.IsHard(int(c)) && !child.Satisfies(clause) {
					restore(clause[slices.IndexFunc(clause, own.Holds)].Var())
				}
			}
		}
		for i := range f.NumSums() {
			if sum := f.Sum(i); sum.Weight == wcnf.Hard && sum.Violation(sum.Value(child)) != 0 {
				for _, t := range sum.Terms {
					restore(t.Lit.Var())
				}
			}
		}
	}
	return child
}
