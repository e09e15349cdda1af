package encode

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// checker returns a function that compares f with its encoding on one assignment.
func checker(t *testing.T, seed uint64, f *wcnf.Formula) func(wcnf.Assignment) {
	e, err := Clauses(f)
	if err != nil || e.Formula.NumSums() > 0 || int64(e.Formula.NumLits()) > Size(f) {
		t.Fatalf("seed %d: %v, or sums are left, or %d literals are more than %d", seed, err, e.Formula.NumLits(), Size(f))
	}
	s := sat.New()
	s.LoadHard(e.Formula)
	for v := range wcnf.Var(s.NumVars()) {
		s.Prefer(v.Lit(seed%2 == 0))
	}
	return func(a wcnf.Assignment) {
		var fixed []wcnf.Lit
		for v := range a {
			fixed = append(fixed, a.Lit(wcnf.Var(v)))
		}
		want, feasible := brute.Evaluate(f, a)
		if feasible != (s.Solve(fixed, math.MaxInt64) == wcnf.Satisfiable) {
			t.Fatalf("seed %d: %v is a solution: %v, but not so of the clauses", seed, a, feasible)
		}
		for _, model := range []wcnf.Assignment{s.Model(), e.Extend(a)} {
			if got, err := e.Formula.Cost(model); feasible && (err != nil || got != want) {
				t.Fatalf("seed %d: %v costs %d (%v), want %d", seed, a, got, err, want)
			}
		}
	}
}

func TestClausesAreEquivalent(t *testing.T) {
	for seed := range uint64(600) {
		f := brute.WithSums(seed, 8)
		check, a := checker(t, seed, f), make(wcnf.Assignment, f.NumVars())
		for bits := range 1 << len(a) {
			for v := range a {
				a[v] = bits>>v&1 == 1
			}
			check(a)
		}
	}
}

// Long sums reach the other encodings. They are tried around their bounds, one flip after another.
func TestLongSumsAreEquivalent(t *testing.T) {
	methods := map[int]bool{}
	for seed := range uint64(48) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 20 + rng.IntN(200)
		largest := []int64{1, 3, 1000, wcnf.MaxSum / int64(n)}[seed/2%4]
		sum, a := wcnf.Sum{Weight: []uint64{wcnf.Hard, 7}[seed/8%2]}, make(wcnf.Assignment, n)
		for v := range a {
			a[v] = rng.IntN(2) == 0
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1 + rng.Int64N(largest), Lit: wcnf.Var(v).Lit(rng.IntN(2) == 0)})
		}
		sum.Min, sum.Max = sum.Value(a), sum.Value(a)+rng.Int64N(largest+1)
		var b wcnf.Builder
		b.AddSum(sum)
		f, _ := b.Build()
		method, _ := sidesOf(f.Sum(0))[0].plan(sum.Weight == wcnf.Hard)
		methods[method] = true
		check := checker(t, seed, f)
		for range 30 {
			check(a)
			for l, raise := sum.Terms[rng.IntN(n)].Lit, sum.Value(a) <= sum.Min; ; l = sum.Terms[rng.IntN(n)].Lit {
				if a.Holds(l) != raise {
					a[l.Var()] = !a[l.Var()]
					break
				}
			}
		}
	}
	if !methods[byDiagram] || !methods[bySorter] || !methods[byAdder] {
		t.Errorf("only methods %v were used", methods)
	}
}
