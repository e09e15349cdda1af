package recovery

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
)

// learner estimates the weights of a sum whose bound is scaled to 1, from the oracle's answers alone.
// It holds a Gaussian belief about each weight, asks about sets that it believes to lie on the
// boundary, and updates the beliefs of their members by assumed density filtering.
// The error falls geometrically, so a few dozen questions for each input reveal integer weights.
type learner struct {
	mean, variance []float64
	doubt          float64 // the usual standard deviation of a set's weight

	asked    int     // questions in this epoch
	lowest   float64 // the least doubt at the end of an epoch
	stalls   int     // epochs since it last fell
	top      float64 // the heaviest weight at the scale that snap last chose, or 0
	integral bool    // snap has left no doubt that the weights are small integers
	members  []int32 // of the examples
	// examples are the latest answers, the newest last.
	examples []example
}

type example struct {
	from, to int32
	allowed  bool
}

// reset starts from equal weights, of which size fit.
func (l *learner) reset(inputs int, size float64) {
	l.mean, l.variance = flat.Zeroed(l.mean, inputs), flat.Zeroed(l.variance, inputs)
	for i := range l.mean {
		l.mean[i], l.variance[i] = 1/size, 0.5/(size*size)
	}
	l.doubt, l.lowest, l.asked, l.stalls = math.Sqrt(0.5/size), math.Inf(1), 0, 0
	l.top, l.integral = 0, false
	l.members, l.examples = l.members[:0], l.examples[:0]
}

// study asks one batch of questions, and reports whether that ends an epoch.
func (l *learner) study(o *oracle, s *sampler) bool {
	s.setWeights(l.mean)
	first := l.ask(o, func(int) []int32 {
		return s.draw(1+l.doubt*(2.4*o.rng.Float()-1.2), l.doubt*0.7)
	})
	doubt := 0.0
	for _, e := range l.examples[first:] {
		doubt += l.update(l.members[e.from:e.to], e.allowed)
		o.charge(16 + 2*int(e.to-e.from))
	}
	if doubt > 0 {
		l.doubt = doubt / float64(len(l.examples)-first)
	}
	if l.asked += 64; l.asked < 3*len(l.mean) {
		return false
	}
	l.asked = 0
	if l.stalls++; l.doubt < 0.85*l.lowest {
		l.lowest, l.stalls = l.doubt, 0
	}
	l.forget()
	// The filter takes in each answer once, and can drift back across one that comes rarely.
	for range 4 * min(l.stalls, 2) {
		l.widenGap(l.mean, l.doubt/4)
		o.charge(len(l.members)/2 + 2*len(l.examples))
	}
	return true
}

// isHopeful reports whether to go on. Where the block is no sum, the doubt soon stops falling.
// Where the weights are large, it stops far lower, as the sampler can come no nearer to the boundary.
func (l *learner) isHopeful() bool {
	switch {
	case l.doubt < 1e-6:
		return false
	case l.doubt*float64(len(l.mean)) < 0.6:
		return l.stalls < 6
	case l.doubt < 0.005:
		return l.stalls < 4
	}
	return l.stalls < 2
}

// ask puts a set from draw into each lane, appends the answers to the examples, and returns where they start.
func (l *learner) ask(o *oracle, draw func(lane int) []int32) (first int) {
	clear(o.point)
	var ends [65]int32
	ends[0] = int32(len(l.members))
	for lane := range 64 {
		set := draw(lane)
		for _, i := range set {
			o.point[i] |= 1 << lane
		}
		l.members = append(l.members, set...)
		ends[lane+1] = int32(len(l.members))
	}
	first, allowed := len(l.examples), o.allows(o.point)
	for lane := range 64 {
		if o.unsure>>lane&1 == 0 {
			l.examples = append(l.examples, example{ends[lane], ends[lane+1], allowed>>lane&1 == 1})
		}
	}
	o.charge(128 + int(ends[64]-ends[0]))
	return first
}

// add takes in the answer for one lane of a batch.
func (l *learner) add(batch []uint64, lane int, allowed bool) {
	from := int32(len(l.members))
	for i, lanes := range batch {
		if lanes>>lane&1 == 1 {
			l.members = append(l.members, int32(i))
		}
	}
	l.examples = append(l.examples, example{from, int32(len(l.members)), allowed})
	l.update(l.members[from:], allowed)
}

// update takes in one answer, and returns the standard deviation of the set's weight before it.
func (l *learner) update(set []int32, allowed bool) float64 {
	margin, variance, sign := -1.0, 1e-24, 1.0
	for _, i := range set {
		margin, variance = margin+l.mean[i], variance+l.variance[i]
	}
	if allowed {
		sign = -1
	}
	deviation := math.Sqrt(variance)
	z := sign * margin / deviation // negative if the answer is a surprise
	if z > 3.5 {
		return deviation
	}
	pull := 0.2 - z
	if z > -5 {
		pull = math.Sqrt(2/math.Pi) * math.Exp(-z*z/2) / math.Erfc(-z/math.Sqrt2)
	}
	// The first term is the filter's. The second is zero on average if the variances are right,
	// and widens them if they are too narrow, as for a weight far from its first guess.
	change := (-min(pull*(pull+z), 1) - max(2*z*pull, -8)) / variance
	shift := sign * pull / deviation
	for _, i := range set {
		l.mean[i] = min(max(l.mean[i]+shift*l.variance[i], 0), 1)
		l.variance[i] = min(l.variance[i]*max(1+change*l.variance[i], 0.3), 0.25)
	}
	return deviation
}

// forget drops all but the latest examples.
func (l *learner) forget() {
	old := len(l.examples) - 1024 - 6*len(l.mean)
	if old <= 0 {
		return
	}
	l.examples = slices.Delete(l.examples, 0, old)
	offset := l.examples[0].from
	l.members = slices.Delete(l.members, 0, int(offset))
	for i := range l.examples {
		l.examples[i].from -= offset
		l.examples[i].to -= offset
	}
}
