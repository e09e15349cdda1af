package evolve

import (
	"slices"
	"testing"
)

func TestDeMaxSATSettingsBySizeAndTime(t *testing.T) {
	for _, c := range []struct {
		difficulty  float64
		short, long tuning
	}{
		{2e5 - 1, tuning{30, 0.05, "all"}, tuning{30, 0.1, "all"}},
		{2e5, tuning{5, 0.025, "all"}, tuning{10, 0.1, "better_than_mean"}},
		{1e7, tuning{5, 0.025, "better_than_mean"}, tuning{5, 0.075, "better_than_mean"}},
	} {
		want(t, "at 60 s", paperTuning(c.difficulty, 60), c.short)
		want(t, "at 300 s", paperTuning(c.difficulty, 300), c.long)
	}
	want(t, "with a key", create[*deMaxSAT](t, "demaxsat", "1 1", "demaxsat.np=7").tuning, tuning{7, 0.05, "all"})
	want(t, "steps at LSS 0.1", [3]int{partOf(0.1, 100), partOf(0.1, 30), partOf(0.1, 31)}, [3]int{10, 3, 4})
}

func TestDeMaxSATLocalSearch(t *testing.T) {
	step := func(clauses, prw string) func() string {
		s := create[*deMaxSAT](t, "demaxsat", clauses, "demaxsat.prw="+prw)
		return func() string {
			s.populate(&s.members, "000")
			s.stepsLeft = 1
			s.refine(&s.members[0])
			return digits(s.members[0].genes, 3)
		}
	}
	const gains = "5 1 2; 2 -1; 1 -2; 9 -3" // from 000, flips gain 3, 4 and -9
	wantShares(t, "GSAT", map[string]float64{"010": 1}, step(gains, "0"))
	wantShares(t, "random walk", map[string]float64{"100": 0.5, "010": 0.5}, step(gains, "1"))
	wantShares(t, "both", map[string]float64{"100": 0.25, "010": 0.75}, step(gains, "0.5"))
	const losses = "1 1; 5 -1; 2 -2; 2 -3" // they gain -4, -2 and -2
	wantShares(t, "GSAT at an optimum", map[string]float64{"010": 0.5, "001": 0.5}, step(losses, "0"))
}

func TestDeMaxSATScopes(t *testing.T) {
	for scope, wanted := range map[string][4]bool{"all": {true, true, true, true}, "better_than_mean": {true, true, false, false}, "none": {}} {
		s := create[*deMaxSAT](t, "demaxsat", "1 -1; 2 -2", "demaxsat.scope="+scope)
		s.populate(&s.members, "00", "10", "01", "11") // costs 0 to 3
		for i := range s.members {
			want(t, scope, s.inScope(&s.members[i]), wanted[i])
		}
	}
}

func TestDeMaxSATKeepsATrialThatIsNoWorse(t *testing.T) {
	s := create[*deMaxSAT](t, "demaxsat", "1 -1; 1 -2; 1 -3", "demaxsat.np=4", "demaxsat.cr=1")
	for others, survivor := range map[string]string{"000": "000", "010": "010", "011": "100"} {
		s.populate(&s.members, "100", others, others, others) // so the trial is a copy of the others
		s.challenge(&s.members[0])
		want(t, "survivor", digits(s.members[0].genes, 3), survivor)
	}
	for range 100 {
		drawn := s.threeOthers(4, 2)
		slices.Sort(drawn[:])
		want(t, "the other three", drawn, [3]int{0, 1, 3})
	}
}
