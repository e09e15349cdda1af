package simplify

import (
	"context"

	"github.com/slimsat/slimsat/wcnf"
)

// Technique is a set of preprocessing techniques.
type Technique uint

// The techniques of Preprocess.
const (
	Units        Technique = 1 << iota // unit propagation; skipping it skips the rest, which build on it
	Equivalences                       // equivalent-literal substitution
	Merging                            // duplicate soft clauses and opposite soft units
	Dominance                          // pure and dominated literals
	Subsumption                        // subsumption and self-subsuming strengthening
	Probing                            // failed literals
	Elimination                        // bounded variable elimination
	Gates                              // AND, XOR and ITE definitions during elimination
	Hardening                          // soft clauses that outweigh a solution
	Grouping                           // at-most-one sets of soft units
)

// Options controls Preprocess.
type Options struct {
	// Budget is the number of ticks to spend. Normalization is done even if it costs more.
	Budget int64
	// Sifting is the ticks that dropping subsumed clauses may take first, even beyond Budget, if that is too small for Subsumption.
	Sifting int64
	// Skip holds the techniques to leave out.
	Skip Technique
	// Growth is how many clauses the elimination of one variable may add.
	// If none, it may not add many literals either.
	Growth int
}

// step is one run of a technique.
type step struct {
	technique Technique
	run       func(*simplifier)
	passes    int64 // the step is skipped unless its share pays for this many passes over the formula
	percent   int64 // its share of the remaining budget
}

// schedule puts the linear techniques first, so that a small budget goes to them,
// and repeats them to collect what the expensive ones expose.
var schedule = []step{
	{Equivalences, (*simplifier).substitute, 3, 100},
	{Merging, (*simplifier).merge, 1, 100},
	{Dominance, (*simplifier).fixDominated, 5, 50},
	{Grouping, (*simplifier).groupUnits, 3, 20},
	{Subsumption, (*simplifier).subsume, 6, 30},
	{Probing, (*simplifier).probe, 8, 25},
	{Equivalences, (*simplifier).substitute, 3, 25},
	{Elimination, (*simplifier).eliminate, 16, 85},
	{Probing, (*simplifier).probe, 8, 40},
	{Equivalences, (*simplifier).substitute, 3, 100},
	{Merging, (*simplifier).merge, 1, 100},
	{Dominance, (*simplifier).fixDominated, 5, 100},
	{Elimination, (*simplifier).eliminate, 16, 90},
	{Merging, (*simplifier).merge, 1, 100},
}

// thoroughPasses is about the least budget, in passes over the formula, at which subsumption gets through long clauses.
const thoroughPasses = 100

// Preprocess normalizes f and simplifies it further. The result depends only on
// f and opts, unless ctx ends first; it is valid wherever the work stops.
func Preprocess(ctx context.Context, f *wcnf.Formula, opts Options) *Reduction {
	normal := Normalize(f)
	size := int64(normal.Formula.NumLits() + normal.Formula.NumClauses())
	if opts.Budget < thoroughPasses*size && opts.Skip&Subsumption == 0 {
		normal.sift(ctx, opts.Sifting)
		size = int64(normal.Formula.NumLits() + normal.Formula.NumClauses())
	}
	m := meter{ctx: ctx, work: normal.Work, limit: opts.Budget - exportPasses*size}
	if normal.Unsatisfiable || opts.Skip&Units != 0 || !m.affords(loadPasses*size) {
		return normal
	}

	s := load(normal, opts, m)
	if s.enabled(Hardening) {
		s.harden() // first, while the clauses are still the input's
	}
	ranAt := make(map[Technique]int) // one more than s.changes when the technique last ended
	for _, step := range schedule {
		if !s.propagate() {
			break
		}
		if s.enabled(step.technique) && ranAt[step.technique] <= s.changes && s.grant(step.percent, step.passes*s.size) {
			step.run(s)
			ranAt[step.technique] = s.changes + 1
		}
	}
	s.propagate()
	return s.export(f, normal)
}
