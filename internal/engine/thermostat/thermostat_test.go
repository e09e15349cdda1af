package thermostat

import (
	"math"
	"testing"
)

func TestTheThermostatMeetsItsAcceptance(t *testing.T) {
	for _, scale := range []float64{1, 1e17} {
		for _, want := range []float64{0.15, 0.0015} {
			var th Thermostat
			for rise := range 1000 {
				th.Note(scale*float64(1+rise%10), 1)
			}
			temperature, accepted := th.Temperature(want), 0.0
			for rise := range 10 {
				accepted += math.Exp(-scale*float64(1+rise)/temperature) / 10
			}
			if accepted < want/2 || accepted > 2*want {
				t.Errorf("scale %g: %g accepted, want %g", scale, accepted, want)
			}
		}
	}
}
