package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// confirm puts the fixed inputs back into t, and compares the whole with the whole circuit.
func (f *fitter) confirm(t threshold) *finding {
	whole := f.oracle
	whole.in, whole.dual = slices.Clone(f.in), 0
	if len(f.layers) > 0 {
		f.wholeWords = flat.Zeroed(f.wholeWords, len(f.words))
		whole.words, whole.point = f.wholeWords, make([]uint64, f.circuit.inputs)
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
	sum := whole.sum(&t)
	// Sampling cannot tell a circuit that allows next to nothing from one whose solutions are scattered.
	if n > enumerable && slices.Contains(f.circuit.heavy, never) && (isTrivial(&sum) || sum.Min == sum.Total()) {
		return nil
	}
	if f.shape != nil && f.shape.weights == nil && t.blur == 0 {
		f.shape.remember(f.colours, whole.in, &t)
	}
	return &finding{Sum: sum, proved: proved, rounded: t.blur > 0}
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
