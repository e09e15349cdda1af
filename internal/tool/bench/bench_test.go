//go:build unix

package bench

import (
	"context"
	"io"
	"math"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/slimsat/slimsat/configs"
)

// pick has the solutions 10, 01 and 11, which cost 3, 5 and 8.
const pick = "c pick one\nh 1 2 0\n3 -1 0\n5 -2 0\n"

// script returns a solver that runs the text with the instance as $1.
func script(name, text string) Solver {
	return Solver{Name: name, identity: []string{text}, backend: configs.Backend{Command: []string{"sh", "-c", text, name, "{file}"}, Output: "mse"}}
}

func newBench(t *testing.T, solvers ...Solver) *Bench {
	instances, err := Find("in")
	if err != nil {
		t.Fatal(err)
	}
	return &Bench{Instances: instances, Solvers: solvers, Limit: time.Minute, Jobs: 2, Folder: "out", Log: new(strings.Builder)}
}

func mustRun(t *testing.T, b *Bench) *Standings {
	t.Helper()
	s, err := b.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func contents(name string) string {
	data, _ := os.ReadFile(name)
	return string(data)
}

func TestEveryAnswerIsChecked(t *testing.T) {
	inFolder(t, map[string]string{"in/pick.wcnf": pick})
	with := func(s Solver, change func(*configs.Backend)) Solver { change(&s.backend); return s }
	tests := []struct {
		solver Solver
		want   string
	}{
		{script("best", `printf 'o 8\no 3\ns OPTIMUM FOUND\nv 10\n'`), "optimal, cost 3"},
		{script("literals", `printf 'o 5\r\ns SATISFIABLE\r\nv -1 2 0\r\n'`), "solution, cost 5"},
		{script("infeasible", `printf 'o 0\nv 00\n'`), "wrong: the model does not satisfy the hard clause on line 2"},
		{script("boaster", `printf 'o 1\ns SATISFIABLE\nv 01\n'`), `wrong: the last "o" line claims cost 1, but the model costs 5`},
		{script("false-optimum", `printf 'o 5\ns OPTIMUM FOUND\nv 01\n'`), "wrong: claimed that cost 5 is optimal, but cost 3 is known"},
		{script("denier", `echo s UNSATISFIABLE`), "wrong: claimed that there is no solution, but cost 3 is known"},
		{script("garbler", `echo v 1 x`), `wrong: its output:1: "x" is not a literal`},
		{script("modest", `printf 's UNKNOWN'`), "none"},
		{script("secretive", `printf 'o 3\ns SATISFIABLE\n'`), "none: announced a solution but printed no model"},
		{script("crasher", `echo o 3; echo oops >&2; exit 9`), `failed: ended without an answer (exit status 9, "oops")`},
		{script("vandal", `rm "$1"; echo v 11`), "solution, cost 8"},
		{with(script("old", `grep -q '^p wcnf' "$1" && echo v 01`), func(d *configs.Backend) { d.Dialect = "old" }), "solution, cost 5"},
		{with(script("opb", `grep -q '^min: +3 x1 +5 x2' "$1" && echo v -x1 x2`), func(d *configs.Backend) { d.Dialect = "opb" }), "solution, cost 5"},
		{with(script("piped", `grep -q '^h 1 2' && echo v 01`), func(d *configs.Backend) { d.Command = d.Command[:3] }), "solution, cost 5"},
		{with(script("narrow", `echo v 10`), func(d *configs.Backend) { d.MaxWeight = 8 }), "none: not run"},
		{with(script("toulbar2", `printf 'New solution: 3 (x)\n 1 0\nOptimum: 3 in\n'`), func(d *configs.Backend) { d.Output = "toulbar2" }), "optimal, cost 3"},
		{with(script("gone", ""), func(d *configs.Backend) { d.Command = []string{"./gone"} }), "failed: did not start"},
	}
	b := newBench(t)
	for _, test := range tests {
		b.Solvers = append(b.Solvers, test.solver)
	}
	s := mustRun(t, b)
	for i, test := range tests {
		if got := s.rows[0].runs[i].result.String(); !strings.HasPrefix(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.solver.Name, got, test.want)
		}
		if scored := s.totals[i].score > 0; scored != s.rows[0].runs[i].Status.solved() {
			t.Errorf("%s scores %v", test.solver.Name, s.totals[i].score)
		}
	}
	if _, _, err := s.Save(); err != nil || s.Clean() {
		t.Errorf("Save returned %v, and Clean %v", err, s.Clean())
	}
}

