package incremental

import (
	"context"
	"math"
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

// Unlimited is the Work of limits that have none.
const Unlimited = math.MaxInt64

// Limits is what is left for a call: until the context ends, or so many ticks.
type Limits struct {
	Context context.Context
	Work    int64
}

// Over reports whether nothing is left.
func (l Limits) Over() bool { return l.Work <= 0 || l.Context.Err() != nil }

// Spend takes some work off the limits.
func (l *Limits) Spend(work int64) {
	if l.Work != Unlimited {
		l.Work -= work
	}
}

// Part returns a share of what is left. The caller must call stop.
func (l Limits) Part(share float64) (part Limits, stop func()) {
	part, stop = l, func() {}
	if l.Work != Unlimited && share < 1 { // a run with a work limit must repeat, so it does not read the clock
		part.Work = max(int64(share*float64(l.Work)), min(l.Work, 1))
	} else if deadline, ok := l.Context.Deadline(); ok && share < 1 {
		part.Context, stop = context.WithTimeout(l.Context, time.Duration(share*float64(time.Until(deadline))))
	}
	return part, stop
}

// ticks returns about how much work is left.
func (l Limits) ticks() int64 {
	if deadline, ok := l.Context.Deadline(); ok && l.Work == Unlimited {
		return int64(time.Until(deadline).Seconds() * search.TicksPerSecond)
	}
	return l.Work
}
