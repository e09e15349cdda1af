package jump

import (
	"math"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// newSearch returns each kind of search in turn, with rounds that suit tiny problems.
func newSearch(f *wcnf.Formula, judge search.Judge, seed uint64) search.Search {
	p := defaults
	p.FirstRound = 20_000
	if seed/2%2 == 0 {
		return newAnnealing(f, judge, seeded(seed), p)
	}
	return newDiving(f, judge, seeded(seed), p)
}

func TestSearchesReachTheOptimum(t *testing.T) {
	// These need a variable outside a small core, or several cuts in one tangle of arcs.
	seeds := []uint64{1738, 3410, 3979, 4610, 6019}
	for seed := range uint64(600) {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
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

// tour is a travelling salesman's problem with binary ranks. A step costs the distance between
// its cities on a line, so no tour is cheaper than going to the far end and back.
func tour(cities int) (f *wcnf.Formula, optimum uint64) {
	const width = 5
	var b wcnf.Builder
	place := seeded(1).Perm(cities)
	step := func(from, to int) wcnf.Lit { return wcnf.Var(cities*width + from*cities + to).Pos() }
	for from := range cities {
		var out, in []wcnf.Term
		for to := range cities {
			if to == from {
				continue
			}
			out, in = append(out, wcnf.Term{Coef: 1, Lit: step(from, to)}), append(in, wcnf.Term{Coef: 1, Lit: step(to, from)})
			b.Add(uint64(abs(int64(place[from]-place[to]))), step(from, to).Not())
			terms := []wcnf.Term{{Coef: 1 << width, Lit: step(from, to).Not()}}
			for i := range width {
				terms = append(terms, wcnf.Term{Coef: 1 << i, Lit: wcnf.Var(to*width + i).Pos()},
					wcnf.Term{Coef: -1 << i, Lit: wcnf.Var(from*width + i).Pos()})
			}
			if from > 0 && to > 0 {
				b.AddSum(wcnf.Sum{Terms: terms, Min: 1, Max: math.MaxInt64, Weight: wcnf.Hard})
			}
		}
		b.AddSum(wcnf.Sum{Terms: out, Min: 1, Max: 1, Weight: wcnf.Hard})
		b.AddSum(wcnf.Sum{Terms: in, Min: 1, Max: 1, Weight: wcnf.Hard})
	}
	return build(&b), uint64(2 * (cities - 1))
}

func TestSearchesFindTheShortestTour(t *testing.T) {
	f, optimum := tour(20)
	for _, seed := range []uint64{0, 2} {
		judge := newJudge(t, f)
		s := newSearch(f, judge, seed)
		for turn := 0; turn < 200 && judge.cost > optimum; turn++ {
			s.Run(1_000_000)
		}
		if judge.cost != optimum {
			t.Errorf("%T: cost %d, want %d", s, judge.cost, optimum)
		}
	}
}

func TestABetterIncumbentIsTakenUpButIsNoHeadway(t *testing.T) {
	f, optimum := tour(20)
	judge, other := newJudge(t, f), newJudge(t, f)
	s := newAnnealing(f, judge, seeded(0), defaults)
	s.Run(100_000_000) // ends at its first solution
	if judge.cost == search.NoCost || judge.cost == optimum {
		t.Fatalf("the first solution costs %d", judge.cost)
	}
	rival := newAnnealing(f, other, seeded(1), defaults)
	for turn := 0; turn < 200 && other.cost > optimum; turn++ {
		rival.Run(1_000_000)
	}
	judge.Offer(other.best)
	s.length = 1 // the round ends at its next change of the penalties
	s.settled = s.lowest
	var total uint64
	first, _ := s.Headway()
	for range s.Period + 1 {
		s.Run(1)
		_, headway := s.Headway()
		total += headway
	}
	if lowest, _ := s.Headway(); lowest != optimum || total >= first-optimum {
		t.Errorf("from %d it is at %d with a headway of %d, and the judge at %d", first, lowest, total, optimum)
	}
}
