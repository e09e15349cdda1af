package session

import "github.com/slimsat/slimsat/internal/search"

// prover is a search with a bound of its own, which may trail the run's.
type prover interface{ Bound() uint64 }

// A course is how a prover's bound has risen, in the last three quarters of its own time.
type course struct {
	spent       float64 // in seconds
	from, bound uint64
	rises       []milestone
	// The clock at the last gain that it knows of, and at the last that another search made.
	improved, outdone float64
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
// or half if the gap is 1. The searches for solutions come first, so that shrinks unless they have long stalled.
// The longer they have, beside the time for which they gained, the less is left for them, and the more a rise counts.
func (c *course) share(cost uint64, stalled float64) float64 {
	const fullStall, maxShare, maxUnproved = 0.5, 0.7, 0.25 // of the run
	const maxOdds = 4
	most := maxShare
	switch {
	case c.bound == 0 && cost <= 1: // the optimum may be 0, and that is for local search to find
		return 0
	case c.bound == 0:
		most = maxUnproved
	}
	odds := min(max(stalled/(1-stalled), 1), maxOdds)
	risen, gap := max(float64(c.bound-c.from)*odds, 1), float64(cost-min(c.bound, cost))
	return min(risen/(risen+gap), most) * min(stalled/fullStall, 1)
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
		} else if w.improved > c.improved {
			c.outdone = w.improved
		}
		c.improved, c.outdone = w.improved, min(c.outdone, w.improved) // each run's clock starts anew
		priority, clock := w.priority(name), w.clock()
		if c.spent < c.share(w.env.Cost(), 1-max(c.outdone, w.begun)/clock)*clock {
			priority *= hurry
		}
		w.scheduler.SetPriority(i, priority)
	}
}
