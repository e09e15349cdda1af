package descent

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/example"
	"github.com/slimsat/slimsat/wcnf"
)

func TestARowOfShortDescentsRunsOutOfPatience(t *testing.T) {
	const patience = 10
	f := example.Cut(20, 1)
	env := search.NewEnv(t.Context(), f, 0)
	env.Offer(make(wcnf.Assignment, f.NumVars()))
	d := newDescent(env, idle{}, patience)
	d.Run(0)
	for turn := 1; turn <= patience; turn++ {
		lesson := d.Lesson()
		d = newDescent(env, idle{}, patience)
		d.Learn(lesson)
		if _, more := d.Run(1); more != (turn < patience) {
			t.Fatalf("after turn %d, it goes on: %v", turn, more)
		}
	}
	l := d.Lesson().(lesson)
	l.lowest /= 2
	d = newDescent(env, idle{}, patience)
	if d.Learn(l); d.waited != 0 {
		t.Errorf("from twice the cost, it counts %d ticks as waited", d.waited)
	}
}
