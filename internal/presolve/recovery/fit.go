package recovery

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// fitter finds the sum that a circuit computes. It tries a parity and a count, sets aside the inputs
// that decide the matter alone, and learns the weights of the rest.
type fitter struct {
	oracle
	sampler  sampler
	learner  learner
	learning bool
	// layers are the sets of inputs that were fixed because any one of them alone breaks the sum.
	// The oracle was inverted after each, so every second holds conditions: inputs that switch the sum off.
	layers  [][]wcnf.Lit
	shape   *shape // may be nil
	colours []uint64
	reals   []float64
}

func (f *fitter) begin(c *circuit, shape *shape, colours []uint64) {
	f.shape, f.colours = shape, colours
	f.sampler.meter, f.learning = f.meter, false
	f.circuit, f.pairs = c, pairsBelong
}

// step does a bounded piece of work. When done, it returns no sums if the circuit computes none.
func (f *fitter) step() (sums []finding, done bool) {
	if f.learning {
		sums = f.learn()
	} else {
		sums = f.recognise()
	}
	if sums != nil && f.shape != nil {
		f.shape.failures = 0
	}
	if sums != nil || f.learning {
		return sums, sums != nil
	}
	f.pairs++
	pairs := len(f.circuit.pairs)
	return nil, pairs == 0 || f.pairs > pairsUnclear || f.pairs == pairsUnclear && (pairs == 1 || pairs > f.circuit.inputs/2)
}

// recognise returns a sum that needs no learning, or starts the learner, or gives up.
func (f *fitter) recognise() []finding {
	f.reset(f.circuit, f.pairs)
	f.layers = f.layers[:0]
	f.learner.reset(0, 1)
	for _, try := range []func() []finding{f.asRemembered, f.asVacuous, f.asParity, f.asCount} {
		if sums := try(); sums != nil {
			return sums
		}
	}
	if !f.findSigns() || f.pairs != pairsForeign && !f.pairsLimit() {
		return nil
	}
	for layers := 0; ; layers++ {
		if sums := f.asCount(); sums != nil {
			return sums
		}
		if layers == 2 || !f.peel() && !f.peel() {
			break
		}
	}
	f.startLearning()
	return nil
}

func (f *fitter) asRemembered() []finding {
	if f.shape == nil || f.shape.weights == nil {
		return nil
	}
	t := f.shape.recall(f.colours, f.in)
	f.charge(8 * len(f.in))
	if len(f.in) <= enumerable || f.agreesNearBoundary(&t) {
		if sums := f.confirm(t); sums != nil {
			return sums
		}
	}
	f.reset(f.circuit, f.pairs)
	return nil
}

// asVacuous recognises a block that allows everything, such as a sum whose condition is fixed.
func (f *fitter) asVacuous() []finding {
	if slices.Contains(f.circuit.heavy, never) {
		return nil
	}
	for i := range f.point {
		f.point[i] = ^uint64(0)
	}
	if f.allows(f.point) == 0 {
		return nil
	}
	return []finding{{Sum: wcnf.Sum{Weight: wcnf.Hard}, proved: true}}
}

func (f *fitter) asParity() []finding {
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
	return []finding{{Sum: sum, proved: small && f.circuit.exact}}
}

