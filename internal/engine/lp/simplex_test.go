package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

const ample = 1 << 40

// cheapestMatching solves an assignment problem by dynamic programming over the sets of columns.
func cheapestMatching(prices [][]float64) float64 {
	best := slices.Repeat([]float64{math.Inf(1)}, 1<<len(prices))
	rows := make([]int, len(best))
	best[0] = 0
	for set := range len(best) - 1 {
		for k, price := range prices[rows[set]] {
			if next := set | 1<<k; next != set {
				best[next], rows[next] = min(best[next], best[set]+price), rows[set]+1
			}
		}
	}
	return best[len(best)-1]
}

// An assignment problem's relaxation is exact, whatever is fixed, and very degenerate.
func TestAssignmentsHaveTheirExactOptimum(t *testing.T) {
	var s Simplex
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 3 + rng.IntN(8)
		var b wcnf.Builder
		prices := make([][]float64, n)
		for i := range n {
			row, column := wcnf.Sum{Min: 1, Max: 1, Weight: wcnf.Hard}, wcnf.Sum{Min: 1, Max: 1, Weight: wcnf.Hard}
			for k := range n {
				price := rng.Uint64N(3 + seed*seed)
				prices[i] = append(prices[i], float64(price))
				b.Add(price, wcnf.Var(n*i+k).Neg())
				row.Terms = append(row.Terms, wcnf.Term{Coef: 1, Lit: wcnf.Var(n*i + k).Pos()})
				column.Terms = append(column.Terms, wcnf.Term{Coef: 1, Lit: wcnf.Var(n*k + i).Pos()})
			}
			b.AddSum(row)
			b.AddSum(column)
		}
		f, _ := b.Build()
		s.Load(f)
		for range 40 {
			left := make([][]float64, n)
			for v := range wcnf.Var(n * n) {
				i, price := int(v)/n, prices[int(v)/n][int(v)%n]
				if s.Release(v); rng.IntN(2) == 0 {
					s.Fix(v.Neg())
					price = math.Inf(1)
				}
				left[i] = append(left[i], price)
			}
			status := Unfinished
			for status == Unfinished {
				status = s.Solve(math.Inf(1), 100)
			}
			if want := cheapestMatching(left); (status == Beyond) != math.IsInf(want, 1) || status == Optimal && math.Abs(s.Cost()-want) > 0.1 {
				t.Fatalf("seed %d: status %d at cost %g, want %g", seed, status, s.Cost(), want)
			}
		}
	}
}

// No solution costs less than the relaxation, plus the reduced costs of where it differs.
func TestReducedCostsBoundEverySolution(t *testing.T) {
	var s Simplex
	for seed := range uint64(600) {
		f := brute.WithSums(seed, 8)
		if seed%3 == 0 {
			f = brute.WithGroups(seed)
		}
		s.Load(f)
		status, a := s.Solve(math.Inf(1), ample), make(wcnf.Assignment, f.NumVars())
		for bits := range 1 << len(a) {
			bound := s.Cost()
			for v := range wcnf.Var(len(a)) {
				a[v] = bits>>v&1 == 1
				bound += s.ReducedCost(v) * (float64(bits>>v&1) - s.Value(v))
			}
			if cost, ok := brute.Evaluate(f, a); ok && (status != Optimal || bound > float64(cost)+1e-6*float64(f.SoftWeight())) {
				t.Fatalf("seed %d: status %d, and a bound of %g on %v, which costs %d", seed, status, bound, a, cost)
			}
		}
	}
}

func TestFindsDigits(t *testing.T) {
	for seed := range uint64(50) {
		digits := FindDigits(brute.WithGroups(seed))
		for v := range wcnf.Var(11) {
			if got := digits.Of(v); v < 9 && got != nil || v >= 9 && (len(got) != 2 || got[0].Lit.Var() != 10) {
				t.Fatalf("seed %d: variable %d is in the integer %v", seed, v+1, got)
			}
		}
	}
}
