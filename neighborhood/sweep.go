package neighborhood

import (
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/slimsat/slimsat/wcnf"
)

// Sweep is how far the rule "sweep" has come on one formula.
// The zero value is ready to use, and it is safe for concurrent use.
type Sweep struct {
	once    sync.Once
	reached []atomic.Uint32 // a bit for each variable
}

// Join makes the region take part in s, so that regions which work side by side share out the formula.
func (r *Region) Join(s *Sweep) { r.sweep = s }

func (s *Sweep) has(v wcnf.Var) bool { return s.reached[v/32].Load()>>(v%32)&1 != 0 }

// reach reports whether v is new.
func (s *Sweep) reach(v wcnf.Var) bool { return s.reached[v/32].Or(1<<(v%32))>>(v%32)&1 == 0 }

func (s *Sweep) clear() {
	for i := range s.reached {
		s.reached[i].Store(0)
	}
}

// sweep is breadthFirst that tiles the formula: a ball stops growing where it meets
// an earlier one. Balls placed at random would cover some parts twice and others not at all.
func sweep(r *Region, size int, rng *rand.Rand) {
	r.sweep.once.Do(func() { r.sweep.reached = make([]atomic.Uint32, len(r.free)/32+1) })
	begun := false // a new sweep, which costs a pass over the variables
	for next := 0; len(r.vars) < size; next++ {
		if next == len(r.vars) && !r.freeUnswept(rng) {
			if !begun {
				r.sweep.clear()
				begun = true
			}
			r.reseed(rng)
		}
		if v := r.vars[next]; r.sweep.reach(v) {
			r.freeNeighbors(v, size, rng)
		}
	}
}

// freeUnswept frees a variable of a falsified soft clause that the sweep has
// not reached. It reports false once those are hard to find.
func (r *Region) freeUnswept(rng *rand.Rand) bool {
	const tries = 16
	for range tries {
		r.work += 4
		if v := r.seedVar(rng); !r.sweep.has(v) && !r.free[v] {
			r.Free(v)
			return true
		}
	}
	return false
}
