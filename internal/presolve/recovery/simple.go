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

// asSignedCount finds the signs of a count that the clauses do not show. They follow from one allowed point
// on a bound, and that holds for two bounds too, where flips at several points would contradict each other.
func (f *fitter) asSignedCount() *finding {
	if !slices.Contains(f.circuit.heavy, never) || !f.straddle(f.tiedInputs()) {
		return nil
	}
	if f.allowedFlips(0, 0, 0) == 0 {
		return f.asEquality()
	}
	if !f.circuit.unary {
		return nil
	}
	f.bisect()
	var once, twice uint64
	for i, lanes := range f.low {
		twice |= once & (lanes ^ f.high[i])
		once |= lanes ^ f.high[i]
	}
	if twice == ^uint64(0) {
		return nil
	}
	lane := bits.TrailingZeros64(^twice)
	return f.asCountWith(lane, func(from int) uint64 { return f.allowedFlips(lane, from, 0) })
}

// asEquality is for a sum that must be met exactly. From an allowed point no one flip is allowed,
// and in a count two are if they pull opposite ways.
func (f *fitter) asEquality() *finding {
	opposed := func(from int) uint64 {
		return f.allowedFlips(0, from, ^uint64(0)) &^ (lanesIf(from == 0) & 1) // but for the pivot itself
	}
	if sum := f.asCountWith(0, opposed); sum != nil {
		return sum
	}
	return f.asEquation()
}

// allowedFlips flips, in one point of low, each of the 64 inputs from that one on. In the pivot's lanes it also flips the first input.
func (o *oracle) allowedFlips(lane, from int, pivot uint64) uint64 {
	for i, lanes := range o.low {
		o.point[i] = lanesIf(lanes>>lane&1 == 1)
	}
	n := min(64, len(o.point)-from)
	for i := range n {
		o.point[from+i] ^= 1 << i
	}
	o.point[0] ^= pivot
	return o.allows(o.point) & (1<<n - 1)
}

// asCountWith tries a count whose signs follow from one point of low, and from which inputs, 64 at a time, shed weight when flipped there.
func (f *fitter) asCountWith(lane int, shedding func(from int) uint64) *finding {
	unsigned, signed := f.in, slices.Clone(f.in)
	for from := 0; from < len(signed); from += 64 {
		sheds := shedding(from)
		for i := range min(64, len(signed)-from) {
			signed[from+i] ^= wcnf.Lit((f.low[from+i]>>lane ^ sheds>>i) & 1)
		}
	}
	f.in = signed
	defer func() { f.in = unsigned }()
	return f.asCount()
}
