package recovery

import "math/bits"

// threshold is a sum over an oracle's inputs. It holds from min to max.
type threshold struct {
	weights  []int64
	min, max int64
	// blur is how far above max the true bound may be, if the weights are only near the true ones.
	blur int64
}

func (t *threshold) total() (total int64) {
	for _, w := range t.weights {
		total += w
	}
	return total
}

func (t *threshold) contradicts(value int64, allowed bool) bool {
	return allowed != (t.min <= value && value <= t.max) && (value <= t.max || value > t.max+t.blur)
}

// enumerable is the most inputs at which every point is tried.
const enumerable = 12

// agreesNearBoundary compares t with the oracle on random points just inside and outside its bounds.
// The learner keeps them as examples.
func (f *fitter) agreesNearBoundary(t *threshold) bool {
	f.reals = f.reals[:0]
	for _, w := range t.weights {
		f.reals = append(f.reals, float64(w))
	}
	f.sampler.setWeights(f.reals)
	targets := []int64{t.max, t.max + t.blur + 1}
	if t.min > 0 {
		targets = append(targets, t.min, t.min-1)
	}
	l := &f.learner
	draw := func(lane int) []int32 {
		return f.sampler.draw(float64(targets[lane%len(targets)]), 0.5+float64(t.blur/4))
	}
	// Each input should be in a few dozen of the points.
	least := 2
	if f.learning {
		least = 10
	}
	for batch, seen := 0, 0; batch < least || seen < 32*len(t.weights) && batch < min(len(t.weights), 256); batch++ {
		first, agrees := l.ask(&f.oracle, draw), true
		for _, e := range l.examples[first:] {
			var value int64
			for _, i := range l.members[e.from:e.to] {
				value += t.weights[i]
			}
			if seen += int(e.to - e.from); t.contradicts(value, e.allowed) {
				if agrees = false; f.learning {
					l.update(l.members[e.from:e.to], e.allowed)
				}
			}
		}
		if !agrees {
			return false
		}
	}
	return true
}

// withstands tests a learnt candidate. The learner learns from where it fails.
func (f *fitter) withstands(t *threshold) bool {
	if len(f.in) > enumerable+3 { // it is done once for each shape, and can afford more
		return f.agreesNearBoundary(t)
	}
	misses := 0
	f.everyBatch(func() bool {
		wrong, allowed := f.compare(t)
		if lane := bits.TrailingZeros64(wrong); wrong != 0 {
			f.learner.add(f.point, lane, allowed>>lane&1 == 1)
			misses++
		}
		return misses < 8
	})
	return misses == 0
}

// isSharp reports whether inexact weights leave few random points next to the boundary in doubt.
// Otherwise the blur may hide that the block is no sum.
func (o *oracle) isSharp(t *threshold) bool {
	o.bisectExtremes()
	doubtful := 0
	for _, batch := range [2][]uint64{o.low, o.high} {
		for _, value := range o.values(t, batch) {
			if t.max < value && value <= t.max+t.blur {
				doubtful++
			}
		}
	}
	return doubtful < 16
}

func (o *oracle) values(t *threshold, batch []uint64) (values [64]int64) {
	for i, lanes := range batch {
		o.charge(1 + bits.OnesCount64(lanes)/3)
		for ; lanes != 0; lanes &= lanes - 1 {
			values[bits.TrailingZeros64(lanes)] += t.weights[i]
		}
	}
	return values
}

// agreesAtLarge compares t with the oracle on points of every density.
func (o *oracle) agreesAtLarge(t *threshold) bool {
	for range 2 {
		for i := range o.point {
			o.point[i] = o.gradient()
		}
		if !o.agreesOnBatch(t) {
			return false
		}
	}
	return true
}

func (o *oracle) agreesOnBatch(t *threshold) bool {
	wrong, _ := o.compare(t)
	return wrong == 0
}

// compare returns the lanes of o.point in which t contradicts the oracle, and the oracle's answers.
func (o *oracle) compare(t *threshold) (wrong, allowed uint64) {
	allowed = o.allows(o.point)
	for lane, value := range o.values(t, o.point) {
		wrong |= lanesIf(t.contradicts(value, allowed>>lane&1 == 1)) & (1 << lane)
	}
	o.charge(32)
	return wrong &^ o.unsure, allowed
}

// everyBatch puts every point in turn into o.point, while agrees returns true.
func (o *oracle) everyBatch(agrees func() bool) bool {
	first := copy(o.point, columns[:])
	for rest := range 1 << (len(o.point) - first) {
		for i := first; i < len(o.point); i++ {
			o.point[i] = lanesIf(rest>>(i-first)&1 == 1)
		}
		if !agrees() {
			return false
		}
	}
	return true
}

// agreesOnPairs compares t with the oracle on every point with at most two inputs true.
func (o *oracle) agreesOnPairs(t *threshold) bool {
	clear(o.point)
	lane := 1 // the first point is empty
	for i := range o.point {
		for j := range i + 1 {
			o.point[i] |= 1 << lane
			o.point[j] |= 1 << lane
			if lane = (lane + 1) % 64; lane == 0 {
				if !o.agreesOnBatch(t) {
					return false
				}
				clear(o.point)
			}
		}
	}
	return o.agreesOnBatch(t)
}
