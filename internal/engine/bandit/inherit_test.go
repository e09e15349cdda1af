package bandit

import "testing"

func TestAnHeirFavoursWhatPaidAndRevivesTheRest(t *testing.T) {
	var old, heir Bandit
	for _, b := range []*Bandit{&old, &heir} {
		b.MaxExploitation = 3
		for range 3 {
			b.Add(1, 0.01)
		}
	}
	for range 100 {
		old.Record(0, 1, 0.01)
		old.Record(1, 0, 0.01)
	}
	old.Retire(2)
	heir.Inherit(&old, func(arm int) int { return 2 - arm })
	if first, _ := heir.Pick(); first != 2 || heir.arms[2].share < 3*heir.arms[1].share || heir.arms[0].share == 0 {
		t.Errorf("it begins with arm %d of %+v", first, heir.arms)
	}
}

func TestAnHeirIsSlowToSetUpWhatLagged(t *testing.T) {
	var old, heir Bandit
	for range 2 {
		old.Add(1, 0.01)
		heir.Add(1, 0.01)
	}
	for range 100 {
		old.Record(0, 0.01, 0.01)
		old.Record(1, 1, 0.01)
	}
	heir.Inherit(&old, func(arm int) int { return arm })
	for turn := range 5 {
		if arm, _ := heir.Pick(); arm != 1 {
			t.Fatalf("turn %d went to the arm that lagged", turn)
		}
		heir.Record(1, 1, 0.01)
	}
}
