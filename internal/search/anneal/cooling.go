package anneal

import (
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

const (
	// The first cycle takes this many ticks for each literal, and each later one this many times as many, up to the last.
	firstEffort, growth, numCycles = 8, 7, 4
	// A cycle may take this part of the time left. The last gains little, so other searches get more of it.
	share, lastShare = 0.9, 0.5
	// endingPasses is about what it takes to quench and to offer the result.
	endingPasses = 8
	// maxSpare is the most seconds before the limit at which a cycle that runs late is made to end.
	maxSpare = 10
	// minGain is the part of the cost that a cycle must take off for another to follow.
	minGain = 0.003
)

// cooling is a descent by a few cycles of steeply growing length, since one slow cooling gets further than several that
// share its time. A cycle gains nothing until it ends, so the scheduler would starve it, and it must end within the limit.
type cooling struct {
	*Search
	env          *search.Env
	cycles       int
	before       uint64  // the cost as the cycle began
	spare        float64 // the seconds that it must leave
	work, taking float64 // the ticks and seconds so far
}

// NewCooling returns that descent, or nil unless the formula Suits.
func NewCooling(env *search.Env) search.Search {
	s := newSearch(env)
	if s == nil {
		return nil
	}
	s.beginOnly(firstEffort * int64(env.Formula.NumLits()))
	return &cooling{Search: s, env: env, cycles: 1, before: env.Cost()}
}

// Run implements search.Search.
func (c *cooling) Run(budget int64) (spent int64, more bool) {
	began := time.Now()
	spent, more = c.Search.Run(budget)
	c.work, c.taking = c.work+float64(spent), c.taking+search.Seconds(c.env.Repeatable, spent, time.Since(began))
	part := share
	if c.cycles >= numCycles-1 {
		part = lastShare
	}
	left, speed := c.env.SecondsLeft(), c.work/c.taking
	if more {
		c.hurry(int64(min(max(left-c.spare, 0)*speed, float64(c.length))))
		return spent, true
	}
	length := int64(min(float64(growth*c.length), part*left*speed))
	if c.cycles == numCycles || length < c.length || float64(c.before-c.env.Cost()) < minGain*float64(c.before) {
		return spent, false
	}
	ending := float64(endingPasses*c.env.Formula.NumLits()) / speed
	c.cycles, c.before, c.spare = c.cycles+1, c.env.Cost(), ending+min((1-share)/2*left, maxSpare)
	c.beginOnly(length)
	return spent, true
}

// hurry makes the cycle end within that many ticks, and goes on from the same temperature.
func (s *Search) hurry(ticks int64) {
	if left := s.end - s.ticks; left > ticks {
		s.length, s.end = max(int64(float64(s.length)*float64(ticks)/float64(left)), 1), s.ticks+max(ticks, 1)
	}
}
