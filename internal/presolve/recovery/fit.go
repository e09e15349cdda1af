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
	retried  bool
	// layers are the sets of inputs that were fixed because any one of them alone breaks the sum.
	// The oracle was inverted after each, so every second holds conditions: inputs that switch the sum off.
	layers  [][]wcnf.Lit
	shape   *shape // may be nil
	colours []uint64
	reals   []float64
	// wholeWords are for simulating the circuit with no input fixed.
	wholeWords words
}

func (f *fitter) begin(c *circuit, shape *shape, colours []uint64) {
	f.shape, f.colours = shape, colours
	f.sampler.meter, f.learning, f.retried = f.meter, false, false
	f.circuit, f.pairs = c, pairsBelong
}

// step does a bounded piece of work. When done, it returns nil if the circuit computes none.
func (f *fitter) step() (sum *finding, done bool) {
	if f.learning {
		// One wrong sign dooms the learner, and signs are found by chance.
		if sum = f.learn(); sum == nil && !f.learning && !f.retried && slices.Contains(f.circuit.heavy, never) {
			f.retried = true
			return nil, false
		}
	} else {
		sum = f.recognise()
	}
	if sum != nil && f.shape != nil {
		f.shape.failures = 0
	}
	if sum != nil || f.learning {
		return sum, sum != nil
	}
	f.pairs++
	pairs := len(f.circuit.pairs)
	return nil, pairs == 0 || f.pairs > pairsUnclear || f.pairs == pairsUnclear && (pairs == 1 || pairs > f.circuit.inputs/2)
}

// recognise returns a sum that needs no learning, or starts the learner, or gives up.
func (f *fitter) recognise() *finding {
	f.reset(f.circuit, f.pairs)
	f.layers = f.layers[:0]
	f.learner.reset(0, 1)
	for _, try := range []func() *finding{f.asRemembered, f.asVacuous, f.asParity, f.asCount, f.asSignedCount} {
		if sum := try(); sum != nil {
			return sum
		}
	}
	if !f.findSigns() || f.pairs != pairsForeign && !f.pairsLimit() {
		return nil
	}
	for layers := 0; ; layers++ {
		if sum := f.asCount(); sum != nil {
			return sum
		}
		if layers == 2 || !f.peelEitherSide() {
			break
		}
	}
	f.startLearning()
	return nil
}

// peelEitherSide fixes the inputs that alone break the sum or, failing those, its conditions.
func (f *fitter) peelEitherSide() bool {
	if f.peel() {
		return true
	}
	return f.peel()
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
	// Learning takes long to fail, so where simulation is cheap by comparison, try harder to refute.
	turns := min(500*len(f.in)/(len(f.circuit.steps)+8*len(f.in)), 31)
	if !f.survivesExchange(f.low, turns) || !f.survivesExchange(f.high, turns) {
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
func (f *fitter) learn() *finding {
	l := &f.learner
	if !l.study(&f.oracle, &f.sampler) {
		return nil
	}
	for _, candidate := range []func(*meter) (threshold, bool){l.doubling, l.snap, l.round} {
		if t, ok := candidate(f.meter); ok && f.withstands(&t) {
			if sum := f.confirm(t); sum != nil {
				f.learning = false
				return sum
			}
		}
	}
	if l.isHopeful() {
		return nil
	}
	f.learning = false
	const scale, tolerable = 1 << 20, 0.001
	t := threshold{weights: make([]int64, len(f.in)), max: int64(scale * (1 - 4*l.doubt)), blur: 1 + int64(scale*8*l.doubt)}
	l.scale(t.weights, scale)
	if l.doubt > tolerable || l.integral || !f.isSharp(&t) || !f.agreesNearBoundary(&t) {
		return nil
	}
	return f.confirm(t)
}
