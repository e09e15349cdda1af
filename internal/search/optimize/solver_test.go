package optimize

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// foreign hides the built-in solver's type, so that bounds have to be encoded.
type foreign struct{ Oracle }

// anySolution returns the first solution in a seeded sample, or nil.
func anySolution(f *wcnf.Formula, seed uint64) wcnf.Assignment {
	rng := rand.New(rand.NewPCG(seed, 3))
	a := make(wcnf.Assignment, f.NumVars())
	for range 20 {
		for v := range a {
			a[v] = rng.IntN(2) == 0
		}
		if _, err := f.Cost(a); err == nil {
			return a
		}
	}
	return nil
}

func TestSolverAgreesWithBruteForce(t *testing.T) {
	native := sat.New()
	var s Solver
	for seed := range uint64(2500) {
		f := brute.Formula(seed, 10)
		if seed >= 2200 {
			f = brute.WithGroups(seed)
		} else if seed >= 1500 {
			f = brute.WithSums(seed, 10)
		}
		best, optimum := brute.Optimum(f)
		for _, linearOnly := range []bool{false, true} {
			// Small budgets stop at every stage, the hand-over to linear search included.
			for _, budget := range []int64{300, 1500, 6000, math.MaxInt64 / 64} {
				native.Reset()
				oracle := []Oracle{native, native, foreign{native}}[seed%3]
				s.LinearOnly = linearOnly
				status, model := s.Solve(oracle, f, anySolution(f, seed), budget, seed)
				cost, err := f.Cost(model)
				switch {
				case status == wcnf.Unsatisfiable && best == nil:
				case status == wcnf.Optimal && err == nil && cost == optimum:
				case budget <= 6000 && (status == wcnf.Unknown || status == wcnf.Satisfiable && err == nil):
				default:
					t.Fatalf("seed %d, linear only %v, budget %d: %v at cost %d (%v); optimum %d", seed, linearOnly, budget, status, cost, err, optimum)
				}
			}
		}
	}
}
