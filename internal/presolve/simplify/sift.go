package simplify

import (
	"context"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Sifting takes about this many passes over the formula, and is given up after twice as many.
	siftPasses = 8
	// It is tried if the hard clauses have this many literals on average, and done if this part of a sample is subsumed.
	siftLength, siftSample, siftYield = 5, 500, 0.2
)

// sieve does forward subsumption among the hard clauses (Zhang, 2005). It needs no occurrence lists:
// each clause is filed under its rarest literal, so a clause meets its subsets under its own literals.
type sieve struct {
	f       *wcnf.Formula
	entries flat.Lists[entry] // by literal
	marks   []bool
	work    int64
}

type entry struct {
	signature uint32
	clause    clauseID
}

// sift replaces the formula of a mere normalisation by its sifted one.
func (r *Reduction) sift(ctx context.Context, budget int64) {
	sifted, work := sift(ctx, r.Formula, budget)
	if sifted != r.Formula {
		dense := normalizeClauses(sifted) // some variables may have lost all their clauses
		r.Formula, r.origins, work = dense.Formula, r.origins.followedBy(dense.origins), work+dense.Work
	}
	r.Work += work
}

// sift drops the subsumed hard clauses of a normalised formula, such as a large covering, if they are many.
// Otherwise it returns f. It also returns the ticks.
func sift(ctx context.Context, f *wcnf.Formula, budget int64) (*wcnf.Formula, int64) {
	size := int64(f.NumLits())
	if f.NumSums() > 0 || f.NumHard() == 0 || f.NumLits()-f.NumSoft() < siftLength*f.NumHard() || siftPasses*size > budget {
		return f, 0
	}
	s := newSieve(f)
	all, subsumed := s.entries.Items, 0
	sample := min(len(all)/2+1, siftSample)
	for k := range sample {
		if s.isSubsumed(all[k*len(all)/sample]) {
			subsumed++
		}
	}
	if float64(subsumed) < siftYield*float64(sample) {
		return f, s.work
	}
	var b wcnf.Builder
	b.Declare(f.NumVars())
	b.Grow(f.NumClauses(), f.NumLits()*(sample-subsumed*9/10)/sample)
	m := meter{ctx: ctx, limit: min(budget, 2*siftPasses*size)}
	for _, e := range all { // in this order, clauses that share variables lie closer together
		if m.work = s.work; !m.affords(0) || !s.isSubsumed(e) {
			b.Add(wcnf.Hard, f.Clause(int(e.clause))...)
		}
	}
	for c := range f.NumClauses() {
		if !f.IsHard(c) {
			b.Add(f.Weight(c), f.Clause(c)...)
		}
	}
	return build(&b), s.work + size
}

func newSieve(f *wcnf.Formula) *sieve {
	counts := make([]int32, 2*f.NumVars())
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			counts[l]++
		}
	}
	rarest, signatures := make([]wcnf.Lit, f.NumClauses()), make([]uint32, f.NumClauses())
	for c := range rarest {
		if !f.IsHard(c) {
			continue
		}
		least := ^uint64(0)
		for _, l := range f.Clause(c) {
			least = min(least, uint64(counts[l])<<32|uint64(l))
		}
		rarest[c], signatures[c] = wcnf.Lit(least), signature(f.Clause(c))
	}
	entries := flat.Gather(len(counts), func(add func(int32, entry)) {
		for c, l := range rarest {
			if f.IsHard(c) {
				add(int32(l), entry{signatures[c], clauseID(c)})
			}
		}
	})
	return &sieve{f: f, entries: entries, marks: make([]bool, len(counts)), work: int64(2 * f.NumLits())}
}

// isSubsumed reports whether a shorter clause subsumes e's, or an equal one that comes first.
func (s *sieve) isSubsumed(e entry) bool {
	lits := s.f.Clause(int(e.clause))
	for _, l := range lits {
		s.marks[l] = true
	}
	subsumed := slices.ContainsFunc(lits, func(l wcnf.Lit) bool {
		candidates := s.entries.Of(int32(l))
		s.work += int64(2 + len(candidates)/2)
		for _, other := range candidates {
			if other.signature&^e.signature == 0 && other != e && s.isMarked(other.clause, len(lits), other.clause < e.clause) {
				return true
			}
		}
		return false
	})
	for _, l := range lits {
		s.marks[l] = false
	}
	return subsumed
}

// isMarked reports whether c has only marked literals, and fewer than size unless it may be equal.
func (s *sieve) isMarked(c clauseID, size int, orEqual bool) bool {
	lits := s.f.Clause(int(c))
	s.work += int64(len(lits))
	return (len(lits) < size || orEqual) && !slices.ContainsFunc(lits, func(l wcnf.Lit) bool { return !s.marks[l] })
}
