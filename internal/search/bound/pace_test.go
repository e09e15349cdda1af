package bound

import (
	"math"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/bandit"
)

// A fixed prior gets many times as much of a stalled run as of one in which another search keeps gaining.
func TestKeepsItsShareWhetherOrNotOthersGain(t *testing.T) {
	const share, turn, length = 0.1, 0.05, 60.0
	for _, gain := range []float64{0, 1} {
		p, scheduler := newPace(share), bandit.Bandit{MaxExploitation: 3}
		scheduler.Add(0.8, turn)
		scheduler.Add(10, turn)
		for clock := turn; clock < length; clock += turn {
			arm, _ := scheduler.Pick()
			if arm == 0 {
				scheduler.SetPriority(0, p.priority(1000))
				p.Charge(turn, clock)
			}
			scheduler.Record(arm, gain*float64(arm), turn)
		}
		if got := p.spent / length; got < 0.8*share || got > 1.1*share {
			t.Errorf("beside a gain of %g, it had %.3f of the time", gain, got)
		}
	}
}

func TestWaitsWhileTheCostFallsSteeplyAndThenCatchesUp(t *testing.T) {
	const share, turn, steep, length = 0.1, 0.05, 20.0, 60.0
	p, scheduler := newPace(share), bandit.Bandit{MaxExploitation: 3}
	scheduler.Add(0.8, turn)
	scheduler.Add(10, turn)
	early := 0.0
	for clock := turn; clock < length; clock += turn {
		arm, _ := scheduler.Pick()
		if arm == 0 {
			scheduler.SetPriority(0, p.priority(uint64(1e6/math.Pow(min(clock, steep), 0.2))))
			p.Charge(turn, clock)
		}
		if scheduler.Record(arm, float64(arm), turn); clock < steep {
			early = p.spent
		}
	}
	if early > 0.02*steep || p.spent < 0.8*share*length {
		t.Errorf("it had %.2f s of the first %g, and %.2f s of %g", early, steep, p.spent, length)
	}
}
