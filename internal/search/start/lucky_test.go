package start

import (
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestLuckGivesOnlySolutions(t *testing.T) {
	found, unlucky := 0, 0
	for seed := range uint64(500) {
		f := simplify.Normalize(brute.Formula(seed, 12)).Formula
		if solution, _ := lucky(f, softVotes(f)); solution != nil && f.NumHard() > 0 {
			if _, err := f.Cost(solution); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			found++
		} else if f.NumHard() > 0 {
			unlucky++
		}
	}
	if found == 0 || unlucky == 0 {
		t.Errorf("%d formulas were lucky and %d were not; want some of each", found, unlucky)
	}
}

func TestLuckMendsAClauseWhereThatCostsLeast(t *testing.T) {
	var b wcnf.Builder
	b.Hard(-2, 4) // falsified only once the next is mended
	b.Hard(1, 2, 3)
	b.Hard(-1, -2, -3) // so that each could break a clause, and covering takes none
	for v, weight := range []uint64{5, 2, 7, 1} {
		b.Soft(weight, -(v + 1))
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := lucky(f, softVotes(f)); got.String() != "0101" {
		t.Errorf("got %s, want 0101", got)
	}
}

func TestCoveringTakesTheBestRatioAndDropsWhatIsNeedless(t *testing.T) {
	var b wcnf.Builder
	// 1 has the best ratio, but 2 and 3 are then still needed, and make it needless. 4 covers all at a high price.
	for _, clause := range [][]int{{1, 2, 4}, {1, 2, 4}, {1, 3, 4}, {1, 3, 4}, {4, 2}, {4, 3}} {
		b.Hard(clause...)
	}
	for v, weight := range []uint64{2, 2, 2, 13} {
		b.Soft(weight, -(v + 1))
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := lucky(f, softVotes(f)); got.String() != "0110" {
		t.Errorf("got %s, want 0110", got)
	}
}
