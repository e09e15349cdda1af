package optimize

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Each distinct weight takes another search for a set, and that compares every pair of its members.
func TestFindingAtMostOnesIsCountedAndLimited(t *testing.T) {
	const n, budget = 300, 1_000_000
	var b wcnf.Builder
	for u := 1; u <= n; u++ {
		b.Soft(uint64(u), u)
		for v := 1; v < u; v++ {
			b.Hard(-u, -v)
		}
	}
	f, _ := b.Build()
	s := NewCoreGuided(search.NewEnv(t.Context(), f, 0))
	start := s.oracle.Ticks()
	s.effort = newEffort(start, budget)
	s.adaptAtMostOnes()
	var pairs int64
	for size := int64(n); size > int64(n-(len(s.goals)-n)); size-- {
		pairs += size * (size - 1) / 2
	}
	if spent := s.oracle.Ticks() - start; pairs == 0 || spent < pairs || spent > 5*budget {
		t.Errorf("it compared %d pairs in %d ticks, on a budget of %d", pairs, spent, budget)
	}
}
