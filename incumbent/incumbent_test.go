package incumbent

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func randomAssignment(rng *rand.Rand, n int) wcnf.Assignment {
	a := make(wcnf.Assignment, n)
	for v := range a {
		a[v] = rng.IntN(2) == 0
	}
	return a
}

// offer hands a to the incumbent in one of its three ways.
func offer(in *Incumbent, way int, a wcnf.Assignment) Verdict {
	switch best := slices.Clone(a); {
	case way == 0:
		return in.Absorb(a)
	case way == 1 && in.CopyTo(best) != NoCost:
		return in.Merge(best.AppendDiff(nil, a))
	}
	return in.Offer(a)
}

func TestKeepsTheBestOfWhatItIsOffered(t *testing.T) {
	for seed := range uint64(2000) {
		f, rng := brute.Formula(seed, 10), rand.New(rand.NewPCG(seed, 1))
		if seed >= 400 {
			f = brute.WithSums(seed, 10)
		}
		in, best, lowest := New(f), make(wcnf.Assignment, f.NumVars()), NoCost
		for range 30 {
			a := randomAssignment(rng, f.NumVars())
			if cost, err := f.Cost(a); err == nil {
				lowest = min(lowest, cost)
			}
			v := offer(in, rng.IntN(3), a)
			if v.After > min(v.Before, lowest) || in.CopyTo(best) != v.After {
				t.Fatalf("seed %d: %+v, but %d was offered", seed, v, lowest)
			}
			if cost, err := f.Cost(best); v.After != NoCost && (err != nil || cost != v.After) {
				t.Fatalf("seed %d: claims %d, but its solution costs %d (%v)", seed, v.After, cost, err)
			}
		}
	}
}

// Followers that look seldom fall off the journal's end, and those that look often do not.
func TestFollowersCatchUp(t *testing.T) {
	const vars = 200
	var b wcnf.Builder
	for v := 1; v <= vars; v += 2 {
		b.Soft(1, v, v+1)
	}
	f, _ := b.Build()
	in, rng := New(f), rand.New(rand.NewPCG(1, 2))
	best := randomAssignment(rng, vars)
	in.Offer(best)
	followers := map[int]*Follower{1: in.Follow(), 7: in.Follow(), 100: in.Follow()}
	for step := range 1000 {
		in.Merge([]wcnf.Lit{wcnf.Lit(rng.IntN(2 * vars)), wcnf.Lit(rng.IntN(2 * vars))})
		cost := in.CopyTo(best)
		for period, follower := range followers {
			if step%period != 0 {
				continue
			}
			if follower.CatchUp(); !slices.Equal(follower.Values(), best) || follower.Cost() != cost {
				t.Fatalf("step %d: the follower with period %d differs", step, period)
			}
		}
	}
}

func TestAbsorbTakesTheGoodPartOfAnInfeasibleAssignment(t *testing.T) {
	var b wcnf.Builder
	b.Hard(-1, 2) // 1 and 2 gain only together
	b.Soft(3, 1)
	b.Soft(1, -2)
	b.Hard(-3)
	b.Soft(5, -4)
	f, _ := b.Build()
	in, best := New(f), make(wcnf.Assignment, 4)
	in.Offer(best)
	in.Absorb(wcnf.Assignment{true, true, true, true})
	if cost := in.CopyTo(best); cost != 1 || best.String() != "1100" {
		t.Errorf("got %v at cost %d, want 1100 at cost 1", best, cost)
	}
}

func TestAbsorbJoinsOnlyWhatASumPutsAtStake(t *testing.T) {
	count := func(most int64, vars ...int) wcnf.Sum {
		s := wcnf.Sum{Max: most, Weight: wcnf.Hard}
		for _, v := range vars {
			s.Terms = append(s.Terms, wcnf.Term{Coef: 1, Lit: wcnf.FromDimacs(v)})
		}
		return s
	}
	var b wcnf.Builder
	b.AddSum(count(1, 1, 2)) // 1 can come only if 2 goes
	b.Soft(3, 1)
	b.Soft(1, 2)
	b.AddSum(count(3, 1, 3, 4, 5)) // this has room whatever changes
	b.Soft(5, -3)
	f, _ := b.Build()
	in, best := New(f), wcnf.Assignment{false, true, false, false, false}
	in.Offer(best)
	in.Absorb(wcnf.Assignment{true, false, true, false, false})
	if cost := in.CopyTo(best); cost != 1 || best.String() != "10000" {
		t.Errorf("got %v at cost %d, want 10000 at cost 1", best, cost)
	}
}

func TestConcurrentOffersLeaveASolution(t *testing.T) {
	for seed := range uint64(40) {
		f := brute.Formula(seed, 10)
		in := New(f)
		var group sync.WaitGroup
		for way := range 3 {
			group.Go(func() {
				rng := rand.New(rand.NewPCG(seed, uint64(way)))
				for range 200 {
					offer(in, way, randomAssignment(rng, f.NumVars()))
				}
			})
		}
		group.Wait()
		best := make(wcnf.Assignment, f.NumVars())
		claimed := in.CopyTo(best)
		if cost, err := f.Cost(best); claimed != NoCost && (err != nil || cost != claimed) {
			t.Fatalf("seed %d: claims %d, but its solution costs %d (%v)", seed, claimed, cost, err)
		}
	}
}
