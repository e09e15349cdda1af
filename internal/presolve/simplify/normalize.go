package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Normalize removes repeated literals, tautologies, empty and weightless clauses
// and unused variables, and makes the sums hard and tidy. If there is nothing to do, the result shares f.
func Normalize(f *wcnf.Formula) *Reduction {
	r := normalizeClauses(f)
	if r.Formula.NumSums() > 0 {
		return normalizeSums(r)
	}
	return r
}

// normalizeClauses leaves the sums as they are, but for the names of their variables.
func normalizeClauses(f *wcnf.Formula) *Reduction {
	r := &Reduction{Formula: f, Work: int64(f.NumLits() + f.NumClauses() + f.NumTerms()), inputVars: f.NumVars()}
	cleaner := cleaner{seen: newVarSet(f.NumVars())}
	used := newVarSet(f.NumVars())
	var numClauses, numLits int
	for c := range f.NumClauses() {
		switch clause, matters := cleaner.clean(f, c); {
		case !matters:
		case len(clause) > 0:
			used.addAll(clause)
			numClauses++
			numLits += len(clause)
		case f.IsHard(c):
			return refutation(f.NumVars(), r.Work)
		default:
			r.Offset += f.Weight(c)
		}
	}
	var sums sumList
	for i := range f.NumSums() {
		used.addTerms(f.Sum(i).Terms)
		sums.sums = append(sums.sums, *f.Sum(i))
	}
	if numClauses == f.NumClauses() && numLits == f.NumLits() && used.size() == f.NumVars() {
		return r
	}

	names := used.numbering()
	var b wcnf.Builder
	b.Grow(numClauses, numLits)
	var renamed []wcnf.Lit
	for c := range f.NumClauses() {
		if clause, matters := cleaner.clean(f, c); matters && len(clause) > 0 {
			renamed = names.appendRenamed(renamed[:0], clause)
			b.Add(f.Weight(c), renamed...)
		}
	}
	sums.addTo(&b, names.rename)
	r.Formula, r.origins = build(&b), names.members
	r.Work *= 3 // copying costs about twice as much as reading
	return r
}

// HardPart returns f without its soft clauses and sums.
func HardPart(f *wcnf.Formula) *wcnf.Formula {
	var b wcnf.Builder
	b.Declare(f.NumVars())
	b.Grow(f.NumHard(), f.NumLits())
	for c := range f.NumClauses() {
		if f.IsHard(c) {
			b.Add(wcnf.Hard, f.Clause(c)...)
		}
	}
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.Weight == wcnf.Hard {
			b.AddSum(*sum)
		}
	}
	hard, _ := b.Build() // part of a valid formula is valid
	return hard
}

// cleaner holds the scratch space for cleaning one clause at a time.
type cleaner struct {
	seen   varSet
	sorted []wcnf.Lit
}

// clean returns clause c without repeated literals, valid until the next call.
// matters is false if the clause is a tautology or weighs nothing.
func (cl *cleaner) clean(f *wcnf.Formula, c int) (clause []wcnf.Lit, matters bool) {
	if f.Weight(c) == 0 {
		return nil, false
	}
	if clause = f.Clause(c); !cl.repeatsVariable(clause) {
		return clause, true
	}
	cl.sorted = append(cl.sorted[:0], clause...)
	slices.Sort(cl.sorted)
	clause = slices.Compact(cl.sorted)
	return clause, !cl.repeatsVariable(clause)
}

func (cl *cleaner) repeatsVariable(clause []wcnf.Lit) (repeats bool) {
	switch len(clause) { // most clauses are short enough to need no marks
	case 0, 1:
		return false
	case 2:
		return clause[0].Var() == clause[1].Var()
	case 3:
		x, y, z := clause[0].Var(), clause[1].Var(), clause[2].Var()
		return x == y || x == z || y == z
	}
	for _, l := range clause {
		repeats = repeats || cl.seen.has(l.Var())
		cl.seen.add(l.Var())
	}
	for _, l := range clause {
		cl.seen.remove(l.Var())
	}
	return repeats
}
