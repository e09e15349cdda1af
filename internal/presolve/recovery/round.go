package recovery

import (
	"cmp"
	"math"
	"slices"
)

// round looks for the smallest scale at which the learner's weights, rounded, agree with every example.
func (l *learner) round(meter *meter) (t threshold, ok bool) {
	heaviest, deviations := slices.Max(l.mean), 0.0
	for _, v := range l.variance {
		deviations += math.Sqrt(v)
	}
	// Beyond this the errors exceed what rounding mends.
	limit := min(0.6*heaviest*float64(len(l.mean))/deviations, 1<<12)
	t.weights = make([]int64, len(l.mean))
	for top := 1.0; top <= limit; top += 0.25 {
		l.scale(t.weights, top/heaviest)
		if l.separate(&t, meter) {
			return t, true
		}
	}
	return t, false
}

func (l *learner) scale(weights []int64, factor float64) {
	for i, mean := range l.mean {
		weights[i] = int64(mean*factor + 0.5)
	}
}

// doubling tries the powers of two in the order of the learner's weights. Any weights that grow
// fast enough compare two binary numbers, so the answers alone do not lead to the natural ones.
func (l *learner) doubling(meter *meter) (t threshold, ok bool) {
	order := make([]int, len(l.mean))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(l.mean[a], l.mean[b]) })
	meter.charge(10 * len(order))
	t.weights = make([]int64, len(order))
	for rank, i := range order {
		t.weights[i] = 1 << min(rank/2, 40)
	}
	return t, l.separate(&t, meter)
}

// separate gives t a bound between the allowed and the refused examples, if there is one.
func (l *learner) separate(t *threshold, meter *meter) bool {
	allowed, refused := int64(0), int64(math.MaxInt64)
	meter.charge(len(t.weights) / 4)
	for _, e := range slices.Backward(l.examples) {
		var value int64
		for _, i := range l.members[e.from:e.to] {
			value += t.weights[i]
		}
		meter.charge(2 + int(e.to-e.from)/4)
		if e.allowed {
			allowed = max(allowed, value)
		} else {
			refused = min(refused, value)
		}
		if allowed >= refused {
			return false
		}
	}
	t.max = allowed
	return true
}
