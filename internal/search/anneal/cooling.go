package anneal

import (
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

const (
	// The first cycle takes this many ticks for each literal, and each later one this many times as many, up to the last.
	firstEffort, growth, lastEffort = 8, 7, 3000
	// A cycle may take this part of the time left. Beyond a fair effort it gains little, so other searches get more.
	share, lateShare, fairEffort = 0.94, 0.6, 600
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
	last         bool    // cycle
	before       uint64  // the cost as the cycle began
	spare        float64 // the seconds that it must leave, beyond those for ending
	work, taking float64 // the ticks and seconds so far
}

// NewCooling returns that descent, or nil unless the formula Suits.
func NewCooling(env *search.Env) search.Search {
	s := newSearch(env)
	if s == nil {
		return nil
	}
	s.beginOnly(firstEffort * int64(env.Formula.NumLits()))
	return &cooling{Search: s, env: env, before: env.Cost()}
}

// Run implements search.Search.
func (c *cooling) Run(budget int64) (spent int64, more bool) {
	began, lits := time.Now(), float64(c.env.Formula.NumLits())
	if c.work == 0 && lits*firstEffort > search.TicksPerSecond/4 { // the first cycle is long, and a quench has most of its gain
		c.copyTo(c.values, c.on)
		c.env.Offer(c.values)
	}
	spent, more = c.Search.Run(budget)
	c.work, c.taking = c.work+float64(spent), c.taking+search.Seconds(c.env.Repeatable, spent, time.Since(began))
	seconds, speed := c.env.SecondsLeft(), c.work/c.taking
	left := max(seconds*speed-endingPasses*lits, 0)
	if more {
		c.hurry(int64(min(max(left-c.spare*speed, 0), float64(c.length))))
		return spent, true
	}
	length, most := float64(growth*c.length), min(share*left, max(lateShare*left, fairEffort*lits), lastEffort*lits)
	if c.last || most < float64(c.length) || float64(c.before-c.env.Cost()) < minGain*float64(c.before) {
		return spent, false
	}
	if c.last = most < growth*length; c.last { // no much longer one could follow
		length = most
	}
	c.before, c.spare = c.env.Cost(), min((1-share)/2*seconds, maxSpare)
	c.beginOnly(int64(length))
	return spent, true
}

// hurry makes the cycle end within that many ticks, and goes on from the same temperature.
func (s *Search) hurry(ticks int64) {
	if left := s.end - s.ticks; left > ticks {
		s.length, s.end = max(int64(float64(s.length)*float64(ticks)/float64(left)), 1), s.ticks+max(ticks, 1)
	}
}
