package jump

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// newSearch returns each kind of search in turn, with rounds that suit tiny problems.
func newSearch(f *wcnf.Formula, judge search.Judge, seed uint64) search.Search {
	params := DefaultParams
	params.FirstRound = 20_000
	if seed/2%2 == 0 {
		return NewAnnealing(f, judge, seeded(seed), params)
	}
	return NewDiving(f, judge, seeded(seed), params)
}

func TestSearchesReachTheOptimum(t *testing.T) {
	for seed := range uint64(600) {
		f := problem(seed)
		best, optimum := brute.Optimum(f)
		if best == nil {
			continue
		}
		judge := newJudge(t, f)
		s := newSearch(f, judge, seed)
		for turn, more := 0, true; turn < 2000 && more && judge.cost > optimum; turn++ {
			_, more = s.Run(20_000)
		}
		if judge.cost != optimum {
			t.Errorf("seed %d: cost %d, want %d", seed, judge.cost, optimum)
		}
	}
}

func TestRunsRepeatAndKeepToTheirBudget(t *testing.T) {
	const budget = 20_000
	for seed := range uint64(60) {
		f := problem(seed)
		trace := func() (trace []uint64) {
			judge := newJudge(t, f)
			s := newSearch(f, judge, seed)
			for range 5 {
				spent, _ := s.Run(budget)
				if spent > 2*budget {
					t.Errorf("seed %d: a turn of %d ticks took %d", seed, budget, spent)
				}
				trace = append(trace, uint64(spent), judge.cost)
			}
			return trace
		}
		if first, second := trace(), trace(); !slices.Equal(first, second) {
			t.Errorf("seed %d: %v, then %v", seed, first, second)
		}
	}
}
