package descent

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// steady gains at a fixed pace, and counts its turns.
type steady struct {
	env   *search.Env
	gain  uint64
	turns int
}

func (s *steady) Run(budget int64) (int64, bool) {
	s.turns++
	s.env.Gain += s.gain
	return budget, true
}

func (s *steady) Headway() (lowest, headway uint64) { return s.env.Cost(), s.gain }

func TestARaceFollowsWhicheverGainsFaster(t *testing.T) {
	var b wcnf.Builder
	b.Soft(1000, 1)
	f, _ := b.Build()
	env := search.NewEnv(t.Context(), f, 0)
	env.Repeatable = true
	env.Offer(wcnf.Assignment{false})
	whole, windows := &steady{env: env}, &steady{env: env}
	r := newRace(env, whole, windows)
	for _, lap := range []struct {
		whole, windows uint64
		leader         *steady
	}{{10, 50, whole}, {1, 50, windows}, {10, 0, whole}} {
		whole.gain, windows.gain, whole.turns, windows.turns = lap.whole, lap.windows, 0, 0
		for range 200 {
			r.Run(100)
		}
		if lap.leader.turns < 160 {
			t.Errorf("at gains of %d and %d, the whole had %d turns and windows %d", lap.whole, lap.windows, whole.turns, windows.turns)
		}
	}
}
