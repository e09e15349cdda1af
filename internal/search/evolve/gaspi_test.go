package evolve

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
)

func TestGASPIMutatesOnlyTheCommonestVariables(t *testing.T) {
	s := create[*gaspi](t, "gaspi", "h 1 2 3; h -2 4; h 2 -4 5", "gaspi.mutable=0.4", "gaspi.mutation=1", "gaspi.crossover=0")
	s.populate(&s.pool, "00000", "11111")
	s.vary(s.pool)
	want(t, "offspring", digits(s.pool[0].genes, 5)+" "+digits(s.pool[1].genes, 5), "01010 10101")
}

func TestGASPICrossesAtOnePoint(t *testing.T) {
	s := create[*gaspi](t, "gaspi", "h 1 2 3", "gaspi.mutation=0", "gaspi.crossover=0.6")
	wantShares(t, "first child", map[string]float64{"000": 0.4, "111": 0.2, "011": 0.2, "001": 0.2}, func() string {
		s.populate(&s.pool, "000", "111")
		s.vary(s.pool)
		return digits(s.pool[0].genes, 3)
	})
}

func TestSelectionMethods(t *testing.T) {
	rng := seeded(1)
	chosen := func(k int, method string) func() uint64 {
		return func() uint64 {
			p := population{{fitness: fitness{cost: 3}}, {fitness: fitness{cost: 1}}, {fitness: fitness{cost: 4}}, {fitness: fitness{cost: 2}}}
			p.choose(k, method, rng)
			var costs uint64 // as decimal digits
			for _, x := range p[:k] {
				costs = 10*costs + x.cost
			}
			return costs
		}
	}
	wantShares(t, "elitist", map[uint64]float64{12: 1}, chosen(2, "elitist"))
	wantShares(t, "elitist+random", map[uint64]float64{12: 1. / 3, 13: 1. / 3, 14: 1. / 3}, chosen(2, "elitist+random"))
	wantShares(t, "random", map[uint64]float64{1: 0.25, 2: 0.25, 3: 0.25, 4: 0.25}, chosen(1, "random"))
	wantShares(t, "tournament", map[uint64]float64{1: 7. / 16, 2: 5. / 16, 3: 3. / 16, 4: 1. / 16}, chosen(1, "tournament"))
}

func TestGASPIBreedsHalfAPopulationForFortyGenerations(t *testing.T) {
	s := create[*gaspi](t, "gaspi", "h 1 2; h 1 -2; h -1 2; h -1 -2")
	steps := 0
	for ; s.solver == nil; steps++ {
		s.step()
	}
	want(t, "steps", steps, 20+40*5+1) // the founders, five pairs a generation, and the phases
	want(t, "population", len(s.pool), 20)
	s.step()
	want(t, "the bound", s.judge.(*search.Env).Bound, search.NoCost)
}

func TestGASPIStartsTheSolverAtItsBestIndividual(t *testing.T) {
	s := create[*gaspi](t, "gaspi", "h 1; h 2; h 3 4 5 6")
	s.populate(&s.pool, "000111", "101010", "000001")
	s.setPhases()
	s.step()
	want(t, "model", s.position(), "111010")
}
