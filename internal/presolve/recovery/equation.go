package recovery

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/integer"
)

// asEquation finds the weights of a sum that must be met exactly, given an allowed point in the first
// lane of low. It walks among the allowed points. The weights are orthogonal to every step.
func (f *fitter) asEquation() *finding {
	const mostInputs, triesPerRank = 2000, 40
	n := len(f.in)
	if n > mostInputs {
		return nil
	}
	at, space := make([]bool, n), newNullSpace(n)
	for i, lanes := range f.low {
		at[i] = lanes&1 == 1
	}
	var steps [64][]int
	for idle := 0; len(space) > 1; idle++ {
		if idle > triesPerRank+n/len(space) {
			return nil
		}
		allowed := f.trySteps(at, &steps)
		for rest := allowed; rest != 0; rest &= rest - 1 {
			if before := len(space); !space.restrict(steps[bits.TrailingZeros64(rest)], at, f.meter) {
				return nil
			} else if len(space) < before {
				idle = 0
			}
		}
		if allowed != 0 {
			for _, i := range steps[bits.TrailingZeros64(allowed)] {
				at[i] = !at[i]
			}
		}
	}
	t, unsigned := threshold{weights: space[0]}, slices.Clone(f.in)
	defer func() { f.in = unsigned }()
	for i, w := range t.weights {
		if w < 0 {
			t.weights[i], f.in[i], at[i] = -w, f.in[i].Not(), !at[i]
		}
		if at[i] {
			t.max += t.weights[i]
		}
	}
	if t.min = t.max; n > enumerable && !f.agreesNearBoundary(&t) {
		return nil
	}
	return f.confirm(t)
}

// trySteps flips a few inputs of a point in each lane, as many true ones as false, and returns the lanes that are allowed.
func (o *oracle) trySteps(at []bool, steps *[64][]int) uint64 {
	var byValue [2][]int
	for i, holds := range at {
		o.point[i] = lanesIf(holds)
		byValue[o.point[i]&1] = append(byValue[o.point[i]&1], i)
	}
	for lane := range steps {
		steps[lane] = steps[lane][:0]
		for range 2 + lane%5 {
			if among := byValue[o.rng.Below(2)]; len(among) > 0 {
				if i := among[o.rng.Below(len(among))]; !slices.Contains(steps[lane], i) {
					steps[lane] = append(steps[lane], i)
					o.point[i] ^= 1 << lane
				}
			}
		}
	}
	o.charge(600 + 2*len(at))
	return o.allows(o.point) &^ o.unsure
}

// nullSpace is a basis, in integers, of the weights that the steps so far leave possible.
type nullSpace [][]int64

func newNullSpace(n int) (space nullSpace) {
	for i := range n {
		space = append(space, make([]int64, n))
		space[i][i] = 1
	}
	return space
}

// restrict keeps the weights at which flipping these inputs of a point changes nothing.
// It reports false if none are left, or the numbers grow too large.
func (s *nullSpace) restrict(step []int, at []bool, meter *meter) bool {
	var pivot []int64
	var pivotChange int64
	kept := (*s)[:0]
	for _, weights := range *s {
		var change int64
		for _, i := range step {
			if at[i] {
				change -= weights[i]
			} else {
				change += weights[i]
			}
		}
		if change != 0 && pivot == nil {
			pivot, pivotChange = weights, change
			continue
		}
		if kept = append(kept, weights); change == 0 {
			continue
		}
		var divisor int64
		for i := range weights {
			weights[i] = weights[i]*pivotChange - pivot[i]*change
			divisor = integer.GCD(divisor, weights[i])
		}
		for i := range weights {
			if weights[i] /= divisor; max(weights[i], -weights[i]) > 1<<28 {
				return false
			}
		}
		meter.charge(3 * len(weights))
	}
	meter.charge(len(*s) * len(step))
	*s = kept
	return len(kept) > 0
}
