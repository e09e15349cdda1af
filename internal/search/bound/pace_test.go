package bound

import (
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
				scheduler.SetPriority(0, p.priority())
				p.Charge(turn, clock)
			}
			scheduler.Record(arm, gain*float64(arm), turn)
		}
		if got := p.spent / length; got < 0.8*share || got > 1.1*share {
			t.Errorf("beside a gain of %g, it had %.3f of the time", gain, got)
		}
	}
}
