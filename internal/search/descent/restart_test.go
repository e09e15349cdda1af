package descent

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Variable 1 costs heavy unless it is true, and the others cost 1 each.
func TestRestartsRunWhileOneClauseStandsOut(t *testing.T) {
	for heavy, want := range map[uint64]uint64{1000: 0, 5: 55} {
		var b wcnf.Builder
		b.Soft(heavy, 1)
		for v := 2; v <= 51; v++ {
			b.Soft(1, v)
			b.Hard(-1, v)
		}
		f, _ := b.Build()
		env := search.NewEnv(t.Context(), f, 0)
		env.Offer(make(wcnf.Assignment, f.NumVars()))
		s := NewRestarts(env, barren{})
		more := true
		for turns := 0; more && turns < 5; turns++ {
			_, more = s.Run(1_000_000)
		}
		if more || env.Cost() != want {
			t.Errorf("with a weight of %d: cost %d, want %d; still running: %v", heavy, env.Cost(), want, more)
		}
	}
}

// barren is a recombiner that finds nothing.
type barren struct{}

func (barren) Recombine(wcnf.Assignment, int64) int64 { return 0 }
