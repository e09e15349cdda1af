package recovery

import (
	"cmp"
	"math"
	"slices"
)

// finest returns the heaviest weight, and the largest integer that it could be rounded to:
// at any finer scale the errors exceed what rounding mends.
func (l *learner) finest() (heaviest, limit float64) {
	heaviest, deviations := slices.Max(l.mean), 0.0
	for _, v := range l.variance {
		deviations += math.Sqrt(v)
	}
	return heaviest, min(0.6*heaviest*float64(len(l.mean))/deviations, 1<<12)
}

// snap looks for a scale at which the learner's weights lie nearer to integers than chance explains.
// There an allowed and a refused set differ by at least 1, and demanding that gap of every example
// draws the doubtful weights to the right side.
func (l *learner) snap(meter *meter) (t threshold, ok bool) {
	n := float64(len(l.mean))
	heaviest, limit := l.finest()
	chance := 0.144 / math.Sqrt(n) // the deviation of the mean distance to an integer, which is 0.25 by chance
	best, least, from := 0.0, 0.25-3.5*chance, 3.0
	if l.stalls > 0 { // no finer scale has come into view
		from, limit = max(l.top-1, from), l.top+1
	}
	for top := from; top <= limit && least > 0; top += 0.125 {
		distance := 0.0
		for i, mean := range l.mean {
			scaled := mean * top / heaviest
			if distance += math.Abs(scaled - float64(int64(scaled+0.5))); i&15 == 15 && distance > 0.26*float64(i) {
				distance = n
				break
			}
		}
		if meter.charge(12); distance/n < least {
			best, least = top/heaviest, distance/n
		}
	}
	if best == 0 {
		return t, false
	}
	l.top, l.integral = best*heaviest, l.integral || least < 0.25-5.5*chance
	var product, square float64 // least squares, between the steps of the search
	for _, mean := range l.mean {
		product, square = product+mean*math.Round(mean*best), square+mean*mean
	}
	scale := math.Floor(product/square) + 0.5
	weights := slices.Clone(l.mean)
	for range 3 {
		l.widenGap(weights, 0.45/scale)
		meter.charge(len(l.members)/2 + 2*len(l.examples))
	}
	t.weights = make([]int64, len(weights))
	for i, w := range weights {
		t.weights[i] = max(int64(w*scale+0.5), 0)
	}
	return t, l.separate(&t, meter)
}

// widenGap moves the weights so that each example in turn is at least margin from the bound.
func (l *learner) widenGap(weights []float64, margin float64) {
	for _, e := range l.examples {
		set, excess := l.members[e.from:e.to], -1.0
		for _, i := range set {
			excess += weights[i]
		}
		if e.allowed {
			excess = max(excess+margin, 0)
		} else {
			excess = min(excess-margin, 0)
		}
		for i := 0; excess != 0 && i < len(set); i++ {
			weights[set[i]] = max(weights[set[i]]-excess/float64(len(set)), 0)
		}
	}
}

// round looks for the smallest scale at which the learner's weights, rounded, agree with every example.
func (l *learner) round(meter *meter) (t threshold, ok bool) {
	heaviest, limit := l.finest()
	t.weights = make([]int64, len(l.mean))
	end := meter.ticks + 50_000 + 10*int64(len(l.members))
	for top := 1.0; top <= limit && meter.ticks < end; top += max(0.25, top/256) {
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
