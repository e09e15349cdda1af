// Package bound holds the searches whose aim is a lower bound. Users choose on cost, so each asks
// for a small share of the run, by how fast it closes the gap, and ends once it has little to add.
package bound

import (
	"math"

	"github.com/slimsat/slimsat/internal/search"
)

const (
	// trial is the least ticks that a search gets before it is judged.
	trial = 10_000_000
	// A search keeps its full share while it closes this part of the gap between reviews, and never falls below minShare.
	briskPace, minShare = 0.5, 0.01
	// After so many seconds of its own, it waits while doubling the run's age takes this part off the cost.
	leastTime, steepFall = 0.1, 0.04
	// These limit the factor on its time with which it steers towards its share.
	minPriority, firstPriority, maxPriority = 0.25, 8, 30
)

// A pace judges a search each time that its work has doubled.
type pace struct {
	full, share  float64 // of the run
	spent, clock float64 // in seconds
	due          int64
	earlier      uint64 // its bound at the last review
	older, newer sample
}

// A sample is the best cost at some age of the run.
type sample struct{ clock, cost float64 }

func newPace(share float64) pace { return pace{full: share, share: share, due: trial} }

// Charge notes the seconds of a turn, and the age of the run.
func (p *pace) Charge(took, clock float64) { p.spent, p.clock = p.spent+took, max(p.clock, clock) }

// costFallsSteeply judges by about the last third of the run.
func (p *pace) costFallsSteeply(cost uint64) bool {
	const spacing = 1.25
	if now := (sample{p.clock, float64(cost)}); p.newer.clock == 0 {
		p.older, p.newer = now, now
	} else if p.clock > spacing*p.newer.clock {
		p.older, p.newer = p.newer, now
	}
	return 1-float64(cost)/p.older.cost > steepFall*math.Log2(p.clock/p.older.clock)
}

func (p *pace) priority(cost uint64) float64 {
	if p.spent == 0 { // the first turn is not charged yet, and its setup must not delay the second
		return maxPriority
	}
	if p.costFallsSteeply(cost) && p.spent > leastTime {
		return minPriority
	}
	const stiffness = 12 // a fifth too little time makes the factor ten
	return min(max(math.Pow(p.share*p.clock/p.spent, stiffness), minPriority), maxPriority)
}

// review reports whether a search should go on, given the bound that it has reached by
// itself and one that it expects, if any. It must be on the way to the lead, and still rising.
func (p *pace) review(env *search.Env, work int64, bound uint64, expected float64) bool {
	if work < p.due {
		return true
	}
	own, rise, gap := float64(bound), float64(bound-p.earlier), float64(env.Cost()-min(bound, env.Cost()))
	p.due, p.earlier, p.share = 2*work, bound, max(p.full*min(rise/(gap+1)/briskPace, 1), minShare)
	return max(own+2*rise, expected) > float64(env.Bound) && (rise > gap/50 || rise > own/10)
}

// isFirst reports whether env is the first thread to ask for a search. Others would only repeat its work.
func isFirst(env *search.Env, name string) bool {
	return search.Common(env, name, func() *search.Env { return env }) == env
}

// priorityOf returns the factor on the time of the shared search of that name.
func priorityOf[S interface{ priority(uint64) float64 }](env *search.Env, name string) float64 {
	if !env.Holds(name) {
		return firstPriority
	}
	return search.Shared[S](env, name, nil).priority(env.Cost())
}
