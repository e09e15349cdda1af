//go:build unix

package bench

import (
	"strings"
	"testing"
	"time"
)

func TestNeitherACrashNorAMissingModelIsMisjudged(t *testing.T) {
	inFolder(t, map[string]string{"in/pick.wcnf": pick})
	terse := script("terse", `printf 'New solution: 3 (x)\nOptimum: 3 in\n'`)
	terse.backend.Output = "toulbar2"
	b := newBench(t, terse, script("crasher", `echo s UNKNOWN; kill -KILL $$`), script("late", `echo v 01; exit 139`))
	runs := mustRun(t, b).rows[0].runs
	for i, want := range []string{"none: claimed a solution but printed no model", "failed: crashed (signal: killed)", "solution, cost 5"} {
		if got := runs[i].result.String(); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", b.Solvers[i].Name, got, want)
		}
	}
}

func TestSolverGetsItsOwnSignal(t *testing.T) {
	inFolder(t, map[string]string{"in/pick.wcnf": pick})
	solver := script("picky", `trap 'echo v 01; exit' INT; while :; do sleep 0.02; done`)
	solver.backend.Signal, solver.backend.Grace = "INT", 60
	b := newBench(t, solver)
	// The limit grows until the script has had the time to set its handler.
	for b.Limit = 50 * time.Millisecond; b.Limit < 20*time.Second; b.Limit *= 2 {
		if mustRun(t, b).rows[0].runs[0].Status.solved() {
			return
		}
	}
	t.Error("no solution")
}
