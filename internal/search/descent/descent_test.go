package descent

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/internal/testkit/example"
	"github.com/slimsat/slimsat/wcnf"
)

// idle is a search that spends its budget and finds nothing.
type idle struct{}

func (idle) Run(budget int64) (int64, bool) { return budget, true }

func TestADescentIsMorePatientUntilItHasWarmedUp(t *testing.T) {
	const vars = 100
	var b wcnf.Builder
	for v := 1; v <= vars; v++ {
		b.Soft(1, v)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for gain, wantTurns := range map[int]int{5: 9, 20: 3} {
		env, a := search.NewEnv(t.Context(), f, 0), make(wcnf.Assignment, vars)
		env.Offer(a)
		d := NewWalk(env, nil).(*descent)
		d.Search = idle{}
		for v := range gain {
			a[v] = true
		}
		env.Offer(a)
		d.Run(0)
		turns := 0
		for more := true; more; turns++ {
			_, more = d.Run(d.patience / 3)
		}
		if turns != wantTurns {
			t.Errorf("after a gain of %d%%, it waited for %d turns, want %d", gain, turns, wantTurns)
		}
	}
}

// stuck is a local search that stays at a cost.
type stuck struct {
	idle
	lowest uint64
}

func (s stuck) Headway() (lowest, headway uint64) { return s.lowest, 0 }

func TestADescentIsNotProlongedByTheGainsOfOthers(t *testing.T) {
	f := example.Cut(200, 1)
	env := search.NewEnv(t.Context(), f, 0)
	env.Offer(make(wcnf.Assignment, f.NumVars()))
	before := env.Cost()
	d := newDescent(env, stuck{lowest: before}, 10)
	d.Run(0)
	walk.NewSPB(env).Run(100_000)
	if _, more := d.Run(10); more || env.Cost() > before/2 {
		t.Errorf("the incumbent went from %d to %d, and the descent goes on: %v", before, env.Cost(), more)
	}
}
