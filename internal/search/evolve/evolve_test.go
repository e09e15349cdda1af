package evolve

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// quick shortens tries, so that a small budget sees restarts and generations.
func quick() []string {
	return []string{"wsat.cutoff=50", "novelty.cutoff=20", "walksat-tabu.cutoff=20", "adaptnovelty.cutoff=20", "preamble.population=5"}
}

func smallFormula(seed uint64, maxVars int) (f *wcnf.Formula, best wcnf.Assignment, optimum uint64) {
	reduction := simplify.Normalize(brute.Formula(seed, maxVars))
	if best, optimum = brute.Optimum(reduction.Formula); best == nil {
		optimum = search.NoCost
	}
	return reduction.Formula, best, optimum
}

func TestEverySearchReachesTheOptimumOfSmallFormulas(t *testing.T) {
	const turns, turn = 300, 1000
	for name := range Names() {
		setup := newSetup(t, nil, quick()...)
		for seed := range uint64(150) {
			f, _, optimum := smallFormula(seed, 5)
			env := search.NewEnv(t.Context(), f, seed)
			setup.Env = env
			s := New(name, setup)
			for i, more := 0, true; more && i < turns && (i == 0 || env.Cost() != optimum); i++ {
				_, more = s.Run(turn)
			}
			// GASPI stops at the solver's first model, which need not be the cheapest.
			if env.Cost() != optimum && (name != "gaspi" || env.Cost() == search.NoCost) || env.Bound > optimum {
				t.Errorf("%s, seed %d: cost %d and bound %d, but the optimum is %d", name, seed, env.Cost(), env.Bound, optimum)
			}
		}
	}
}

func TestRunsKeepToTheirBudgetAndRepeat(t *testing.T) {
	const numVars, turns, budget = 150, 40, 100_000
	var b wcnf.Builder
	rng := seeded(0)
	for c := range 10 * numVars {
		b.Add([]uint64{wcnf.Hard, 1, 7, 1 << 50}[c%4], brute.Clause(rng, numVars, 3)...)
	}
	f, _ := b.Build()
	f = simplify.Normalize(f).Formula
	for name := range Names() {
		run := func() (spending []int64) {
			// A memetic trial is never split, so it must stay small here.
			s := New(name, newSetup(t, f, append(quick(), "memetic.effort=2", "memetic.patience=1000")...))
			for range turns {
				spent, _ := s.Run(budget)
				spending = append(spending, spent)
				want(t, name+"'s genome of the engine", digits(s.arena.here, numVars), s.arena.position())
			}
			return spending
		}
		if first := run(); slices.Max(first) > 2*budget || !slices.Equal(first, run()) {
			t.Errorf("%s spent %v, and then %v", name, first, run())
		}
	}
}

func TestEverySearchAdoptsABetterSolution(t *testing.T) {
	for name := range Names() {
		setup := newSetup(t, nil, quick()...)
		for seed := range uint64(20) {
			f, best, optimum := smallFormula(seed, 12)
			if best == nil {
				continue
			}
			setup.Env = search.NewEnv(t.Context(), f, seed)
			setup.Offer(best)
			s := New(name, setup)
			s.Run(0)
			want(t, name+" starts at", s.arena.position(), best.String())
			if _, more := s.Run(10_000); name != "gaspi" && more != (optimum > 0) {
				t.Errorf("%s, seed %d: more is %v at cost %d", name, seed, more, optimum)
			}
		}
	}
}

func TestAHardClauseOutweighsAllSoftOnes(t *testing.T) {
	s := create[*flipGA](t, "flipga", "h 1; 1000 -1; 1000 -1 2; 5 -2")
	s.at("00")
	infeasible := s.fitness()
	want(t, "satisfying the hard clause gains", s.engine.Score(0) > 0, true)
	want(t, "the urgent clause", s.falsifiedClause()[0], wcnf.FromDimacs(1))
	s.at("10")
	want(t, "the costly solution is fitter", s.fitness().beats(infeasible), true)
	want(t, "penalties", [2]float64{s.penalty(infeasible), s.penalty(s.fitness())}, [2]float64{2006, 2000})
}
