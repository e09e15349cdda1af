//go:build unix

package backends_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

const honest = `printf 'o 3\ns OPTIMUM FOUND\nv 10\n'`

// script describes a stand-in solver, whose instance is "$1".
func script(body string) configs.Backend {
	return configs.Backend{Command: configs.Command{"sh", "-c", body, "sh", "{file}"}}
}

// problem has a known solution that costs 5.
func problem(t *testing.T) backends.Problem {
	return backends.Problem{Formula: choice(t), Hint: wcnf.Assignment{false, true}, Work: ampleWork, Time: ampleTime}
}

func wantWarning(t *testing.T, warnings *[]string, text string) {
	t.Helper()
	if !strings.Contains(strings.Join(*warnings, "\n"), text) {
		t.Errorf("got warnings %q, want one with %q", *warnings, text)
	}
}

func TestInputReachesTheSolver(t *testing.T) {
	file := script(`grep -qx 'h 1 2 0' "$1" && ` + honest)
	old := script(`grep -qx 'p wcnf 2 3 9' "$1" && ` + honest)
	old.Dialect = "old"
	stdin := configs.Backend{Command: configs.Command{"sh", "-c", `grep -qx 'h 1 2 0' && ` + honest}}
	limits := script(`[ {time} -gt 60 ] && [ {time} -lt 120 ] && [ {millis} -gt 60000 ] && [ {seed} = 1 ] && ` + honest)
	for _, d := range []configs.Backend{file, old, stdin, limits} {
		backend, _ := open(t, d)
		wantOptimum(t, choice(t), solve(t, backend, problem(t)), true, 3)
	}
}

func TestOnlyADeclaredBackendIsTrusted(t *testing.T) {
	for _, trusted := range []bool{false, true} {
		d := script(honest)
		d.Trusted = trusted
		backend, _ := open(t, d)
		if answer := solve(t, backend, problem(t)); answer.Untrusted == trusted {
			t.Errorf("trusted = %v gives Untrusted = %v", trusted, answer.Untrusted)
		}
	}
}

func TestScaledWeightsProveNothing(t *testing.T) {
	d := script(`grep -qx '1 -1 0' "$1" && printf 's OPTIMUM FOUND\nv 10\n'`)
	d.MaxWeight, d.Trusted = 6, true
	backend, _ := open(t, d)
	if answer := solve(t, backend, problem(t)); answer.Status != wcnf.Satisfiable {
		t.Errorf("got %v", answer.Status)
	}
}

func TestFailuresCostOneInstanceThenTheBackend(t *testing.T) {
	as := func(kind string, d configs.Backend) configs.Backend { d.Kind = kind; return d }
	// A worker answers the greeting, and then misbehaves.
	worker := func(body string) configs.Backend {
		return as(configs.KindRC2Worker, script(`await() { while read -r w _ && [ "$w" != solve ]; do :; done; }
			await; echo 's UNKNOWN'; while await; do `+body+`; done`))
	}
	tests := map[string]struct {
		backend configs.Backend
		warning string
	}{
		"crash":            {script(`echo out of memory >&2; kill -KILL $$`), `signal: killed, "out of memory"`},
		"no output":        {script(`exit 4`), "without an answer (exit status 4)"},
		"garbage":          {script(`head -c 100000 /dev/zero`), "without an answer"},
		"infeasible model": {script(`printf 's OPTIMUM FOUND\nv 00\n'`), "wrong model"},
		"wrong cost":       {script(`printf 'o 0\ns OPTIMUM FOUND\nv 01\n'`), "its model costs 5"},
		"false optimum":    {script(`printf 'o 8\ns OPTIMUM FOUND\nv 11\n'`), "a cheaper solution is known"},
		"false refutation": {script(`echo 's UNSATISFIABLE'`), "no solution, but one is known"},
		"oracle's model":   {as(configs.KindSAT, script(`printf 's SATISFIABLE\nv -1 -2 0\n'`)), "wrong model"},
		"oracle's denial":  {as(configs.KindSAT, script(`echo 's UNSATISFIABLE'`)), "no solution, but one is known"},
		"worker that dies": {worker(`exit 9`), "without an answer (exit status 9)"},
		"worker that lies": {worker(`printf 'v 00\ns OPTIMUM FOUND\n'`), "wrong model"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			test.backend.Trusted, test.backend.Grace = true, ampleTime.Seconds()
			backend, warnings := open(t, test.backend)
			for i := range 2 {
				if answer := solve(t, backend, problem(t)); answer.Status > wcnf.Satisfiable || len(*warnings) <= i {
					t.Fatalf("got %v with warnings %q", answer.Status, *warnings)
				}
			}
			wantWarning(t, warnings, test.warning)
			wantOptimum(t, choice(t), solve(t, backend, problem(t)), true, 3)
			wantWarning(t, warnings, "dropped; builtin takes over")
		})
	}
}

func TestHangingBackendIsDropped(t *testing.T) {
	deafWorker := script(`echo 's UNKNOWN'; trap '' TERM; sleep 300`)
	deafWorker.Kind = configs.KindRC2Worker
	silentOracle := script(`sleep 300`)
	silentOracle.Kind = configs.KindSAT
	for name, d := range map[string]configs.Backend{
		"silent":        script(`sleep 300`),
		"deaf":          script(`trap '' TERM; sleep 300`),
		"endless flood": script(`trap '' TERM; yes 'c noise' >&2 & tr '\0' 1 </dev/zero`),
		"worker":        deafWorker,
		"oracle":        silentOracle,
	} {
		t.Run(name, func(t *testing.T) {
			d.MinTime, d.Grace = 0.02, 0.02
			backend, warnings := open(t, d)
			p := problem(t)
			p.Time = 0
			for range 4 {
				solve(t, backend, p)
			}
			wantWarning(t, warnings, "dropped")
			wantOptimum(t, p.Formula, solve(t, backend, p), true, 3)
		})
	}
}