// asCount reads the bounds off one chain of ever larger sets, and tests whether they hold for all sets.
func (f *fitter) asCount() []finding {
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

// peel fixes the inputs that alone break the sum, reports whether there were any, and inverts the oracle.
func (f *fitter) peel() bool {
	var fixed, free []wcnf.Lit
	for from := 0; from < len(f.in); from += 64 {
		clear(f.point)
		batch := f.in[from:min(from+64, len(f.in))]
		for lane := range batch {
			f.point[from+lane] = 1 << lane
		}
		allowed := f.allows(f.point)
		for lane, l := range batch {
			if allowed>>lane&1 == 1 {
				free = append(free, l)
			} else {
				fixed = append(fixed, l)
			}
		}
	}
	if len(free) == 0 {
		fixed, free = nil, fixed
	}
	for _, l := range fixed {
		f.words.set(l, 0)
	}
	f.in = free
	f.resize()
	f.invert()
	f.layers = append(f.layers, fixed)
	return len(fixed) > 0
}

func (f *fitter) startLearning() {
	if !f.bisectExtremes() {
		return
	}
	size := 0.5 // of a set on the boundary
	for _, lanes := range f.low {
		size += float64(bits.OnesCount64(lanes)) / 64
	}
	if n := float64(len(f.in)); size > n/2 { // small sets are cheaper to draw, and tell more
		size = max(n-size, 1)
		f.invert()
		f.layers = append(f.layers, nil)
	}
	f.learner.reset(len(f.in), size)
	f.learning = true
}

// learn asks one batch of questions. It ends the learning when the weights are found, or stop improving.
func (f *fitter) learn() []finding {
	l := &f.learner
	if !l.study(&f.oracle, &f.sampler) {
		return nil
	}
	for _, candidate := range []func(*meter) (threshold, bool){l.doubling, l.snap, l.round} {
		if t, ok := candidate(f.meter); ok && f.withstands(&t) {
			if sums := f.confirm(t); sums != nil {
				f.learning = false
				return sums
			}
		}
	}
	// Where the block is no sum, the doubt stays high. Where the weights are large, the sampler limits it.
	if (l.stalls < 2 || l.stalls < 6 && l.doubt*float64(len(f.in)) < 0.6 || l.stalls < 4 && l.doubt < 0.005) && l.doubt > 1e-6 {
		return nil
	}
	f.learning = false
	const scale, tolerable = 1 << 20, 0.001
	t := threshold{weights: make([]int64, len(f.in)), max: int64(scale * (1 - 4*l.doubt)), blur: 1 + int64(scale*8*l.doubt)}
	l.scale(t.weights, scale)
	if l.doubt > tolerable || !f.isSharp(&t) || !f.agreesNearBoundary(&t) {
		return nil
	}
	return f.confirm(t)
}

// confirm puts the fixed inputs back into t, and compares the whole with the whole circuit.
func (f *fitter) confirm(t threshold) []finding {
	whole := f.oracle
	whole.in, whole.dual = slices.Clone(f.in), 0
	if len(f.layers) > 0 {
		whole.words, whole.point = make(words, len(f.words)), make([]uint64, f.circuit.inputs)
	}
	if t.max < 0 || t.min == 0 && t.max >= t.total() {
		clear(t.weights) // the inputs that are left do not matter
		t.max = min(t.max, 0)
	}
	for _, layer := range slices.Backward(f.layers) {
		for i, l := range whole.in {
			whole.in[i] = l.Not()
		}
		t.max = t.total() - (t.max + t.blur) - 1
		for _, l := range layer {
			whole.in, t.weights = append(whole.in, l), append(t.weights, t.max+t.blur+1)
		}
	}
	if t.max < 0 || t.total() > 1<<50 {
		return nil
	}
	proved := f.circuit.exact && t.blur == 0 && f.pairs != pairsUnclear
	n := len(whole.in)
	switch {
	case n <= enumerable:
		if !whole.everyBatch(func() bool { return whole.agreesOnBatch(&t) }) {
			return nil
		}
	case !whole.agreesAtLarge(&t):
		return nil
	case t.max == 1 && slices.Min(t.weights) == 1 && n <= 100:
		if !whole.agreesOnPairs(&t) {
			return nil
		}
		proved = proved && !slices.Contains(f.circuit.heavy, never) // then more true inputs cannot help
	default:
		proved = false
	}
	if f.shape != nil && f.shape.weights == nil && t.blur == 0 {
		f.shape.remember(f.colours, whole.in, &t)
	}
	return []finding{{Sum: whole.sum(&t), proved: proved, rounded: t.blur > 0}}
}

// sum states t over the formula's variables.
func (o *oracle) sum(t *threshold) wcnf.Sum {
	sum := wcnf.Sum{Terms: make([]wcnf.Term, 0, len(o.in)), Min: t.min, Max: t.max, Weight: wcnf.Hard}
	for i, l := range o.in {
		if t.weights[i] > 0 {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: t.weights[i], Lit: o.circuit.vars[l.Var()].Lit(l.IsPos())})
		}
	}
	o.charge(40 + len(o.in))
	return sum
}
