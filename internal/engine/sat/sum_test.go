package sat

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func normal(s wcnf.Sum) *wcnf.Sum {
	var b wcnf.Builder
	b.AddSum(s)
	f, _ := b.Build()
	return f.Sum(0)
}

// Each round adds a sum, perhaps under a condition, then probes and solves under fresh assumptions.
func TestSumsAgreeWithEnumeration(t *testing.T) {
	s := New()
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 5))
		numVars := 4 + rng.IntN(7)
		var conditions []func(wcnf.Assignment) bool
		solves := func(a wcnf.Assignment, units ...Lit) bool {
			return satisfiesAll(a, nil, units) && !slices.ContainsFunc(conditions, func(holds func(wcnf.Assignment) bool) bool { return !holds(a) })
		}
		load(s, numVars, nil)
		s.SetMode(Mode(seed % 3))
		for range 6 {
			sum, unless, clause := brute.Sum(rng, numVars-1), NoLit, brute.Clause(rng, numVars, 2+rng.IntN(3))
			if rng.IntN(3) == 0 {
				unless = Var(numVars - 1).Lit(rng.IntN(2) == 0)
			}
			s.AddSum(normal(sum), unless)
			s.AddClause(clause...)
			conditions = append(conditions, func(a wcnf.Assignment) bool {
				if unless != NoLit && a.Holds(unless) {
					return a.Satisfies(clause) && !(sum.Parity && brute.Holds(sum, a))
				}
				return a.Satisfies(clause) && brute.Holds(sum, a)
			})

			assumptions := brute.Clause(rng, numVars, 1+rng.IntN(3))
			implied := s.Probe(assumptions[0])
			if exists(numVars, func(a wcnf.Assignment) bool { return solves(a, assumptions[0]) && !satisfiesAll(a, nil, implied) }) {
				t.Fatalf("seed %d: %v does not imply %v", seed, assumptions[0], implied)
			}
			s.schedule.nextReduce = s.conflicts + 1
			status := wcnf.Unknown
			for status == wcnf.Unknown {
				status = s.Solve(assumptions, 1)
			}
			if status == wcnf.Satisfiable && !solves(s.Model(), assumptions...) {
				t.Fatalf("seed %d: wrong model", seed)
			}
			if status == wcnf.Unsatisfiable && exists(numVars, func(a wcnf.Assignment) bool { return solves(a, s.Core()...) }) {
				t.Fatalf("seed %d: core %v is satisfiable", seed, s.Core())
			}
		}
	}
}

func TestASumImpliesAllThatItCan(t *testing.T) {
	const numVars = 8
	s := New()
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 6))
		sum := normal(brute.Sum(rng, numVars))
		if !sum.Parity { // what a range implies is a hard problem
			sum.Min = 0
		}
		load(s, numVars, nil)
		s.AddSum(sum, NoLit)
		fixed := slices.DeleteFunc(brute.Clause(rng, numVars, 6), func(l Lit) bool { return !s.Fix(l) })
		for l := range Lit(2 * numVars) {
			possible := exists(numVars, func(a wcnf.Assignment) bool { return a.Holds(l) && satisfiesAll(a, nil, fixed) && brute.Holds(*sum, a) })
			if possible != (s.values[l] != isFalse) {
				t.Fatalf("seed %d: under %v, %v is possible: %v", seed, fixed, l, possible)
			}
		}
		s.Retract()
	}
}

// A planted model must survive long searches, with their minimisation, vivification and collection.
func TestFindsPlantedModelsOfSums(t *testing.T) {
	const numVars = 70
	var reductions int64
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 7))
		planted := make(wcnf.Assignment, numVars)
		for v := range planted {
			planted[v] = rng.IntN(2) == 0
		}
		var b wcnf.Builder
		for i := range 24 {
			sum := wcnf.Sum{Weight: wcnf.Hard, Parity: i%4 == 0}
			for _, l := range brute.Clause(rng, numVars, 12) {
				sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1 + rng.Int64N(5), Lit: l})
			}
			sum.Min, sum.Max = sum.Value(planted), sum.Value(planted)+1
			b.AddSum(sum)
		}
		f, _ := b.Build()
		s := New()
		s.LoadHard(f)
		s.schedule.nextReduce = 100
		if s.Solve(nil, math.MaxInt64) != wcnf.Satisfiable {
			t.Fatalf("seed %d: no model", seed)
		}
		if _, err := f.Cost(s.Model()); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		reductions += s.schedule.reductions
	}
	if reductions == 0 {
		t.Error("the formulas were too easy to need a reduction")
	}
}
