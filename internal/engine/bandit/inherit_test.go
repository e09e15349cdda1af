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
