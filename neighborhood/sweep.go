package neighborhood

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/slimsat/slimsat/wcnf"
)

// Sweep is how far the rule "sweep" has come on one formula.
// The zero value is ready to use, and it is safe for concurrent use.
type Sweep struct {
	once    sync.Once
	reached []atomic.Uint32 // a bit for each variable
	area    atomic.Pointer[area]
}

// area is the variables that regions start from. Nil stands for all.
type area struct {
	vars []wcnf.Var
	bits []uint32
}

func (a *area) has(v wcnf.Var) bool {
	return a == nil || int(v/32) < len(a.bits) && a.bits[v/32]>>(v%32)&1 != 0
}

// Confine keeps the sweep to these variables, and has the other rules start from them,
// so that the rest can be left to another process. An empty list lifts that. It keeps the slice.
func (s *Sweep) Confine(vars []wcnf.Var) {
	if len(vars) == 0 {
		s.area.Store(nil)
		return
	}
	a := &area{vars, make([]uint32, slices.Max(vars)/32+1)}
	for _, v := range vars {
		a.bits[v/32] |= 1 << (v % 32)
	}
	s.area.Store(a)
}

// areaFor returns the area that a ball of that size should keep to, unless it would not fit.
func (r *Region) areaFor(size int) *area {
	if a := r.sweep.area.Load(); a != nil && size < len(a.vars) {
		return a
	}
	return nil
}

// inArea draws until it has a variable of the sweep's area. If that seldom happens, any of the area will do.
func (r *Region) inArea(draw func(*rand.Rand) wcnf.Var, rng *rand.Rand) wcnf.Var {
	const patience = 8 // times the draws that it should take
	a := r.sweep.area.Load()
	if a == nil {
		return draw(rng)
	}
	for range patience * len(r.free) / len(a.vars) {
		if v := draw(rng); a.has(v) {
			return v
		}
		r.work += 4
	}
	return pick(rng, a.vars)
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
	area := r.areaFor(size)
	begun := false // a new sweep, which costs a pass over the variables
	for next := 0; len(r.vars) < size; next++ {
		if next == len(r.vars) && !r.freeUnswept(rng) {
			if !begun {
				r.sweep.clear()
				begun = true
			}
			r.reseed(rng)
		}
		if v := r.vars[next]; area.has(v) && r.sweep.reach(v) {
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
