package neighborhood

import (
	"math/rand/v2"
	"sync/atomic"
)

// Overlapping returns a rule that takes part in the same sweep as "sweep", but whose balls overlap
// instead of stopping where they meet. That repeats some work, and suits formulas
// where a thin or ragged region is all boundary. Only a ball's inner part counts as reached.
func Overlapping() Rule { return growth(overlapping) }

func overlapping(r *Region, size int, rng *rand.Rand) {
	r.sweep.once.Do(func() { r.sweep.reached = make([]atomic.Uint32, len(r.free)/32+1) })
	if size > 0 && !r.freeUnswept(rng) {
		r.sweep.clear()
	}
	breadthFirst(r, size, rng)
	for _, v := range r.vars[:len(r.vars)*7/8] {
		r.sweep.reach(v)
	}
}
