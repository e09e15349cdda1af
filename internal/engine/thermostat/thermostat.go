// Package thermostat sets the temperature of an annealer by the moves that it sees.
package thermostat

import "math"

// A bin of rises spans a quarter of an octave. It is the top bits of a float32.
const binShift = 21

// Thermostat is a histogram of how much recent moves would have raised the cost.
// Setting the temperature by them makes the schedule independent of the weights.
type Thermostat struct {
	bins [1 << (31 - binShift)]float64
}

// Note records so many moves of that rise.
func (t *Thermostat) Note(rise, count float64) {
	t.bins[math.Float32bits(float32(rise))>>binShift] += count
}

// Temperature returns the one at which this part of the rises would be accepted,
// or 0 if there were none. It then lets them fade.
func (t *Thermostat) Temperature(acceptance float64) float64 {
	var rises, counts []float64
	var total float64
	for i, count := range t.bins {
		if count > 0.01 {
			rises, counts = append(rises, float64(math.Float32frombits(uint32(i)<<binShift))), append(counts, count)
			total += count
		}
		t.bins[i] /= 2
	}
	if total == 0 {
		return 0
	}
	low, high := rises[0]/100, rises[len(rises)-1]*100
	for high > 1.01*low {
		middle, accepted := math.Sqrt(low*high), 0.0
		for i, rise := range rises {
			accepted += counts[i] * math.Exp(-rise/middle)
		}
		if accepted < acceptance*total {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
