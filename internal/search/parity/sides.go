package parity

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// After this many builds, an offer that fails has all constraints protected, and not only those that it breaks.
	maxBuilds = 8
	// The first thaw comes after this many times the ticks of a build, and each later one after twice as long.
	firstThaw = 32
)

// sides deals with the constraints that are no parities. The search ignores each until an offer breaks it, and then
// freezes a variable that supports it. Now and then all thaw, since a better solution may have other supports.
type sides struct {
	*extraction
	formula *wcnf.Formula
	frozen  []bool // by variable
	pending bool   // the code lacks the latest of them
	builds  int    // since the last thaw

	buildTicks      int64 // the price of a new code
	built, thawTime int64 // in ticks: when the last was made, and how long it may stand
	after           wcnf.Assignment
}

func newSides(f *wcnf.Formula, x *extraction) sides {
	ticks := int64(1000 + 4*(len(x.parities.Items)+f.NumVars()))
	return sides{extraction: x, formula: f, frozen: make([]bool, f.NumVars()), buildTicks: ticks, thawTime: firstThaw * ticks}
}

// protect freezes supports of the constraints that these changes to a solution break, and returns the ticks taken.
func (s *sides) protect(solution wcnf.Assignment, changes []wcnf.Lit, rng *random.Source) (ticks int64) {
	f, all := s.formula, s.builds >= maxBuilds
	s.after = append(s.after[:0], solution...)
	for _, l := range changes {
		s.after.Set(l)
	}
	for _, c := range s.clauses {
		if lits := f.Clause(int(c)); solution.Satisfies(lits) && (all || !s.after.Satisfies(lits)) {
			s.freezeOne(lits, solution, rng)
		}
	}
	for i := range f.NumSums() {
		if sum := f.Sum(i); !sum.Parity && (all || sum.Violation(sum.Value(s.after)) > 0) {
			for _, t := range sum.Terms {
				if v := t.Lit.Var(); all || s.after[v] != solution[v] {
					s.freeze(v)
				}
			}
		}
	}
	return int64(len(solution)/16 + 2*len(s.clauses) + f.NumTerms())
}

// freezeOne freezes a true literal of a clause, unless one is. It prefers one that the solution does not pay for.
func (s *sides) freezeOne(lits []wcnf.Lit, solution wcnf.Assignment, rng *random.Source) {
	if slices.ContainsFunc(lits, func(l wcnf.Lit) bool { return solution.Holds(l) && s.frozen[l.Var()] }) {
		return
	}
	var support wcnf.Lit
	first := rng.Below(len(lits))
	for i := range lits {
		if l := lits[(first+i)%len(lits)]; solution.Holds(l) {
			if support = l; !isPaid(s.price[l.Var()], l.IsPos()) {
				break
			}
		}
	}
	s.freeze(support.Var())
}

func (s *sides) freeze(v wcnf.Var) { s.pending, s.frozen[v] = s.pending || !s.frozen[v], true }

// isDue reports whether the code should be made anew at these ticks. Building takes at most half of the time.
func (s *sides) isDue(now int64) bool {
	switch age := now - s.built; {
	case s.pending && age >= s.buildTicks:
		s.builds++
	case s.builds > 0 && age >= s.thawTime:
		clear(s.frozen)
		s.builds, s.thawTime = 0, 2*s.thawTime
	default:
		return false
	}
	s.pending, s.built = false, now+s.buildTicks
	return true
}