func TestScoresAndOutputs(t *testing.T) {
	inFolder(t, map[string]string{"in/=a,<b>.wcnf": pick, "in/known.wcnf": pick, "in/outdated.wcnf": pick, "in/z-bad.wcnf": "h 1 0\nh x 0\n"})
	b := newBench(t, script("good", "echo o 8; echo o 3; echo v 10"), script("poor", "echo v 01"))
	b.Instances[1].Known, b.Instances[2].Known = "1", "4"
	s := mustRun(t, b)
	var table strings.Builder
	s.Print(&table)
	if want := `outdated.wcnf: cost 3 beats the best known, 4
3 instances (and 1 unreadable), 2 with a best known cost; limit 60 s, seed 0
Solver  Score   Best  Solved  Optimal  Wrong  Failed
good    0.8333  2     3       0        0      0
poor    0.5556  0     3       0        0      0
`; table.String() != want || s.Clean() {
		t.Errorf("Clean is %v, and the table is\n%s", s.Clean(), &table)
	}
	if log := b.Log.(*strings.Builder).String(); strings.Count(log, "z-bad.wcnf:2:") != 1 {
		t.Errorf("the log is\n%s", log)
	}
	csvPath, pagePath, err := s.Save()
	if csv := contents(csvPath); err != nil || !strings.Contains(csv, "\n\"./=a,<b>.wcnf\",poor,solution,5,3,0.666667,") {
		t.Errorf("got %v and\n%s", err, csv)
	}
	if html := contents(pagePath); !strings.Contains(html, "=a,&lt;b&gt;.wcnf") || strings.Contains(html, "<b>") {
		t.Errorf("the name is not text in\n%s", html)
	}
	for i, curve := range s.page().Scores.Curves {
		if end := curve[len(curve)-1].Value; math.Abs(end-s.totals[i].score) > 1e-9 {
			t.Errorf("curve %d ends at %v", i, end)
		}
	}
}

func TestResuming(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick, "in/b.wcnf": pick})
	b := newBench(t, script("steady", "printf s >>calls; echo v 10"), script("flaky", "printf f >>calls; test -e mended && echo v 01"))
	b.Jobs = 1
	expect := func(when, calls string) *Standings {
		t.Helper()
		os.Remove("calls")
		s := mustRun(t, b)
		if got := contents("calls"); got != calls {
			t.Errorf("%s: the calls are %q, want %q", when, got, calls)
		}
		return s
	}
	expect("at first", "sfsf")
	put(t, "mended", "")
	expect("after failures", "ff")
	s := expect("when done", "")
	if !s.Clean() || s.totals[0].score != 1 {
		t.Errorf("the kept runs give %+v", s.totals)
	}
	put(t, s.store.resultPath(s.rows[0].runs[0].name), `{"version":1,"sta`)
	expect("after a cut", "s")
	put(t, "in/b.wcnf", pick+"1 1 0\n")
	expect("after an edit", "sf")
}

func TestArgumentsMeetNoShell(t *testing.T) {
	const awkward = `$(touch hit); 'a' "b" *`
	inFolder(t, map[string]string{"in/$(touch hit) x.wcnf": pick})
	solver := script("echo", `shift; printf '%s|' "$@" >args; echo v 10`)
	solver.backend.Command = append(solver.backend.Command, awkward, "-t{time}", "{millis}", "{seed}")
	mustRun(t, newBench(t, solver))
	if _, err := os.Stat("hit"); err == nil || contents("args") != awkward+"|-t60|54000|0|" {
		t.Errorf("a shell ran, or the arguments are %q", contents("args"))
	}
}

func TestTheLimitEndsEvenADeafSolver(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick})
	b := newBench(t, script("deaf", `trap '' TERM; printf 'v 0'; sleep 600`))
	b.Limit, b.Solvers[0].backend.Grace = 200*time.Millisecond, 0.05
	if got := mustRun(t, b).rows[0].runs[0].result; got.Status != none {
		t.Errorf("got %v", got)
	}
}

func TestAnInterruptionKeepsFinishedRunsAndLeavesNoChild(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick, "in/0-bad.wcnf": "h x 0\n"})
	if err := syscall.Mkfifo("alive", 0o600); err != nil {
		t.Fatal(err)
	}
	b := newBench(t, script("quick", "echo v 10"), script("parent", `trap '' TERM; echo v 01; sleep 600 >alive & wait`))
	b.Jobs = 1
	ctx, interrupt := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() {
		_, err := b.Run(ctx)
		ended <- err
	}()
	alive, err := os.Open("alive") // returns once the grandchild has the other end
	if err != nil {
		t.Fatal(err)
	}
	defer alive.Close()
	interrupt()
	if err := <-ended; err == nil || !strings.Contains(err.Error(), "1 of 4 runs are saved") {
		t.Errorf("got %v", err)
	}
	alive.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadAll(alive); err != nil {
		t.Errorf("the grandchild lives on: %v", err)
	}
}

func TestFindFollowsLinksButNotInCircles(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick, "elsewhere/b.cnf.gz": ""})
	os.Symlink("../elsewhere", "in/link")
	os.Symlink("../in", "elsewhere/back")
	if got, err := Find("in"); err != nil || len(got) != 2 || got[1].Name != "link/b.cnf.gz" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestOtherFilesAreNotReplaced(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick, "out/results.csv": "mine"})
	if _, err := newBench(t).Run(t.Context()); err == nil || !strings.Contains(err.Error(), "not from bench") {
		t.Errorf("got %v", err)
	}
}

func TestAnUnreadableTraceIsNamedAndAMissingOneIsNot(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick})
	b := newBench(t, script("damaged", "echo v 10"), script("deleted", "echo v 10"))
	s := mustRun(t, b)
	damaged := s.store.tracePath(s.rows[0].runs[0].name)
	put(t, damaged, "oops\n")
	os.Remove(s.store.tracePath(s.rows[0].runs[1].name))
	if _, _, err := s.Save(); err != nil {
		t.Fatal(err)
	}
	if log := b.Log.(*strings.Builder).String(); strings.Count(log, "warning") != 1 || !strings.Contains(log, "warning: "+damaged+":1:") {
		t.Errorf("the log is\n%s", log)
	}
}
