package branch

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// strict fails the test on an offer that is no solution.
type strict struct {
	*testing.T
	formula *wcnf.Formula
	cost    uint64
}

func (j *strict) Cost() uint64 { return j.cost }

func (j *strict) Offer(a wcnf.Assignment) bool {
	cost, ok := brute.Evaluate(j.formula, a)
	if !ok || cost >= j.cost {
		j.Fatalf("%v is no better solution", a)
	}
	j.cost = cost
	return true
}

// proving also fails the test on a bound above the optimum.
type proving struct {
	strict
	optimum, bound uint64
}

func (j *proving) RaiseBound(bound uint64) {
	if j.bound = max(j.bound, bound); bound > j.optimum {
		j.Fatalf("a bound of %d on an optimum of %d", bound, j.optimum)
	}
}

// split returns equations that the relaxation is of little help with, so that the tree is large.
func split(seed uint64) *wcnf.Formula {
	const numVars = 15
	rng := rand.New(rand.NewPCG(seed, 0))
	var b wcnf.Builder
	for range 2 {
		sum := wcnf.Sum{Weight: wcnf.Hard}
		for v := range wcnf.Var(numVars) {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1 + rng.Int64N(50), Lit: v.Pos()})
			b.Add(rng.Uint64N(30), v.Lit(rng.IntN(2) == 0))
		}
		sum.Min, sum.Max = sum.Total()/2, sum.Total()/2+int64(seed%3)
		b.AddSum(sum)
	}
	f, _ := b.Build()
	return f
}

func TestAgreesWithBruteForce(t *testing.T) {
	var s Search
	jumped, restarted := false, false
	for seed := range uint64(400) {
		formulas := []*wcnf.Formula{brute.Formula(seed, 9), brute.WithSums(seed, 9), brute.WithGroups(seed)}
		if seed < 40 {
			formulas = append(formulas, split(seed))
		}
		for i, f := range formulas {
			judge := &strict{t, f, search.NoCost}
			s.Load(f, judge, rand.New(rand.NewPCG(seed, 1)))
			for more := true; more; {
				_, more = s.Run(int64(1 + seed))
			}
			jumped, restarted = jumped || len(s.frontier.steps) > 0, restarted || s.restarted > 0
			best, optimum := brute.Optimum(f)
			if (best == nil) != (judge.cost == search.NoCost) || best != nil && judge.cost-optimum > f.SoftWeight()>>30 {
				t.Fatalf("seed %d, formula %d: cost %d, optimum %d", seed, i, judge.cost, optimum)
			}
		}
	}
	if !jumped || !restarted {
		t.Errorf("jumped: %v, restarted: %v; want both", jumped, restarted)
	}
}

// Only weights beyond the precision of floating point may leave a gap.
func TestProvesTheOptimum(t *testing.T) {
	var s Search
	huge, proved := 0, 0
	for seed := range uint64(400) {
		formulas := []*wcnf.Formula{brute.Formula(seed, 9), brute.WithSums(seed, 9), brute.WithGroups(seed)}
		if seed < 20 {
			formulas = append(formulas, split(seed))
		}
		for i, f := range formulas {
			judge := &proving{strict: strict{t, f, search.NoCost}, optimum: search.NoCost}
			if best, cost := brute.Optimum(f); best != nil {
				judge.optimum = cost
			}
			s.Load(f, judge, rand.New(rand.NewPCG(seed, 1)))
			for more := true; more; {
				_, more = s.Run(int64(1 + seed))
			}
			switch exact := judge.bound == judge.optimum && judge.cost == judge.optimum; {
			case f.SoftWeight() < 1<<30 && !exact:
				t.Errorf("seed %d, formula %d: from %d to %d, and the optimum is %d", seed, i, judge.bound, judge.cost, judge.optimum)
			case f.SoftWeight() >= 1<<30:
				if huge++; exact {
					proved++
				}
			}
		}
	}
	if proved < huge/2 {
		t.Errorf("proved %d of %d with huge weights", proved, huge)
	}
}
