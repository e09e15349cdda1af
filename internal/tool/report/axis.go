package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/slimsat/slimsat/wcnf"
)

// maxTicks is about how many labels fit along an axis.
const maxTicks = 7

// axis maps values to positions, and chooses the values to label.
type axis struct {
	low, high float64
	warp      func(float64) float64
	ticks     []float64
	label     func(float64) string
}

// at returns where a value lies, from 0 to 1. One beyond an end lies at that end.
func (a axis) at(value float64) float64 {
	value = min(max(value, a.low), a.high)
	return (a.warp(value) - a.warp(a.low)) / (a.warp(a.high) - a.warp(a.low))
}

// linearAxis covers low to high with round ticks at least minStep apart.
func linearAxis(low, high, minStep float64, label func(float64) string) axis {
	const significant = 1e-9 // labels could not tell closer ticks apart
	step := roundUp(max((high-low)/(maxTicks-1), minStep, max(high, -low)*significant))
	first := math.Floor(low / step)
	steps := max(math.Ceil(high/step)-first, 1)
	a := axis{low: first * step, high: (first + steps) * step, warp: func(v float64) float64 { return v }, label: label}
	for i := range int(steps) + 1 {
		a.ticks = append(a.ticks, (first+float64(i))*step)
	}
	return a
}

// logAxis covers low to high, which must be positive.
func logAxis(low, high float64, label func(float64) string) axis {
	low = roundDown(low)
	high = max(high, 2*low)
	return axis{low: low, high: high, warp: math.Log, ticks: logTicks(low, high), label: label}
}

// countAxis is logarithmic, yet starts at zero.
func countAxis(high float64) axis {
	high = roundUp(max(high, 1))
	ticks := logTicks(1, high)
	if len(ticks) > 1 && ticks[1] > 10 { // 1 would crowd 0
		ticks = ticks[1:]
	}
	return axis{high: high, warp: math.Log1p, ticks: append([]float64{0}, ticks...), label: compact}
}

// logTicks returns powers of ten, and over a short range also their doubles and halves.
func logTicks(low, high float64) (ticks []float64) {
	const slack = 1 + 1e-9
	decades := math.Log10(high / low)
	multiples := []float64{1}
	if 3*decades <= maxTicks {
		multiples = []float64{1, 2, 5}
	}
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high*slack); power += max(math.Ceil(decades/maxTicks), 1) {
		for _, multiple := range multiples {
			if tick := multiple * math.Pow(10, power); low <= tick*slack && tick <= high*slack {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// roundUp returns the least number of the form 1, 2 or 5 times a power of ten that is at least v.
func roundUp(v float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(v)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*unit >= v {
			return multiple * unit
		}
	}
	return 10 * unit
}

// roundDown returns the greatest such number that is at most v.
func roundDown(v float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(v)))
	for _, multiple := range []float64{5, 2} {
		if multiple*unit <= v {
			return multiple * unit
		}
	}
	return unit
}

// compact writes 2500000 as 2.5M.
func compact(v float64) string {
	suffixes := []string{"", "k", "M", "G", "T", "P", "E"}
	for math.Abs(v) >= 1000 && len(suffixes) > 1 {
		v, suffixes = v/1000, suffixes[1:]
	}
	return decimal(v) + suffixes[0]
}

func timeLabel(seconds float64) string {
	if 0 < seconds && seconds < 0.1 {
		return decimal(seconds*1000) + " ms"
	}
	return decimal(seconds) + " s"
}

// decimal drops the noise of floating-point arithmetic.
func decimal(v float64) string { return strconv.FormatFloat(v, 'g', 11, 64) }

// Count writes 1234567 as 1,234,567.
func Count(n uint64) string { return Value(wcnf.Units{}, n) }

// Value is Count for what a cost stands for.
func Value(u wcnf.Units, cost uint64) string {
	text := u.Format(cost)
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > strings.Count(whole, "-"); i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// approximate returns what a cost stands for, for drawing.
func approximate(u wcnf.Units, cost uint64) float64 {
	if u.IsZero() {
		return float64(cost)
	}
	value, _ := strconv.ParseFloat(u.Format(cost), 64)
	return min(max(value, -1e300), 1e300)
}
