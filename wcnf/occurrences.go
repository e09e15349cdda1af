package wcnf

// Occurrences lists the clauses that contain each literal.
type Occurrences struct {
	starts  []uint32
	clauses []uint32

	sumStarts   []uint32 // nil without sums
	memberships []Membership
}

// Of returns the clauses that contain l, in ascending order.
// The caller must not change them.
func (o *Occurrences) Of(l Lit) []uint32 { return o.clauses[o.starts[l]:o.starts[l+1]] }

// OfVar returns the clauses that contain v, then those that contain its negation.
func (o *Occurrences) OfVar(v Var) []uint32 {
	return o.clauses[o.starts[v.Pos()]:o.starts[v.Pos()+2]]
}

// Occurrences returns the formula's occurrence lists, building them on first use.
func (f *Formula) Occurrences() *Occurrences {
	f.indexOnce.Do(f.buildIndex)
	return &f.index
}

// buildIndex is a counting sort. Filling from the back turns each list's end into its start.
func (f *Formula) buildIndex() {
	starts := make([]uint32, 2*f.numVars+1)
	for _, l := range f.lits {
		starts[l]++
	}
	for l := 1; l < len(starts); l++ {
		starts[l] += starts[l-1]
	}
	clauses := make([]uint32, len(f.lits))
	for c := f.NumClauses() - 1; c >= 0; c-- {
		for _, l := range f.Clause(c) {
			starts[l]--
			clauses[starts[l]] = uint32(c)
		}
	}
	if f.index = (Occurrences{starts: starts, clauses: clauses}); len(f.sums) > 0 {
		f.indexSums()
	}
}
