package slim

import (
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestTheFirstSweepTakesTheTimeThatTheRunHas(t *testing.T) {
	var b wcnf.Builder
	for v := 1; v < 30_000; v++ {
		b.Soft(2, v, v+1)
		b.Soft(1, -v)
	}
	f, _ := b.Build()
	for left, long := range map[float64]bool{0.01: false, 100: true} {
		env := envAt(t, f, make(wcnf.Assignment, f.NumVars()))
		env.Repeatable, env.SecondsLeft = true, func() float64 { return left }
		s, last := newSweeps(env), int64(0)
		for range 6 {
			last, _ = s.Run(1)
		}
		if last >= env.Params.Windows.LongBudget != long {
			t.Errorf("with %g s left, a visit takes %d ticks", left, last)
		}
	}
}
