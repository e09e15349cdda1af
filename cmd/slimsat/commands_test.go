package main

import (
	"context"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/spf13/cobra"
)

const pickOneAnswer = "o 3\ns OPTIMUM FOUND\nv 10\n"

func TestSolveAndVersionCommands(t *testing.T) {
	const suggestion = `"verfy" is neither a file nor a command; did you mean 'slimsat verify'?…`
	runToolCases(t, []toolCase{
		{"solve -q in.wcnf", "", 30, pickOneAnswer, ""},
		{"-q --seed 3 solve in.wcnf 60", "", 30, pickOneAnswer, ""},
		{"solve -q -", pickOne, 30, pickOneAnswer, ""},
		{"solve", "", 2, "", "expected an instance file…"},
		{"solve verify", "", 1, "", "open verify…"},
		{"version", "", 0, versionLine, ""},
		{"solve --version", "", 0, versionLine, ""},
		{"verfy", "", 1, "", suggestion},
		{"verfy in.wcnf out.txt", "", 2, "", suggestion},
		{"verfy --list in.wcnf out.txt", "", 2, "", suggestion},
		{"slove in.wcnf", "", 2, "", "did you mean 'slimsat solve'?…"},
		{"missing.wcnf", "", 1, "", "open missing.wcnf…"},
	})
}

func TestAFileMayBeNamedLikeANewCommand(t *testing.T) {
	other := saveText(t, "7 0\n")
	t.Chdir(t.TempDir())
	for _, name := range []string{"solve", "version", "verfy"} {
		if err := os.WriteFile(name, []byte(pickOne), 0o644); err != nil {
			t.Fatal(err)
		}
		for _, args := range [][]string{{name, "-q"}, {"-q", name, "60"}, {"--time", "1m", name, "-q"}, {"solve", "-q", name}} {
			if e := runProcess(t, "", args...); e.code != 30 || e.stdout != pickOneAnswer {
				t.Errorf("slimsat %v: got %v", args, e)
			}
		}
	}
	if e := runProcess(t, "", "solve", "-q", other); !strings.HasPrefix(e.stdout, "o 7\n") {
		t.Errorf("got %v", e)
	}
	if e := runProcess(t, "", "verfy", "soon"); !strings.Contains(e.stderr, `SECONDS is "soon"`) {
		t.Errorf("got %v", e)
	}
}

func TestExitZero(t *testing.T) {
	runToolCases(t, []toolCase{
		{"-q --exit-zero in.wcnf", "", 0, pickOneAnswer, ""},
		{"-q --exit-zero -", "h 0\n", 0, "s UNSATISFIABLE\n", ""},
		{"-q --exit-zero --sat -", "h 1 0\n", 0, "s SATISFIABLE\nv 1 0\n", ""},
		{"--exit-zero --json in.wcnf", "", 0, `"cost":3…`, ""},
		{"--exit-zero -", "h x 0\n", 1, "", "standard input:1:…"},
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestNoCommandSucceedsWithItsOutputLost(t *testing.T) {
	runToolCases(t, []toolCase{{"-q --trace run.jsonl --output answer.txt in.wcnf", "", 30, pickOneAnswer, ""}})
	for _, args := range []string{
		"in.wcnf", "--exit-zero in.wcnf", "--json in.wcnf", "solve in.wcnf", "--help", "help", "help verify", "verify --help",
		"--version", "version", "completion", "completion bash", "completion zsh", "completion fish", "completion powershell", "__complete --c",
		"backends builtin", "config list", "config show", "config check default", "verify in.wcnf answer.txt",
		"convert in.wcnf -", "inspect in.wcnf", "report -o - run.jsonl", "bench --config default --time 1 .",
	} {
		var stderr strings.Builder
		code := execute(strings.Fields(args), nil, fullDisk{}, &stderr)
		if code != exitFailure || !strings.Contains(stderr.String(), syscall.ENOSPC.Error()) {
			t.Errorf("slimsat %s: exit code %d, errors %q", args, code, &stderr)
		}
	}
}

func TestARepeatedWarningIsPrintedOnce(t *testing.T) {
	for messages, want := range map[string]string{
		"a b":       "slimsat: warning: a\nslimsat: warning: b\n",
		"a a a":     "slimsat: warning: a\nslimsat: that warning came 3 times\n",
		"a b b c b": "slimsat: warning: a\nslimsat: warning: b\nslimsat: warning: c\nslimsat: warning 2 of the 3 above came 3 times\n",
	} {
		var stderr strings.Builder
		var warned warnings
		cmd := new(cobra.Command)
		cmd.SetOut(io.Discard)
		cmd.SetErr(&stderr)
		cmd.SetContext(warned.attach(context.Background()))
		for message := range strings.FieldsSeq(messages) {
			warn(cmd, message)
		}
		if warned.printCounts(&stderr); stderr.String() != want {
			t.Errorf("%s: got %q", messages, &stderr)
		}
	}
}
