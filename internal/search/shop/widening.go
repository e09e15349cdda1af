package shop

import (
	"math"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

const (
	firstWidth, widthGrowth, maxWidth = 100, 6, 12_000
	// The first fit of the prices takes this many steps. Later ones skip the larger half.
	fitSteps = 200
	// Each pass draws the capacity of a machine from this range.
	leastCapacity, mostCapacity = 0.87, 0.92
	// The passes take at most this part of the time left. They end when a wider one gains nothing, or so many of the widest.
	beamShare, beamPatience = 0.93, 3
)

// widening runs ever wider beams, each under other prices and guided by the best schedules so far.
type widening struct {
	*shop
	beam         *beam
	best         []int32 // the values of its own best schedule
	lowest       float64 // its cost
	width, idle  int     // of the pass; passes without a gain
	steps        int     // of the fit of its prices
	before       uint64  // the incumbent's cost as the pass began
	capacity     float64
	reserve      float64 // the seconds that it leaves to other searches
	work, taking float64 // of the pass: the states that it was to keep, and the seconds
}

func newWidening(s *shop, l *timeline) *widening {
	w := &widening{shop: s, beam: newBeam(newRelaxation(s.model, l)), width: firstWidth, capacity: (leastCapacity + mostCapacity) / 2}
	w.best, w.lowest = slices.Clone(s.values), s.total()
	if left := s.env.SecondsLeft(); !math.IsInf(left, 1) {
		w.reserve = (1 - beamShare) * left
	}
	return w
}

// Run implements search.Search.
func (w *widening) Run(budget int64) (spent int64, more bool) {
	b, start := w.beam, w.ticks+w.beam.ticks
	for more = true; more && w.ticks+b.ticks-start < budget; {
		switch {
		case w.steps < fitSteps:
			b.adjust(w.capacity, float64(w.steps)/float64(fitSteps))
			if w.steps++; w.steps == fitSteps {
				b.settle()
				w.begin()
			}
		case b.time < b.horizon:
			w.advance()
		default:
			more = w.endPass()
		}
	}
	return w.ticks + b.ticks - start, more
}

// begin starts a pass. The incumbent may have parts that other threads or processes have found.
func (w *widening) begin() {
	w.pull()
	w.beam.begin(w.best, slices.Clone(w.values))
	w.before, w.work, w.taking = w.env.Cost(), 0, 0
}

// advance narrows the beam if the pass would end too late.
func (w *widening) advance() {
	b, began, ticks := w.beam, time.Now(), w.beam.ticks
	width := min(w.width, w.affordable(b.horizon-b.time))
	b.advance(width)
	w.work, w.taking = w.work+float64(width), w.taking+search.Seconds(w.env.Repeatable, b.ticks-ticks, time.Since(began))
}

// affordable returns the width at which so many moments take the time that is left.
func (w *widening) affordable(moments int32) int {
	if w.taking == 0 {
		return maxWidth
	}
	return int(min(max((w.env.SecondsLeft()-w.reserve)*w.work/w.taking/float64(moments), 1), 2*maxWidth))
}

// endPass offers the result, and reports whether another pass follows.
func (w *widening) endPass() (more bool) {
	w.beam.end(w.schedule)
	if w.idle++; w.isComplete() && w.total() < w.lowest {
		w.best, w.lowest = slices.Clone(w.values), w.total()
		if w.offer(); w.env.Cost() < w.before { // the clauses may say more than the model
			w.idle = 0
		}
	}
	affordable := w.affordable(w.beam.horizon)
	widening := firstWidth < w.width && w.width < maxWidth
	if w.idle >= beamPatience || w.idle > 0 && widening || affordable < w.width/2 {
		return false
	}
	if w.width = min(widthGrowth*w.width, maxWidth); affordable < 2*w.width { // no pass would fit after it
		w.width = affordable
	}
	w.steps, w.capacity = fitSteps/2, leastCapacity+(mostCapacity-leastCapacity)*w.rng.Float()
	return true
}
