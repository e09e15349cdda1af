package session

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

// nominalTime is what a stage's share refers to in a run without limits.
const nominalTime = 300 * time.Second

// Limits end a run, as a deadline on its context also does. A zero field is no limit.
type Limits struct {
	MaxWork int64
	Target  *uint64
}

// run is the state of one call to Run.
type run struct {
	Limits
	ctx       context.Context
	stop      context.CancelFunc
	observer  Observer
	start     time.Time
	work      atomic.Int64
	pause     int64 // if not 0, the work at which a nested session's turn ends
	concluded bool  // the caller has its answer; guarded by Session.mu
}

func (s *Session) begin(ctx context.Context, limits Limits, observer Observer) {
	s.run = run{Limits: limits, observer: observer, start: time.Now()}
	s.ctx, s.stop = context.WithCancel(ctx)
	for _, w := range s.workers {
		w.begun, w.improved = 0, 0
	}
	s.update(func() {}) // an earlier run may have met these limits
}

// over reports whether the workers should stop.
func (r *run) over() bool {
	return r.ctx.Err() != nil || r.work.Load() >= cmp.Or(r.pause, max(r.MaxWork, 0), math.MaxInt64)
}

func (r *run) seconds(work int64, took time.Duration) float64 {
	return search.Seconds(r.MaxWork > 0, work, took)
}

// clock returns the run's age in seconds.
func (r *run) clock() float64 { return r.seconds(r.work.Load(), time.Since(r.start)) }

// limit returns the reading of the clock at which the run will end.
func (r *run) limit() float64 {
	length := nominalTime
	if deadline, ok := r.ctx.Deadline(); ok {
		length = deadline.Sub(r.start)
	}
	return r.seconds(r.MaxWork, length)
}

func (r *run) secondsLeft() float64 { return r.limit() - r.clock() }

func (r *run) expired(since, allowance float64) bool {
	return allowance > 0 && r.clock()-since >= allowance
}
