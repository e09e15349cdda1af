package neighborhood

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

// relaxationSlice is the work that one selection puts into the linear relaxation, in passes over the formula.
const relaxationSlice = 30

// relaxation is a region's linear relaxation of the whole formula. It is solved a slice at a
// time, so a rule that does not pay never finishes it. Its reduced costs are of use long before.
type relaxation struct {
	lp.Simplex
	solved bool
	draws  []draw
}

func (r *Region) relax() *relaxation {
	if r.relaxation == nil {
		r.relaxation = new(relaxation)
		r.relaxation.Load(r.formula)
		r.work += r.relaxation.Ticks()
	}
	if x := r.relaxation; !x.solved {
		r.work -= x.Ticks()
		x.solved = x.Solve(math.Inf(1), int64(relaxationSlice*(r.formula.NumLits()+r.formula.NumTerms()))) != lp.Unfinished
		r.work += x.Ticks()
	}
	return r.relaxation
}

// rins frees the variables on which the solution and the linear relaxation disagree (Danna, Rothberg
// and Le Pape, 2005), and then those with the least reduced costs, with some noise.
type rins struct{ numVars int }

func (rule rins) Overhead() int64 { return 20 * int64(rule.numVars) }

func (rins) Select(r *Region, size int, rng *rand.Rand) {
	x, values := r.relax(), r.solution.Values()
	x.draws = x.draws[:0]
	for v := range wcnf.Var(len(values)) {
		if digits := r.integers().Of(v); digits != nil && digits[0].Lit.Var() != v {
			continue // the largest digit stands for all
		}
		distance := x.Value(v)
		if values[v] {
			distance = 1 - distance
		}
		time := math.Abs(x.ReducedCost(v)) * (0.3 + rng.ExpFloat64())
		if distance > 1e-6 {
			time = -1 - rng.Float64()*min(2*distance, 1)
		} else if time == 0 {
			time = -rng.Float64()
		}
		x.draws = append(x.draws, draw{v, time})
	}
	for _, d := range earliest(x.draws, size, rng) {
		r.Free(d.v)
	}
	r.freeDigits()
	r.work += int64(12 * len(x.draws))
}

// earliest moves the count draws with the least times to the front, by quickselect, and returns them.
func earliest(draws []draw, count int, rng *rand.Rand) []draw {
	if count >= len(draws) {
		return draws
	}
	for low, high := 0, len(draws); low < count && count < high; {
		pivot, less, more := draws[low+rng.IntN(high-low)].time, low, high
		for i := low; i < more; {
			switch d := draws[i]; {
			case d.time < pivot:
				draws[i], draws[less], i, less = draws[less], d, i+1, less+1
			case d.time > pivot:
				more--
				draws[i], draws[more] = draws[more], d
			default:
				i++
			}
		}
		if count <= less {
			high = less
		} else {
			low = more
		}
	}
	return draws[:count]
}
