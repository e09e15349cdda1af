package neighborhood

import "math/rand/v2"

// sweep is breadthFirst that tiles the formula: a ball stops growing where it meets
// an earlier one. Balls placed at random would cover some parts twice and others not at all.
func sweep(r *Region, size int, rng *rand.Rand) {
	if r.swept == nil {
		r.swept = make([]bool, len(r.free))
	}
	begun := false // a new sweep, which costs a pass over the variables
	for next := 0; len(r.vars) < size; next++ {
		if next == len(r.vars) && !r.freeUnswept(rng) {
			if !begun {
				clear(r.swept)
				begun = true
			}
			r.reseed(rng)
		}
		if v := r.vars[next]; !r.swept[v] {
			r.swept[v] = true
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
		if v := r.seedVar(rng); !r.swept[v] && !r.free[v] {
			r.Free(v)
			return true
		}
	}
	return false
}
