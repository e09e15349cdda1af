package session

import "github.com/slimsat/slimsat/internal/search"

// paced is a search that steers its own priority, by the time that it has had. Its bound rises fast at first and then
// stops short of the cost, so a reward would take most of a short run from the other searches.
type paced interface{ Charge(took, clock float64) }

// boundReward counts a rise of the lower bound as a gain, but only at a pace that would close
// the gap in a few times the time spent on it so far. Bounds rise ever more slowly,
// so a slower one seldom leads to a proof.
func (w *worker) boundReward(rise uint64, took float64) float64 {
	const outlook = 3
	if s, ok := w.searches[w.current].(paced); ok {
		s.Charge(took, w.clock())
		return 0
	}
	reward := w.courseReward(took)
	if rise == 0 {
		return reward
	}
	w.bounding += took
	if gap := float64(w.env.Cost()) - float64(w.env.Bound); float64(rise)*outlook*w.bounding < gap*took {
		return reward
	}
	return max(float64(rise), reward)
}

// prover is a search with a bound of its own, which may trail the run's.
type prover interface{ Bound() uint64 }

// A course is how a prover's bound has risen, in the last three quarters of its own time.
type course struct {
	spent       float64 // in seconds
	from, bound uint64
	rises       []milestone
}

type milestone struct {
	spent float64
	bound uint64
}

func (c *course) add(bound uint64, took float64) {
	if c.spent += took; bound > c.bound {
		c.bound, c.rises = bound, append(c.rises, milestone{c.spent, bound})
	}
	for len(c.rises) > 0 && c.rises[0].spent < c.spent/4 {
		c.from, c.rises = c.rises[0].bound, c.rises[1:]
	}
}

// courseReward pays a prover for turns without a rise too, since hard cores come many turns apart. It does so
// up to a share of the run: the part of the gap that its course has closed, or half if the gap is 1.
// The searches for solutions come first, so that share shrinks with the time since the cost last fell.
func (w *worker) courseReward(took float64) float64 {
	const fullStall, maxShare = 0.5, 0.7 // of the run
	s, ok := w.searches[w.current].(prover)
	if !ok {
		return 0
	}
	c := search.Shared(w.env, "course of "+w.current, func(*search.Env) *course { return new(course) })
	c.add(s.Bound(), took)
	clock, cost := w.clock(), w.env.Cost()
	risen, gap := float64(max(c.bound-c.from, 1)), float64(cost-min(c.bound, cost))
	if c.bound == 0 || c.spent >= min(risen/(risen+gap), maxShare)*min((clock-w.improved)/fullStall, clock) {
		return 0
	}
	return risen * took / c.spent
}

// headwayReward counts the progress of a local search that trails the incumbent as a gain, at a pace
// that would catch up within a part of the time so far. Else a trickle of gains by others starves it.
// From far behind, a quick pace says nothing: the first part of a descent is always quick.
func (w *worker) headwayReward(name string, took float64) float64 {
	const outlook, farBehind = 0.3, 0.1
	s, ok := w.searches[name].(search.Trailing)
	if !ok {
		return 0
	}
	lowest, headway := s.Headway()
	cost := float64(w.env.Cost())
	if lag := float64(lowest) - cost; lag > farBehind*cost || float64(headway)*outlook*w.clock() <= lag*took {
		return 0
	}
	return float64(headway)
}
