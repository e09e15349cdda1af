// Package bound holds the searches whose aim is a lower bound. Users choose on cost,
// so each asks for time by how fast it closes the gap, and ends once it has little to add.
package bound

import "github.com/slimsat/slimsat/internal/search"

const (
	// trial is the least ticks that a search gets before it is judged.
	trial = 10_000_000
	// The factor on a search's time is this many times the part of the gap that it last closed, within these limits.
	eagerness, minPriority, maxPriority = 20, 0.5, 4
)

// A pace judges a search each time that its work has doubled.
type pace struct {
	due      int64
	earlier  uint64 // its bound at the last review
	priority float64
}

func newPace() pace { return pace{due: trial, priority: maxPriority} }

// Priority returns the factor on the search's time. It takes the place of a reward for the bound.
func (p *pace) Priority() float64 { return p.priority }

// review reports whether a search should go on, given the bound that it has reached by
// itself and one that it expects, if any. It must be on the way to the lead, and still rising.
func (p *pace) review(env *search.Env, work int64, bound uint64, expected float64) bool {
	if work < p.due {
		return true
	}
	own, rise, gap := float64(bound), float64(bound-p.earlier), float64(env.Cost()-min(bound, env.Cost()))
	p.due, p.earlier, p.priority = 2*work, bound, min(max(eagerness*rise/(gap+1), minPriority), maxPriority)
	return max(own+2*rise, expected) > float64(env.Bound) && (rise > gap/50 || rise > own/10)
}

// isFirst reports whether env is the first thread to ask for a search. Others would only repeat its work.
func isFirst(env *search.Env, name string) bool {
	return search.Common(env, name, func() *search.Env { return env }) == env
}

// priorityOf returns the priority of the shared search of that name.
func priorityOf[S interface{ Priority() float64 }](env *search.Env, name string) float64 {
	if !env.Holds(name) {
		return maxPriority
	}
	return search.Shared[S](env, name, nil).Priority()
}
