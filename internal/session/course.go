package session

import "github.com/slimsat/slimsat/internal/search"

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

// share returns the part of the run that a prover is due: the part of the gap that its course has closed,
// or half if the gap is 1. The searches for solutions come first, so that shrinks with the time since the cost last fell.
// A cost that has stood for nearly all of the run may well be the optimum, so a rise then counts up to twice.
func (c *course) share(cost uint64, stalled float64) float64 {
	const fullStall, maxShare, maxUnproved = 0.5, 0.7, 0.25 // of the run
	most := maxShare
	if c.bound == 0 { // the optimum may be 0, and that is for local search to find
		if most = maxUnproved; cost <= 1 {
			return 0
		}
	}
	stall := stalled / fullStall
	risen, gap := max(float64(c.bound-c.from)*max(stall, 1), 1), float64(cost-min(c.bound, cost))
	return min(risen/(risen+gap), most) * min(stall, 1)
}

// steerProvers follows the turn of one of the stage's searches, and hurries each prover that is short of its share.
// A reward would not do: hard cores come many turns apart, and the cost may stall while the prover waits.
func (w *worker) steerProvers(searches []string, turn int, took float64) {
	const hurry = 200
	for i, name := range searches {
		s, ok := w.searches[name].(prover)
		if !ok {
			continue
		}
		c := search.Shared(w.env, "course of "+name, func(*search.Env) *course { return new(course) })
		if i == turn {
			c.add(s.Bound(), took)
		}
		priority, clock := w.priority(name), w.clock()
		if c.spent < c.share(w.env.Cost(), 1-w.improved/clock)*clock {
			priority *= hurry
		}
		w.scheduler.SetPriority(i, priority)
	}
}
