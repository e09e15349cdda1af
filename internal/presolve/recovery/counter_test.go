package recovery

import (
	"fmt"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// leastCost returns the lowest cost of f under assumptions, by trying every setting of its soft units.
func leastCost(f *wcnf.Formula, s *sat.Solver, assumed []wcnf.Lit) (least uint64, best wcnf.Assignment) {
	var open []wcnf.Lit
	for c := range f.NumClauses() {
		if l := f.Clause(c)[0]; !f.IsHard(c) && !slices.Contains(assumed, l) && !slices.Contains(assumed, l.Not()) {
			open = append(open, l)
		}
	}
	for bits := range 1 << len(open) {
		lits := slices.Clone(assumed)
		for i, l := range open {
			lits = append(lits, l^wcnf.Lit(bits>>i&1))
		}
		if s.Solve(lits, 1<<40) == wcnf.Satisfiable {
			if cost, _ := f.Cost(s.Model()); best == nil || cost < least {
				least, best = cost, slices.Clone(s.Model())
			}
		}
	}
	return least, best
}

// The model of a counter with priced outputs must give each setting of the inputs the cost that the clauses do.
func TestRecoversCountersWithPricedOutputs(t *testing.T) {
	const inputs = 12
	for seed := range uint64(12) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p, vars := newProblem(seed, inputs)
			choice := p.fresh()
			p.add(append(negated(vars), choice)...)
			p.add(append(slices.Clone(vars), choice)...)
			twoSided, lits := seed%2 == 0, vars
			if seed%3 == 0 {
				lits = p.randomSigns(vars)
			}
			digits := p.totalizer(lits, twoSided)
			p.priced = []int{choice, digits[4], digits[5], digits[6+p.rng.IntN(2)]}
			if p.add(-digits[9]); twoSided {
				p.priced = append(p.priced, -digits[1], -digits[2])
			}
			f, names := p.formula(t)
			_, m := recovered(t, f)
			if len(m.Vars) != inputs+len(p.priced) || m.Exact() {
				t.Fatalf("%d variables, exact: %v", len(m.Vars), m.Exact())
			}
			clauses, model := sat.New(), sat.New()
			clauses.LoadHard(f)
			model.LoadHard(m.Formula)
			for trial := range 40 {
				var outer, inner []wcnf.Lit
				for _, l := range names[1 : inputs+1] {
					if p.rng.IntN(40) > trial {
						l = l.Not()
					}
					v, _ := slices.BinarySearch(m.Vars, l.Var())
					outer, inner = append(outer, l), append(inner, wcnf.Var(v).Lit(l.IsPos()))
				}
				want, solution := leastCost(f, clauses, outer)
				got, a := leastCost(m.Formula, model, inner)
				if got != want || (a == nil) != (solution == nil) {
					t.Fatalf("the model's cost is %d, want %d", got, want)
				}
				if a == nil {
					continue
				}
				full, _ := m.Complete(a)
				if cost, err := f.Cost(full); err != nil || cost != want {
					t.Fatalf("the completion costs %d (%v), want %d", cost, err, want)
				}
			}
		})
	}
}
