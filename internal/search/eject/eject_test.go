package eject

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// planted returns a normalised formula with clauses of one to six literals, and a solution.
func planted(rng *rand.Rand, vars int, heaviest uint64) (*wcnf.Formula, wcnf.Assignment) {
	a := make(wcnf.Assignment, vars)
	for v := range a {
		a[v] = rng.IntN(2) == 0
	}
	var b wcnf.Builder
	for range 3 * vars {
		if clause := brute.Clause(rng, vars, 2+rng.IntN(4)); a.Satisfies(clause) {
			b.Add(wcnf.Hard, clause...)
		}
		b.Add(1+rng.Uint64N(heaviest), brute.Clause(rng, vars, max(1, rng.IntN(10)-3))...)
	}
	f, _ := b.Build()
	reduction := simplify.Normalize(f)
	return reduction.Formula, reduction.Project(a)
}

func TestAMoveEndsAtASolutionOfTheCostItSays(t *testing.T) {
	var chains, failures int
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f, before := planted(rng, 30, 100)
		ch, after := newChain(f, random.From(rng)), slices.Clone(before)
		ch.load(before)
		for range 300 {
			v := wcnf.Var(rng.IntN(len(before)))
			solved := ch.move(before.Lit(v).Not())
			if ch.copyTo(after); solved {
				was, _ := f.Cost(before)
				if is, err := f.Cost(after); err != nil || int64(is-was) != ch.rise || after[v] == before[v] {
					t.Fatalf("seed %d: the cost went from %d to %d (%v), but the rise is %d", seed, was, is, err, ch.rise)
				}
				chains += min(len(ch.flips)-1, 1)
			} else {
				failures++
			}
			if solved && rng.IntN(2) == 0 {
				ch.keep()
				copy(before, after)
				continue
			}
			ch.undo(0)
			if ch.copyTo(after); !slices.Equal(after, before) {
				t.Fatalf("seed %d: undo left %v, want %v", seed, after, before)
			}
		}
	}
	if chains < 1000 || failures < 100 {
		t.Errorf("only %d chains and %d failures were tested", chains, failures)
	}
}

func TestAMoveCollectsTheSoftUnitsThatItFrees(t *testing.T) {
	x, y, paid := wcnf.Var(0).Pos(), wcnf.Var(1).Pos(), wcnf.Var(2).Pos()
	var b wcnf.Builder
	b.Add(wcnf.Hard, x, y)
	b.Add(wcnf.Hard, x.Not(), paid)
	b.Add(7, paid.Not())
	b.Add(2, y.Not())
	f, _ := b.Build()
	ch := newChain(f, random.Source{})
	ch.load(wcnf.Assignment{true, false, true})
	if !ch.move(x.Not()) || ch.rise != 2-7 {
		t.Errorf("flips %v with rise %d, want %d", ch.flips, ch.rise, 2-7)
	}
}

func TestCustomersChangeToAWarehouseThatOpens(t *testing.T) {
	open := wcnf.Var(0).Pos()
	var b wcnf.Builder
	b.Add(5, open.Not())
	start := wcnf.Assignment{false}
	for _, distance := range []uint64{1, 2, 20} {
		first := wcnf.Var(len(start))
		near, now := first.Pos(), (first + 1).Pos()
		b.Add(wcnf.Hard, near, now, (first + 2).Pos(), (first + 3).Pos())
		b.Add(wcnf.Hard, near.Not(), now.Not())
		b.Add(wcnf.Hard, near.Not(), open)
		b.Add(distance, near.Not())
		b.Add(10, now.Not())
		start = append(start, false, true, false, false)
	}
	f, _ := b.Build()
	ch := newChain(f, random.Source{})
	ch.load(start)
	if want := int64(5 + (1 - 10) + (2 - 10)); !ch.move(open) || ch.rise != want {
		t.Errorf("flips %v with rise %d, want %d", ch.flips, ch.rise, want)
	}
}

// Each clause that x satisfies suggests releasing hub, which only its last clause needs.
func TestAMoveBesideAHubEndsInTime(t *testing.T) {
	const x, hub, clauses = 1, 2, 20_000
	var b wcnf.Builder
	b.Soft(1, -hub)
	for other := 3; other < 3+clauses; other++ {
		b.Hard(x, hub, other)
	}
	b.Hard(hub, 3, 4)
	f, _ := b.Build()
	ch, start := newChain(f, random.Source{}), make(wcnf.Assignment, f.NumVars())
	start[hub-1] = true
	ch.load(start)
	if !ch.move(wcnf.Var(x-1).Pos()) || ch.ticks > 2*maxCollect {
		t.Errorf("the move took %d ticks", ch.ticks)
	}
}

// keeper is a judge that keeps the cheapest offer, and fails on one that is no solution.
type keeper struct {
	search.Judge
	t    *testing.T
	f    *wcnf.Formula
	best wcnf.Assignment
}

func (k *keeper) search(seed uint64) *Anneal {
	s := New(search.NewEnv(k.t.Context(), k.f, seed)).(*Anneal)
	s.judge = k
	return s
}

func (k *keeper) Cost() uint64 {
	cost, _ := k.f.Cost(k.best)
	return cost
}

func (k *keeper) CopyBest(dst wcnf.Assignment) uint64 {
	copy(dst, k.best)
	return k.Cost()
}

func (k *keeper) Absorb(a wcnf.Assignment) bool {
	cost, err := k.f.Cost(a)
	if err != nil {
		k.t.Fatal(err)
	}
	better := cost < k.Cost()
	if better {
		copy(k.best, a)
	}
	return better
}

func TestAnnealingFindsSmallOptima(t *testing.T) {
	const vars = 12
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 2))
		f, start := planted(rng, vars, []uint64{1, 100, wcnf.MaxTotalWeight / (3 * vars)}[seed%3])
		judge := &keeper{t: t, f: f, best: start}
		_, optimum := brute.Optimum(f)
		for s, turn := judge.search(seed), 0; turn < 20 && judge.Cost() > optimum; turn++ {
			s.Run(50_000)
		}
		if judge.Cost() != optimum {
			t.Errorf("seed %d: cost %d, want %d", seed, judge.Cost(), optimum)
		}
	}
}

func TestAnnealingEndsOnceItStopsPaying(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	f, _ := planted(rng, 12, 100)
	optimal, _ := brute.Optimum(f)
	s := (&keeper{t: t, f: f, best: optimal}).search(1)
	s.params.Cycle = 200_000
	if spent, more := s.Run(10 * s.params.Cycle); more {
		t.Errorf("it goes on from an optimum after %d ticks", spent)
	}
}