func TestOccasionalFailuresAreForgiven(t *testing.T) {
	backend, warnings := open(t, script(`if rm "$1.mark"; then `+honest+`; else touch "$1.mark"; fi`))
	for range 12 {
		solve(t, backend, problem(t))
		if answer := solve(t, backend, problem(t)); !answer.Untrusted || answer.Status != wcnf.Optimal {
			t.Fatalf("got %+v with warnings %q", answer, *warnings)
		}
	}
	if len(*warnings) != 10 {
		t.Errorf("got %d warnings, want them to stop at 10", len(*warnings))
	}
}

func TestAnswerAfterAFlood(t *testing.T) {
	backend, _ := open(t, script(`yes 'c noise' | head -n 500000; head -c 5000000 /dev/zero | tee /dev/stderr; echo; `+honest))
	wantOptimum(t, choice(t), solve(t, backend, problem(t)), true, 3)
}

func TestFallbackGetsTheFailedInstance(t *testing.T) {
	d := script(`exit 1`)
	d.Fallback = "builtin"
	backend, warnings := open(t, d)
	wantOptimum(t, choice(t), solve(t, backend, problem(t)), true, 3)
	wantWarning(t, warnings, "exit status 1")
}

func TestChoiceBySize(t *testing.T) {
	for _, test := range []struct {
		maxVars, maxClauses int
		external            bool
	}{{2, 3, true}, {1, 0, false}, {0, 2, false}} {
		d := script(honest)
		d.MaxVars, d.MaxClauses, d.Fallback = test.maxVars, test.maxClauses, "builtin"
		backend, _ := open(t, d)
		answer := solve(t, backend, problem(t))
		wantOptimum(t, choice(t), answer, true, 3)
		if answer.Untrusted != test.external {
			t.Errorf("%+v: the wrong backend answered", test)
		}
	}
}

func TestMissingProgram(t *testing.T) {
	d := configs.Backend{Command: configs.Command{"no-such-solver"}, Install: "buy it"}
	_, err := backends.Open(t.Context(), "it", map[string]configs.Backend{"it": d}, nil)
	if !errors.Is(err, backends.ErrNotInstalled) || !strings.Contains(err.Error(), `"no-such-solver" to run; buy it`) {
		t.Errorf("got %v", err)
	}
	d.Fallback = "builtin"
	backend, warnings := open(t, d)
	wantWarning(t, warnings, "buy it; using builtin instead")
	wantOptimum(t, choice(t), solve(t, backend, problem(t)), true, 3)
}

func TestOpenRefusesACycle(t *testing.T) {
	cycle := map[string]configs.Backend{"a": {Fallback: "b"}, "b": {Fallback: "a"}}
	if _, err := backends.Open(t.Context(), "a", cycle, nil); err == nil {
		t.Error("no error")
	}
}

func TestCheckCatchesAWrongOptimum(t *testing.T) {
	err := backends.Check(t.Context(), script(`printf 's SATISFIABLE\nv 11111\n'`))
	if err == nil || !strings.Contains(err.Error(), "where the optimum is 7") {
		t.Errorf("got %v", err)
	}
}

func TestCloseLeavesNoFile(t *testing.T) {
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	backend, _ := open(t, script(honest))
	solve(t, backend, problem(t))
	during, _ := os.ReadDir(temp)
	backend.Close()
	if after, _ := os.ReadDir(temp); len(during) != 1 || len(after) != 0 {
		t.Errorf("%d entries before Close and %d after", len(during), len(after))
	}
}

func TestEndOfTheRunIsNoFailure(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	backend, warnings := open(t, script(`trap '' TERM; sleep 300`))
	answer, err := backend.Solve(ctx, problem(t))
	if err != nil || answer.Status != wcnf.Unknown || len(*warnings) > 0 {
		t.Errorf("got %v, %v, %q", answer.Status, err, *warnings)
	}
}

// outOfTime solves with a limit that grows until the stand-in has had the time to set
// its signal handlers, which it shows by creating the file $READY.
func outOfTime(t *testing.T, d configs.Backend) (answer backends.Answer, warnings *[]string) {
	t.Helper()
	ready := filepath.Join(t.TempDir(), "ready")
	t.Setenv("READY", ready)
	d.Grace = ampleTime.Seconds()
	for limit := 50 * time.Millisecond; limit < ampleTime; limit *= 2 {
		d.MinTime = limit.Seconds()
		var backend backends.Backend
		backend, warnings = open(t, d)
		answer = solve(t, backend, backends.Problem{Formula: choice(t)})
		if _, err := os.Stat(ready); err == nil || answer.Status > wcnf.Satisfiable || len(*warnings) > 0 {
			break
		}
	}
	return answer, warnings
}

const idle = `; echo >"$READY"; while :; do sleep 0.02; done`

func TestDescriptionChoosesTheSignal(t *testing.T) {
	for signal, want := range map[string]string{"": "10", "TERM": "10", "INT": "01"} {
		d := script(`trap 'echo v 10; exit' TERM; trap 'echo v 01; exit' INT` + idle)
		d.Signal = signal
		if answer, _ := outOfTime(t, d); answer.Model.String() != want {
			t.Errorf("signal %q: got the model %q, want %q", signal, answer.Model, want)
		}
	}
}

func TestCrashOnTheSignalIsNoTimeOut(t *testing.T) {
	_, warnings := outOfTime(t, script(`ulimit -c 0; trap 'kill -ABRT $$' TERM`+idle))
	wantWarning(t, warnings, "crashed (signal: abort")
}
