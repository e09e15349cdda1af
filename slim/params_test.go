package slim_test

import (
	"fmt"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/internal/testkit/example"
	"github.com/slimsat/slimsat/slim"
)

func TestASettingChangesItsSearch(t *testing.T) {
	run := func(search string, settings ...string) string {
		f := example.Exams(60, 1)
		if search == "descend" { // it would spend all its work on a timetable's Kempe chains
			f = example.Cut(200, 1)
		}
		p, err := configs.Load("default", append(settings, `stages=[{searches=["`+search+`"]}]`)...)
		if err != nil {
			t.Fatal(err)
		}
		result := solve(t, f, slim.Options{Pipeline: p, MaxWork: 12_000_000})
		return fmt.Sprint(result.Work, result.Model)
	}
	for search, setting := range map[string]string{
		"slim": "slim.budget=5000", "spb": "spb.round_per_var=1", "eject": "eject.hot=0.9", "polosat": "polosat.conflicts=1",
		"descend": "descend.patience=5000", "core": "scheduler.min_turn=0.001", "linear": "preprocess.budget=1",
	} {
		if run(search) == run(search, "params."+setting) {
			t.Errorf("%s changed nothing", setting)
		}
	}
}

// A value that is accepted must not make a search panic or hang.
func TestEveryParameterWorksAtItsLimits(t *testing.T) {
	for entry := range new(params.All).Entries() {
		for _, limit := range []string{entry.Get("min"), entry.Get("max")} {
			var number float64
			if _, err := fmt.Sscan(limit, &number); err != nil {
				continue
			}
			p, err := configs.Load("default", fmt.Sprintf("params.%s=%.0f", entry.Key, number))
			if err != nil {
				t.Fatal(err)
			}
			checkAgainstBruteForce(t, 3, slim.Options{Pipeline: p, MaxWork: 1_000_000}, false)
		}
	}
}
