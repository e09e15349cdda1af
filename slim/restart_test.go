package slim

import (
	"testing"

	"github.com/slimsat/slimsat/configs"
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
		r := newRun(t.Context(), f, Options{Pipeline: new(configs.Pipeline)})
		r.prepare()
		w := newWorker(r, 0)
		w.judge.Offer(make(wcnf.Assignment, f.NumVars()))
		more := true
		for turns := 0; more && turns < 5; turns++ {
			_, more = w.turn("restart", configs.Stage{})
		}
		if more || w.judge.Cost() != want {
			t.Errorf("with a weight of %d: cost %d, want %d; still running: %v", heavy, w.judge.Cost(), want, more)
		}
	}
}
