package main

import (
	"context"
	"runtime"
	"runtime/debug"
	"testing"
	"testing/synctest"
	"time"

	"github.com/slimsat/slimsat/slim"
)

func TestOnlyALongRunAllowsForASearchThatOverruns(t *testing.T) {
	f := endlessInstance(t, 5000).Formula
	within := func(limit time.Duration) time.Duration { return margin(f, &solveFlags{time: timeFlag(limit)}) }
	plain := within(0)
	if got := within(time.Minute); got-baseMargin != 2*(plain-baseMargin) {
		t.Errorf("a minute's run has a margin of %v, against %v for the answer alone", got, plain)
	}
	if got := within(100 * time.Millisecond); got > plain+time.Millisecond {
		t.Errorf("a short run has a margin of %v, against %v for the answer alone", got, plain)
	}
}

func TestTheAnswerNeedNotShareAThreadWithTheSearch(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		tuneForSearch(ctx, newInstance(t, pickOne).Formula, slim.Options{Threads: 1})
		synctest.Wait()
		during := runtime.GOMAXPROCS(0)
		cancel()
		time.Sleep(time.Second) // the goroutine that returns idle memory ends at its next tick
		if after := runtime.GOMAXPROCS(0); during != 1 || after <= 1 {
			t.Errorf("%d threads during the search, and %d after", during, after)
		}
	})
}
