package recovery

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// The sums in this file need no learning.

func (f *fitter) asRemembered() *finding {
	if f.shape == nil || f.shape.weights == nil {
		return nil
	}
	t := f.shape.recall(f.colours, f.in)
	f.charge(8 * len(f.in))
	if len(f.in) <= enumerable || f.agreesNearBoundary(&t) {
		if sum := f.confirm(t); sum != nil {
			return sum
		}
	}
	f.reset(f.circuit, f.pairs)
	return nil
}

// asVacuous recognises a block that allows everything, such as a sum whose condition is fixed.
func (f *fitter) asVacuous() *finding {
	for i := range f.point {
		f.point[i] = f.gradient()
	}
	if f.allows(f.point) != ^uint64(0) {
		return nil
	}
	monotone := !slices.Contains(f.circuit.heavy, never) // then the heaviest point settles it
	if !monotone && (len(f.in) <= enumerable && !f.everyBatch(func() bool { return f.allows(f.point) == ^uint64(0) }) || f.straddle(f.tiedInputs())) {
		return nil
	}
	return &finding{Sum: wcnf.Sum{Weight: wcnf.Hard}, proved: monotone || len(f.in) <= enumerable}
}

func (f *fitter) asParity() *finding {
	if !slices.Contains(f.circuit.heavy, never) {
		return nil
	}
	clear(f.point)
	even := f.allows(f.point) & 1
	agrees := func() bool {
		want := lanesIf(even == 1)
		for _, lanes := range f.point {
			want ^= lanes
		}
		return f.allows(f.point) == want
	}
	for range 3 {
		for i := range f.point {
			f.point[i] = f.rng.Uint64()
		}
		if !agrees() {
			return nil
		}
	}
	small := len(f.in) <= enumerable
	if small && !f.everyBatch(agrees) {
		return nil
	}
	sum := f.sum(&threshold{weights: slices.Repeat([]int64{1}, len(f.in)), min: int64(1 - even), max: int64(1 - even)})
	sum.Parity = true
	return &finding{Sum: sum, proved: small && f.circuit.exact}
}

// asCount reads the bounds off one chain of ever larger sets, and tests whether they hold for all sets.
func (f *fitter) asCount() *finding {
	n := len(f.in)
	t := threshold{weights: slices.Repeat([]int64{1}, n), max: -1}
	for from := 0; from <= n; from += 64 {
		for i := range f.point {
			f.point[i] = ^uint64(0) << max(i+1-from, 0)
		}
		allowed := f.allows(f.point) &^ f.unsure
		if allowed != 0 {
			if t.max < 0 {
				t.min = int64(from + bits.TrailingZeros64(allowed))
			}
			t.max = int64(min(from+bits.Len64(allowed)-1, n))
		}
		if t.max >= 0 && allowed>>63 == 0 {
			break
		}
	}
	constant := t.max < 0 || t.min == 0 && t.max == int64(n)
	if len(f.layers) == 0 && constant || len(f.layers) > 0 && t.min > 0 {
		return nil
	}
	if n > 6 && t.max >= 0 && !f.agreesNearBoundary(&t) {
		return nil
	}
	return f.confirm(t)
}

// asEquality finds the signs of a count that must be met exactly. From an allowed point no one flip
// is allowed, and two are if they pull opposite ways.
func (f *fitter) asEquality() *finding {
	if !slices.Contains(f.circuit.heavy, never) || !f.straddle(f.tiedInputs()) {
		return nil
	}
	flips := func(from int, pivot uint64) uint64 {
		for i, lanes := range f.low {
			f.point[i] = lanesIf(lanes&1 == 1)
		}
		for lane := range min(64, len(f.point)-from) {
			f.point[from+lane] ^= 1 << lane
		}
		f.point[0] ^= pivot
		return f.allows(f.point) & (1<<min(64, len(f.point)-from) - 1)
	}
	if flips(0, 0) != 0 {
		return nil
	}
	signed := slices.Clone(f.in)
	for from := 0; from < len(f.in); from += 64 {
		opposed := flips(from, ^uint64(0))
		if from == 0 {
			opposed &^= 1 // the pivot itself
		}
		for lane := range min(64, len(f.in)-from) {
			signed[from+lane] ^= wcnf.Lit(f.low[from+lane]&1 ^ opposed>>lane&1)
		}
	}
	f.in, signed = signed, f.in
	sum := f.asCount()
	if f.in = signed; sum == nil {
		return f.asEquation()
	}
	return sum
}
