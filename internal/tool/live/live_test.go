package live

import (
	"fmt"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/slimsat/slimsat/internal/testkit/terminal"
	"github.com/slimsat/slimsat/wcnf"
)

func TestLineStaysBelowOtherOutput(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var output strings.Builder
		line := &Line{terminal: &output, width: func() int { return 12 }}
		expect := func(want string) {
			t.Helper()
			synctest.Wait()
			if got := terminal.Screen(output.String()); got != want {
				t.Errorf("the screen shows %q, want %q", got, want)
			}
		}
		var text atomic.Value
		text.Store("cost 1000 and more")
		stop := line.Start(func() string { return text.Load().(string) })
		expect("cost 1000 a")
		fmt.Fprintln(line.Above(&output), "o 9")
		expect("o 9\ncost 1000 a")
		text.Store("cost 9")
		time.Sleep(refreshInterval)
		expect("o 9\ncost 9")
		stop()
		fmt.Fprintln(line.Above(&output), "s")
		time.Sleep(refreshInterval)
		expect("o 9\ns\n")
	})
}

func TestNoLineWithoutATerminal(t *testing.T) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer null.Close()
	if On(null) != nil || On(new(strings.Builder)) != nil {
		t.Error("got a line")
	}
}

func TestState(t *testing.T) {
	var maximized wcnf.Units
	if err := maximized.UnmarshalJSON([]byte(`{"offset":8,"step":-1}`)); err != nil {
		t.Fatal(err)
	}
	for want, state := range map[string]State{
		"no solution yet | bound 0 | 2s elapsed":                   {Cost: math.MaxUint64, Elapsed: 2500 * time.Millisecond},
		"cost 200 | bound 150 | gap 25.0% | 1m30s left | by slim":  {Cost: 200, Bound: 150, Search: "slim", Elapsed: 30 * time.Second, Limit: 2 * time.Minute},
		"cost 100000 | bound 99999 | gap <0.1% | 0s left | by spb": {Cost: 100000, Bound: 99999, Search: "spb", Elapsed: time.Minute, Limit: time.Second},
		"cost 6 | bound 7 | gap 50.0% | 0s elapsed | by slim":      {Cost: 2, Bound: 1, Search: "slim", Units: maximized},
		"cost 0 | bound 0 | gap 0% | 0s elapsed | by cdcl":         {Search: "cdcl"},
	} {
		if got := state.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
