//go:build unix

package backends_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/wcnf"
)

// useStandIns puts the scripts in testdata in the place of the solvers that CI does not install.
func useStandIns(t *testing.T) {
	standIns, _ := filepath.Abs("testdata")
	t.Setenv("PATH", standIns+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestMaxSATDescriptionsFitTheirStandIns(t *testing.T) {
	useStandIns(t)
	for _, name := range []string{"evalmaxsat", "loandra", "maxhs", "open-wbo", "uwrmaxsat"} {
		for behaviour, want := range map[string]backends.Answer{
			"solve":   {Status: wcnf.Optimal, Model: wcnf.Assignment{true, false}},
			"refute":  {Status: wcnf.Unsatisfiable},
			"improve": {Status: wcnf.Satisfiable, Model: wcnf.Assignment{false, true}},
			"search":  {Status: wcnf.Unknown}, // some print a cost although they have no model
		} {
			t.Run(name+"/"+behaviour, func(t *testing.T) {
				t.Setenv("STANDIN_DOES", behaviour)
				answer, warnings := outOfTime(t, shipped()[name])
				if answer.Status != want.Status || answer.Model.String() != want.Model.String() || len(*warnings) > 0 {
					t.Errorf("got %v %q with warnings %q", answer.Status, answer.Model, *warnings)
				}
			})
		}
	}
}

func TestKissatDescriptionFitsItsStandIn(t *testing.T) {
	useStandIns(t)
	var b wcnf.Builder
	b.Hard(1, 2)
	f, _ := b.Build()
	for behaviour, want := range map[string]wcnf.Status{"solve": wcnf.Optimal, "refute": wcnf.Unsatisfiable} {
		t.Setenv("STANDIN_DOES", behaviour)
		backend, warnings := open(t, shipped()["kissat"])
		if answer := solve(t, backend, backends.Problem{Formula: f, Time: ampleTime}); answer.Status != want || len(*warnings) > 0 {
			t.Errorf("%s: got %v with warnings %q", behaviour, answer.Status, *warnings)
		}
	}
	t.Setenv("STANDIN_DOES", "search")
	if answer, warnings := outOfTime(t, shipped()["kissat"]); answer.Status != wcnf.Unknown || len(*warnings) > 0 {
		t.Errorf("search: got %v with warnings %q", answer.Status, *warnings)
	}
}
