package sector

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// shuffledPath is the largest independent set of a path. It also returns the variables along it.
func shuffledPath(t *testing.T, n int) (*wcnf.Formula, []int) {
	var b wcnf.Builder
	along := rand.New(rand.NewPCG(1, 1)).Perm(n)
	for i, v := range along {
		if b.Soft(1, v+1); i > 0 {
			b.Hard(-(v + 1), -(along[i-1] + 1))
		}
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return f, along
}

func TestSectorsAreCompactAndDisjoint(t *testing.T) {
	const n = 2400
	f, along := shuffledPath(t, n)
	for _, count := range []int{2, 3, 8} {
		ring, worked := NewRing(f, count), make([]bool, n)
		for _, phase := range []float64{0, 2.5, 1234.5} {
			owner := slices.Repeat([]int{-1}, n)
			for place := range count {
				s := ring.Sector(place, count, phase, 1)
				for _, v := range s.Vars() {
					if owner[v] >= 0 || !s.Owns(v) {
						t.Fatalf("sectors %d and %d of %d both have variable %d", owner[v], place, count, v)
					}
					owner[v], worked[v] = place, true
				}
			}
			borders := 0
			for i := 1; i < n; i++ {
				if owner[along[i]] != owner[along[i-1]] {
					borders++
				}
			}
			if borders > 8*count {
				t.Errorf("%d sectors have %d borders at phase %v", count, borders, phase)
			}
		}
		if slices.Contains(worked, false) {
			t.Errorf("of %d sectors, none ever has some variable", count)
		}
	}
}

func TestSectorsOverlapRatherThanShrink(t *testing.T) {
	f, _ := shuffledPath(t, 1000)
	ring := NewRing(f, 4)
	if some, all := ring.Sector(3, 100, 0, 200).Vars(), ring.Sector(3, 100, 0, 1000).Vars(); len(some) != 180 || all != nil {
		t.Errorf("got %d and %d variables", len(some), len(all))
	}
}

// solutions returns a few solutions of a small formula.
func solutions(f *wcnf.Formula, rng *rand.Rand) (all []wcnf.Assignment) {
	for try := 0; try < 300 && len(all) < 4; try++ {
		a := make(wcnf.Assignment, f.NumVars())
		for v := range a {
			a[v] = rng.IntN(2) == 0
		}
		if _, feasible := brute.Evaluate(f, a); feasible {
			all = append(all, a)
		}
	}
	return all
}

func TestAMergeIsASolutionAsCheapAsBothParents(t *testing.T) {
	merges := 0
	for seed := range uint64(600) {
		input, rng := brute.Formula(seed, 12), rand.New(rand.NewPCG(seed, 1))
		if seed%2 == 0 {
			input = brute.WithSums(seed, 12)
		}
		f := simplify.Normalize(input).Formula
		parents := solutions(f, rng)
		for i := 1; i < len(parents); i++ {
			own, other := parents[i-1], parents[i]
			s := NewRing(f, 3).Sector(rng.IntN(3), 3, 30*rng.Float64(), 1)
			if _, feasible := brute.Evaluate(f, s.splice(f, own, other)); !feasible {
				t.Fatalf("seed %d: the splice is no solution", seed)
			}
			ownCost, _ := brute.Evaluate(f, own)
			otherCost, _ := brute.Evaluate(f, other)
			env := search.NewEnv(t.Context(), f, seed)
			env.Offer(own)
			s.Merge(f, env, other, otherCost, i == 1)
			env.CopyBest(own)
			if cost, feasible := brute.Evaluate(f, own); !feasible || cost > min(ownCost, otherCost) {
				t.Fatalf("seed %d: costs %d and %d merge to %d, feasible %v", seed, ownCost, otherCost, cost, feasible)
			}
			merges++
		}
	}
	if merges < 300 {
		t.Errorf("only %d merges", merges)
	}
}

// Each parent is good in its own sector, and the two differ all along the path, so Absorb would see one part.
func TestGainsAddUpThoughTheDifferencesTouch(t *testing.T) {
	const n = 1000
	var b wcnf.Builder
	for v := 1; v < n; v++ {
		b.Soft(1, v, -(v + 1))
		b.Soft(1, -v, v+1)
		b.Soft(1, v*(1-2*(2*v/n))) // true in the first half, false in the second
	}
	f, _ := b.Build()
	own, other := slices.Repeat(wcnf.Assignment{true}, n), make(wcnf.Assignment, n)
	cost, _ := f.Cost(other)
	whole, divided := search.NewEnv(t.Context(), f, 0), search.NewEnv(t.Context(), f, 0)
	whole.Offer(own)
	whole.Absorb(other)
	divided.Offer(own)
	NewRing(f, 2).Sector(0, 2, 0, 1).Merge(f, divided, other, cost, true)
	if whole.Cost() < n/2-1 || divided.Cost() > 2 {
		t.Errorf("got cost %d by Absorb, and %d by Merge", whole.Cost(), divided.Cost())
	}
}

func TestTiesGoToTheOwner(t *testing.T) {
	const n = 100
	var b wcnf.Builder
	for v := 1; v < n; v += 2 {
		b.Soft(1, v, v+1)
	}
	f, _ := b.Build()
	own, other := slices.Repeat(wcnf.Assignment{true, false}, n/2), slices.Repeat(wcnf.Assignment{false, true}, n/2)
	env, s := search.NewEnv(t.Context(), f, 0), NewRing(f, 2).Sector(1, 2, 0, 1)
	env.Offer(own)
	s.Merge(f, env, other, 0, true)
	merged := make(wcnf.Assignment, n)
	env.CopyBest(merged)
	for v := range wcnf.Var(n) {
		if merged[v] == own[v] != s.Owns(v) {
			t.Fatalf("variable %d has the wrong parent's value", v)
		}
	}
}
