package session

import (
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/example"
)

func TestSATSearchWaitsLongerWhereManyClausesAreFalsified(t *testing.T) {
	large, small := example.Cut(80_000, 1), example.Cut(20_000, 1)
	core, spb := Entry{Setup: 12, Whole: true}, Entry{Setup: 5}
	if few, many := core.firstTurn(large, 1000), core.firstTurn(large, large.SoftWeight()/5); many < 10*few {
		t.Errorf("it waits %g s with many falsified, and %g s with few", many, few)
	}
	if core.firstTurn(small, 1000) != core.firstTurn(small, small.SoftWeight()/5) {
		t.Error("the cost matters on a small formula")
	}
	if spb.firstTurn(large, 1000) != spb.firstTurn(large, large.SoftWeight()/5) {
		t.Error("the cost matters to local search")
	}
}
