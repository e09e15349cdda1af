package neighborhood

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

// keptPart is the chance that Keep spares a light clause.
const keptPart = 0.6

// Keep makes the next local instance hold on to many of the soft clauses that the solution
// satisfies: all that outweigh a random falsified one, and a random part of the rest. As hard
// clauses they propagate, so a solver gets through a far larger region. The optimum may be lost.
func (r *Region) Keep(rng *rand.Rand) {
	var pivot uint64
	falsified := 0
	for _, c := range r.open {
		if r.solution.TrueCount(c) == 0 {
			if falsified++; rng.IntN(falsified) == 0 {
				pivot = r.formula.Weight(int(c))
			}
		}
	}
	for _, c := range r.open {
		if weight := r.formula.Weight(int(c)); weight != wcnf.Hard && r.solution.TrueCount(c) > 0 && (weight > pivot || rng.Float64() < keptPart) {
			r.kept.add(c)
		}
	}
	r.work += int64(len(r.open))
}

// weight returns the weight that c has in the local instance.
func (r *Region) weight(c uint32) uint64 {
	if r.kept.has[c] {
		return wcnf.Hard
	}
	return r.formula.Weight(int(c))
}
