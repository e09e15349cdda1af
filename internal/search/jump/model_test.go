package jump

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// Each solution of the formula is one of the model, which stands for a solution that costs no more.
// Each solution of the model stands for one of the formula, at the same cost.
func TestModelKeepsSolutionsAndCosts(t *testing.T) {
	var integers, slacks, parities, indicators, softRanges, cutoffs, arcs int
	for seed := range uint64(400) {
		f := problem(seed)
		if best, _ := brute.Optimum(f); best == nil {
			continue
		}
		e := newEngine(newModel(f))
		a, decoded, values := make(wcnf.Assignment, f.NumVars()), make(wcnf.Assignment, f.NumVars()), make([]int64, f.NumVars())
		for bits := range 1 << f.NumVars() {
			for v := range a {
				a[v] = bits>>v&1 == 1
			}
			for v := range wcnf.Var(len(a)) {
				values[v] = e.encode(a, v)
				e.vars[v].value = values[v]
			}
			e.recount()
			cost, err := f.Cost(a)
			if err == nil && (len(e.violated.items) > 0 || e.cost > cost) {
				t.Fatalf("seed %d: %v costs %d, but %d in the model, where it violates %v", seed, a, cost, e.cost, e.violated.items)
			}
			meetsCutoff := e.decode(values, decoded)
			if err == nil && !meetsCutoff {
				t.Fatalf("seed %d: %v fails the cutoff", seed, a)
			}
			if len(e.violated.items) == 0 && meetsCutoff {
				if cost, err := f.Cost(decoded); err != nil || cost != e.cost {
					t.Fatalf("seed %d: %v costs %d in the model, but %d, %v", seed, decoded, e.cost, cost, err)
				}
			}
		}
		slacks, indicators = slacks+len(e.slacks), indicators+len(e.indicators)
		arcs += len(e.ranking.arcs)
		cutoffs += min(len(e.cutoff.terms), 1)
		for _, c := range e.columns {
			integers += min(len(c.digits), 1)
		}
		for _, r := range e.rows {
			if r.shortage|r.surplus > 0 {
				softRanges++
			}
			if r.parity && seed%2 == 1 {
				parities++
			}
		}
	}
	if found := []int{integers, slacks, parities, indicators, softRanges, cutoffs, arcs}; slices.Contains(found, 0) {
		t.Errorf("integers, slacks, parities, indicators, soft ranges, cutoffs and arcs: %v", found)
	}
}
