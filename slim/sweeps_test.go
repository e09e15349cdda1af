package slim

import (
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestTheFirstSweepTakesTheTimeThatTheRunHas(t *testing.T) {
	// Nothing is true at the start, which costs so much for each pair of neighbours, against 10 for making one true.
	path := func(weight uint64) *wcnf.Formula {
		var b wcnf.Builder
		for v := 1; v < 30_000; v++ {
			b.Soft(weight, v, v+1)
			b.Soft(10, -v)
		}
		f, _ := b.Build()
		return f
	}
	for _, c := range []struct {
		weight uint64
		left   float64
		long   bool
	}{{6, 0.01, false}, {6, 100, true}, {600, 100, false}} {
		f := path(c.weight)
		env := envAt(t, f, make(wcnf.Assignment, f.NumVars()))
		env.Repeatable, env.SecondsLeft = true, func() float64 { return c.left }
		s, last := newSweeps(env), int64(0)
		for range 6 {
			last, _ = s.Run(1)
		}
		if last >= env.Params.Windows.LongBudget != c.long {
			t.Errorf("%+v: a visit takes %d ticks", c, last)
		}
	}
}
