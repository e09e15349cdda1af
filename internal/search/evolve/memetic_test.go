package evolve

import (
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestRatesAreMostlyInherited(t *testing.T) {
	s, parent := create[*memetic](t, "memetic", "1 1", "memetic.adaptation=0.2"), rates{2, 2, 2}
	wantShares(t, "F and CR kept", map[[2]bool]float64{{true, true}: 0.64, {true, false}: 0.16, {false, true}: 0.16, {false, false}: 0.04}, func() [2]bool {
		r := s.redraw(parent, s.keys.Memetic.Adaptation)
		return [2]bool{r.f == 2, r.cr == 2}
	})
	for range draws {
		if r := s.redraw(parent, 1); r.f < minF || r.f > 1 || r.cr > 1 || r.heat < minHeat || r.heat > maxHeat {
			t.Fatalf("drew %v", r)
		}
	}
}

func TestRatesSurviveOnlyWithTheirTrial(t *testing.T) {
	for target, replaced := range map[string]bool{"00": true, "11": false} { // every trial ends at 11, the optimum
		s := create[*memetic](t, "memetic", "2 1; 2 2; 1 -1", "memetic.population=4", "memetic.adaptation=1")
		s.populate(&s.members, target, "01", "10", "00")
		s.challenge()
		want(t, "target", digits(s.members[0].genes, 2), "11")
		want(t, "new rates", s.rates[0] != rates{}, replaced)
	}
}

func TestRepairKeepsWhatItCan(t *testing.T) {
	s := create[*memetic](t, "memetic", "h 1; h -1 2; h 3 4 5; 1 -3; 1 4")
	s.at("00101")
	s.repair()
	want(t, "repaired", s.position(), "11101")
}

func TestARecombinedChildBecomesTheTrial(t *testing.T) {
	s := create[*memetic](t, "memetic", "h 1 2; 3 -1; 1 -2")
	s.effort, s.credit = 0, 1 // no local search
	s.recombiner = recombinerFunc(func(mate wcnf.Assignment) {
		want(t, "mate", mate.String(), "11")
		s.judge.Offer(wcnf.Assignment{false, true})
	})
	s.judge.Offer(wcnf.Assignment{true, false})
	s.at("11")
	s.educate()
	want(t, "trial", digits(s.trial.genes, 2), "01")
	want(t, "recombination's share", s.share, 2)
}

func TestStagnationRestartsWithMoreEffort(t *testing.T) {
	s := create[*memetic](t, "memetic", "2 1; 1 -1", "memetic.population=4", "memetic.patience=2")
	effort := s.effort
	for range 4 + 2*4 {
		s.step()
	}
	want(t, "members before", len(s.members), 4)
	s.step()
	want(t, "members and effort after", [2]int64{int64(len(s.members)), s.effort}, [2]int64{0, effortGrowth * effort})
}
