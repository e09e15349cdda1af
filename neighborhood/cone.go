package neighborhood

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

// cone frees a few runs of consecutive variables, and all that is derived from them.
//
// It relies on two habits of encoders: the variables of one object (a nurse, a job, a gate)
// are numbered together, and a derived variable is numbered after its inputs. So the last
// variable of a clause is taken to depend on the others. Unlike the pin rules, it costs
// only its own size.
func cone(r *Region, size int, rng *rand.Rand) {
	const maxRuns = 3
	var centres [maxRuns]int
	runs := centres[:1+rng.IntN(maxRuns)]
	seed := r.seedVar(rng)
	for i := range runs {
		runs[i] = int(r.source(seed, rng))
	}
	for step, closed := 0, 0; len(r.vars) < size; step++ {
		offset := step / len(runs)
		if offset%2 == 1 {
			offset = -offset
		}
		r.Free(wcnf.Var((runs[step%len(runs)] + offset/2 + len(r.free)) % len(r.free)))
		for ; closed < len(r.vars); closed++ {
			last := r.vars[closed]
			r.followSums(last, true, rng, func(v wcnf.Var) { last = max(last, v) })
			if len(r.vars) < size {
				r.Free(last)
			}
			for _, c := range r.index.OfVar(r.vars[closed]) {
				if len(r.vars) < size && r.scanned.add(c) {
					r.Free(r.lastVar(c))
				}
			}
		}
		r.work++
	}
}

func (r *Region) lastVar(c uint32) wcnf.Var {
	var last wcnf.Lit
	lits := r.formula.Clause(int(c))
	for _, l := range lits {
		last = max(last, l)
	}
	r.work += int64(1 + len(lits))
	return last.Var()
}

// source walks from v to ever earlier neighbours, towards what v is derived from.
func (r *Region) source(v wcnf.Var, rng *rand.Rand) wcnf.Var {
	const steps = 40
	for range steps {
		v = min(v, r.neighbor(v, rng))
	}
	return v
}
