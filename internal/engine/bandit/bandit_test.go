package bandit

import (
	"math"
	"testing"
)

type machine struct{ prior, turn, rate float64 }

// play returns each machine's part of the next so many seconds.
func play(b *Bandit, machines []machine, seconds float64) []float64 {
	for _, m := range machines[len(b.arms):] {
		b.Add(m.prior, m.turn)
	}
	parts := make([]float64, len(machines))
	for now := 0.0; now < seconds; {
		i, _ := b.Pick()
		m := machines[i]
		b.Record(i, m.rate*m.turn, m.turn)
		now, parts[i] = now+m.turn, parts[i]+m.turn/seconds
	}
	return parts
}

func TestTheBestRateWinsWhateverTheLengthOfItsTurns(t *testing.T) {
	for _, turn := range []float64{0.001, 0.01, 0.2} {
		parts := play(&Bandit{MaxExploitation: 8}, []machine{{1, 0.01, 10}, {1, turn, 40}, {1, 0.01, 0}}, 60)
		if parts[1] < 0.7 || parts[2] == 0 {
			t.Errorf("turns of %g s: shares %.2f", turn, parts)
		}
	}
}

func TestPriorsDecideInAStall(t *testing.T) {
	parts := play(&Bandit{MaxExploitation: 8}, []machine{{3, 0.01, 0}, {1, 0.3, 0}}, 60)
	if math.Abs(parts[0]-0.75) > 0.02 {
		t.Errorf("shares %.2f, want 3 to 1", parts)
	}
}

func TestEarlyGiantGainsAreForgotten(t *testing.T) {
	b := Bandit{MaxExploitation: 8}
	play(&b, []machine{{1, 0.01, 1e6}, {1, 0.01, 1}}, 1)
	if parts := play(&b, []machine{{1, 0.01, 0}, {1, 0.01, 1}}, 30); parts[1] < 0.7 {
		t.Errorf("shares %.2f", parts)
	}
}

func TestACostlyArmWaitsForAStall(t *testing.T) {
	b := Bandit{MaxExploitation: 8}
	machines := []machine{{1, 0.01, 0}, {1, 0.01, 5}, {1, 1000, 0}}
	if parts := play(&b, machines, 30); parts[2] > 0 {
		t.Fatalf("it ran while another gained: shares %.2f", parts)
	}
	machines[1].rate = 0
	if parts := play(&b, machines, 60); parts[2] == 0 {
		t.Errorf("it never ran: shares %.2f", parts)
	}
}

func TestAWaitingArmDoesNotLetAnotherStarve(t *testing.T) {
	b := Bandit{MaxExploitation: 3}
	machines := []machine{{1, 0.1, 5}, {1, 0.1, 0}, {8, 1e9, 0}}
	play(&b, machines, 60)
	machines[1].rate = 500
	for range 5 {
		if parts := play(&b, machines, 3); parts[0] == 0 {
			t.Fatalf("the former leader had no turn: shares %.2f", parts)
		}
	}
}

func TestRetiredArmsAreNotPicked(t *testing.T) {
	b := Bandit{MaxExploitation: 8}
	b.Add(9, 0)
	b.Add(1, 5)
	b.Retire(0)
	if i, ok := b.Pick(); i != 1 || !ok {
		t.Errorf("picked %d, %v", i, ok)
	}
	b.Retire(1)
	if _, ok := b.Pick(); ok {
		t.Error("picked a retired arm")
	}
}
