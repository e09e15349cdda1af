package optimize

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// Each group is too long for a rung at every weight, and its cheapest members are ruled out.
// A bound that counted only chosen members would have to try their combinations.
func TestLinearSearchCountsTheLeastLeftInEachGroup(t *testing.T) {
	const groups, members, excluded = 6, 3 * maxRungs, 20
	rng := rand.New(rand.NewPCG(1, 2))
	var b wcnf.Builder
	best := make(wcnf.Assignment, groups*members)
	for g := range groups {
		sum := wcnf.Sum{Min: 1, Max: 1, Weight: wcnf.Hard}
		for k, rank := range rng.Perm(members) {
			l := wcnf.Var(g*members + k).Pos()
			best[l.Var()] = rank == excluded
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1, Lit: l})
			if b.Add(uint64(7+rank), l.Not()); rank < excluded {
				b.Add(wcnf.Hard, l.Not())
			}
		}
		b.AddSum(sum)
	}
	f, _ := b.Build()
	s := Solver{LinearOnly: true}
	status, model := s.Solve(sat.New(), f, best, 1_000_000, 1)
	if cost, err := f.Cost(model); status != wcnf.Optimal || cost != groups*(7+excluded) {
		t.Errorf("%v at cost %d (%v)", status, cost, err)
	}
}
