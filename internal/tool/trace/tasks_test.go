package trace

import (
	"slices"
	"strings"
	"testing"
)

func TestTasksAreJoinedOnTheirSharedClock(t *testing.T) {
	read := func(records string) *Trace {
		got, err := Read(strings.NewReader(`{"format":"slimsat-trace","version":1,"threads":2}`+"\n"+records), "task")
		if err != nil {
			t.Fatal(err)
		}
		return got
	}
	killed := read(`{"type":"task","time":0,"run":"r","task":"a","start":100}
		{"type":"cost","time":1,"cost":90}
		{"type":"bound","time":2,"bound":5}
		{"type":"cost","time":5,"cost":60}
		{"type":"searches","time":5,"searches":[{"name":"slim","seconds":5,"gain":20},{"name":"peers","seconds":1,"gain":10}]}`)
	late := read(`{"type":"task","time":0,"run":"r","task":"b","start":0}
		{"type":"task","time":0,"run":"r","task":"b","start":103}
		{"type":"cost","time":0.5,"cost":90}
		{"type":"cost","time":1,"cost":80}
		{"type":"bound","time":1,"bound":4}
		{"type":"searches","time":6,"searches":[{"name":"slim","seconds":6,"gain":15}]}
		{"type":"end","time":7,"status":"SATISFIABLE","cost":55,"bound":6}`)
	got := Joint([]*Trace{late, killed})
	if !slices.Equal(got.Costs, []Point{{1, 90}, {4, 80}, {5, 60}, {10, 55}}) || !slices.Equal(got.Bounds, []Point{{2, 5}, {10, 6}}) {
		t.Errorf("got costs %v and bounds %v", got.Costs, got.Bounds)
	}
	want := []Search{{Name: "peers", Seconds: 1}, {Name: "slim", Seconds: 11, Gain: 35}}
	if totals := got.Totals[len(got.Totals)-1].Searches; !slices.Equal(totals, want) || got.Duration != 10 || got.Status != "SATISFIABLE" || got.Threads != 4 {
		t.Errorf("got %v in %v s on %d threads, with status %q", totals, got.Duration, got.Threads, got.Status)
	}
}
