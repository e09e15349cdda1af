package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// export returns the simplified formula as a reduction of input, which normal came from.
func (s *simplifier) export(input *wcnf.Formula, normal *Reduction) *Reduction {
	if s.changes == 0 && len(s.trail) == 0 && !s.unsatisfiable {
		normal.Work = s.work
		return normal
	}
	s.occurs = nil // the new formula can use the memory
	s.spendPasses(exportPasses)
	used, numClauses, numLits := s.settle()
	sums := s.settleSums(used)
	if s.unsatisfiable {
		return refutation(normal.inputVars, s.work)
	}

	names := used.numbering()
	var b wcnf.Builder
	b.Grow(numClauses, numLits)
	var renamed []wcnf.Lit
	s.inInputOrder(func(c clauseID) {
		renamed = names.appendRenamed(renamed[:0], s.literals(c))
		b.Add(s.weight(c), renamed...)
	})
	sums.addTo(&b, names.rename)

	// From here on, everything is translated to the names that variables have in the input.
	for _, l := range s.trail {
		s.extension.push(l, nil)
	}
	for i, l := range s.extension.lits {
		s.extension.lits[i] = normal.origins.formerLit(l)
	}
	r := &Reduction{
		Formula: build(&b), Offset: normal.Offset + s.offset, Work: s.work,
		restatement: normal.restatement, inputVars: normal.inputVars, origins: normal.origins.followedBy(names.members), extension: s.extension,
	}
	if s.witness != nil {
		r.input, r.witness = input, normal.Lift(s.witness)
	}
	return r
}

// settle measures the formula. If propagation was cut short, it first applies the
// trail without extending it, so that new units stay behind as clauses.
func (s *simplifier) settle() (used varSet, numClauses, numLits int) {
	pending := s.propagated < len(s.trail) || len(s.short)+len(s.long) > 0
	isTrue := func(l wcnf.Lit) bool { return s.holds[l] }
	isFalse := func(l wcnf.Lit) bool { return s.holds[l.Not()] }
	used = newVarSet(s.numVars)
	for c := range s.numClauses() {
		if pending && !s.removed(c) {
			if slices.ContainsFunc(s.literals(c), isTrue) {
				s.remove(c)
			} else if size := len(slices.DeleteFunc(s.literals(c), isFalse)); size == 0 {
				s.shrink(c, 0)
			} else {
				s.clauses[c].size = uint32(size)
			}
		}
		if lits := s.literals(c); len(lits) > 0 {
			used.addAll(lits)
			numClauses++
			numLits += len(lits)
		}
	}
	return used, numClauses, numLits
}

// inInputOrder visits the remaining clauses, with each resolvent in the place of a parent.
func (s *simplifier) inInputOrder(visit func(clauseID)) {
	numInput := clauseID(s.input.NumClauses())
	var added []uint64 // home in the high half, clause in the low half
	for c := numInput; c < s.numClauses(); c++ {
		if !s.removed(c) {
			added = append(added, uint64(s.home(c))<<32|uint64(c))
		}
	}
	slices.Sort(added)
	for c := range numInput {
		if !s.removed(c) {
			visit(c)
		}
		for ; len(added) > 0 && clauseID(added[0]>>32) == c; added = added[1:] {
			visit(clauseID(added[0]))
		}
	}
}
