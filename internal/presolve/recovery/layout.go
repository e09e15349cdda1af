package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// layout relates a formula to a copy in which related variables and clauses lie together.
// Where they do not, each pass of the guessing misses the cache at every literal.
type layout struct {
	vars    []wcnf.Var // the formula's variable behind each of the copy's
	clauses []uint32   // and its clause
}

const (
	// cachedLits is the most literals at which a copy costs more than it saves.
	cachedLits = 1_500_000
	// clusterVars is the most variables in a cluster. Their entries fit into the cache.
	clusterVars = 1 << 14
)

// isScattered reports whether f overflows the cache, and most clauses are far from the one before.
func isScattered(f *wcnf.Formula) bool {
	const probes = 256
	if f.NumLits() <= cachedLits {
		return false
	}
	far := 0
	for i := range uint64(probes) {
		c := int(integer.Scramble(i) % uint64(f.NumClauses()))
		a, b := slices.Max(f.Clause(c)).Var(), slices.Max(f.Clause(max(c-1, 0))).Var()
		if int(max(a, b)-min(a, b)) > f.NumVars()/32 {
			far++
		}
	}
	return far > probes/2
}

// newLayout returns the copy, cluster by cluster and otherwise in the old order. f has no sums.
func newLayout(f *wcnf.Formula, meter *meter) (*layout, *wcnf.Formula) {
	ofVar, ofClause, count := clusters(f)
	y := &layout{vars: sortedBy[wcnf.Var](ofVar, count), clauses: sortedBy[uint32](ofClause, count)}
	names := ofVar
	for name, v := range y.vars {
		names[v] = int32(name)
	}
	var b wcnf.Builder
	b.Declare(f.NumVars())
	b.Grow(f.NumClauses(), f.NumLits())
	batch := new(clauseBatch)
	for clauses := range slices.Chunk(y.clauses, batchSize) {
		batch.fetch(f, clauses)
		for i, l := range batch.lits {
			batch.lits[i] = wcnf.Var(names[l.Var()]).Lit(l.IsPos())
		}
		rest := batch.lits
		for i := range clauses {
			b.Add(batch.weights[i], rest[:len(batch.clauses[i])]...)
			rest = rest[len(batch.clauses[i]):]
		}
	}
	meter.charge(4*f.NumLits() + 2*f.NumVars())
	arranged, _ := b.Build() // a valid formula is valid in any order
	return y, arranged
}

// batchSize is how many clauses go through one short loop after another, so that the cache misses of each loop overlap.
const batchSize = 256

// clauseBatch is a copy of some scattered clauses.
type clauseBatch struct {
	clauses [batchSize][]wcnf.Lit
	weights [batchSize]uint64
	first   [batchSize]wcnf.Lit // loading these brings the clauses into the cache
	lits    []wcnf.Lit
}

func (b *clauseBatch) fetch(f *wcnf.Formula, clauses []uint32) {
	for i, c := range clauses {
		b.clauses[i], b.weights[i] = f.Clause(int(c)), f.Weight(int(c))
	}
	for i := range clauses {
		b.first[i] = b.clauses[i][0]
	}
	b.lits = b.lits[:0]
	for i := range clauses {
		b.lits = append(b.lits, b.clauses[i]...)
	}
}

// clusters numbers the cluster of each variable and clause. A clause joins only its two rarest variables,
// which tend to be an encoder's, so that decisions do not tie all encodings together.
func clusters(f *wcnf.Formula) (ofVar, ofClause []int32, count int32) {
	degrees := degreesOf(f)
	sets, ofClause := flat.NewSets(f.NumVars()), make([]int32, f.NumClauses())
	var seconds [batchSize]int32
	for from := 0; from < len(ofClause); from += batchSize {
		firsts := ofClause[from:min(from+batchSize, len(ofClause))]
		for i := range firsts {
			a, b := twoRarest(f.Clause(from+i), degrees)
			firsts[i], seconds[i] = int32(a), int32(b)
		}
		for i, first := range firsts {
			if a, b := sets.Root(first), sets.Root(seconds[i]); a != b && sets.Size(a)+sets.Size(b) <= clusterVars {
				sets.Join(a, b)
			}
		}
	}
	ofVar = make([]int32, len(sets))
	for v := range int32(len(sets)) {
		if sets.Root(v) == v {
			ofVar[v], count = count, count+1
		}
	}
	for v := range int32(len(sets)) {
		ofVar[v] = ofVar[sets.Root(v)]
	}
	for c, v := range ofClause {
		ofClause[c] = ofVar[v]
	}
	return ofVar, ofClause, count
}

// sortedBy returns the indices of keys, which are below count, in the order of a stable sort.
func sortedBy[T ~uint32](keys []int32, count int32) []T {
	return flat.Gather(int(count), func(add func(int32, T)) {
		for i, key := range keys {
			add(key, T(i))
		}
	}).Items
}

// restore states what is left of the copy, and its encodings, over f again. The open clauses must be compact.
func (y *layout) restore(f *wcnf.Formula, m *remainder, encodings []*encoding, meter *meter) {
	rest := remainder{f: f, open: m.open, claimed: m.claimed, gone: slices.Repeat([]bool{true}, f.NumClauses())}
	rest.holds, rest.known = make([]bool, len(m.holds)), make([]bool, len(m.known))
	for name, v := range y.vars {
		rest.known[v] = m.known[name]
		copy(rest.holds[v.Pos():][:2], m.holds[wcnf.Var(name).Pos():])
	}
	translate(rest.open, y.clauses)
	slices.Sort(rest.open)
	for _, c := range rest.open {
		rest.gone[c] = false
	}
	*m = rest
	for _, e := range encodings {
		translate(e.clauses, y.clauses)
		translate(e.pairs, y.clauses)
		translate(e.circuit.vars[reserved:], y.vars)
		translate(e.outputs, y.vars)
		for _, s := range append([]finding{e.sum}, e.further...) {
			for i, t := range s.Terms {
				s.Terms[i].Lit = y.vars[t.Lit.Var()].Lit(t.Lit.IsPos())
			}
		}
	}
	meter.charge(f.NumVars() + f.NumClauses() + 8*len(rest.open))
}

func translate[T ~uint32](items, table []T) {
	for i, x := range items {
		items[i] = table[x]
	}
}
