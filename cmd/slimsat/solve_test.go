package main

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// pickOne has the one optimum 10, of cost 3.
const pickOne = "h 1 2 0\n3 -1 0\n5 -2 0\n"

// briefly ends a run after some hundredths of a second, at the same point on any machine.
const briefly = "--max-work=10000000"

func TestCornerCases(t *testing.T) {
	const optimum = "s OPTIMUM FOUND\n"
	for name, test := range map[string]struct {
		input string
		code  int
		want  string // a pattern
	}{
		"empty file":        {"", 30, "o 0\n" + optimum + "v \n"},
		"only comments":     {"c nothing\n", 30, "o 0\n" + optimum + "v \n"},
		"empty hard clause": {"h 0\n1 1 0\n", 20, "s UNSATISFIABLE\n"},
		"contradiction":     {"h 1 2 0\nh -1 2 0\nh 1 -2 0\nh -1 -2 0\n", 20, "s UNSATISFIABLE\n"},
		"empty soft clause": {"7 0\n", 30, "o 7\n" + optimum + "v \n"},
		"weight 0":          {"0 1 0\n0 0\n2 -1 0\n", 30, "o 0\n" + optimum + "v 0\n"},
		"only hard clauses": {"h -1 0\nh 1 2 0\n", 30, "o 0\n" + optimum + "v 01\n"},
		"tautology":         {"4 1 -1 0\nh 2 2 0\n", 30, "o 0\n" + optimum + "v [01]1\n"},
		"unused variables":  {"p wcnf 5 1 9\n9 3 0\n", 30, "o 0\n" + optimum + "v [01]{2}1[01]{2}\n"},
		"cnf":               {"p cnf 1 3\n1 0\n1 0\n-1 0\n", 30, "o 1\n" + optimum + "v 1\n"},
		"the largest cost": {
			"h 1 0\n9223372036854775807 -1 0\n9223372036854775807 0\n", 30, "o 18446744073709551614\n" + optimum + "v 1\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			in := newInstance(t, test.input)
			in.check(t, runProcess(t, "", in.path), test.code)
			e := runProcess(t, in.text, "--quiet", "-")
			if empty := !strings.Contains(in.text, "0"); e.code != test.code || (e.stderr != "") != empty || !regexp.MustCompile("^"+test.want+"$").MatchString(e.stdout) {
				t.Errorf("got %v", e)
			}
		})
	}
}

func TestAnswersMatchBruteForce(t *testing.T) {
	for seed := range uint64(24) {
		var packed strings.Builder
		f := brute.Formula(seed, 10)
		compression := []wcnf.Compression{"", wcnf.Gzip, wcnf.XZ, wcnf.Zstd}[seed%4]
		if err := wcnf.Write(&packed, f, wcnf.WriteOptions{Dialect: wcnf.OldWCNF, Compression: compression}); err != nil {
			t.Fatal(err)
		}
		best, want := brute.Optimum(f)
		e := runProcess(t, packed.String(), "-", fmt.Sprint("--threads=", 1+seed%3))
		if in := (instance{Formula: f}); best == nil {
			in.check(t, e, 20)
		} else if got := in.check(t, e, 30); got != want {
			t.Errorf("seed %d: got cost %d, want %d", seed, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, test := range []struct {
		args, stdin string
		code        int
		want        string
	}{
		{"", "", 2, "expected an instance file"},
		{"- 1 2", "", 2, "expected an instance file"},
		{"- --fast", "", 2, "unknown flag: --fast"},
		{"- soon", "", 2, `SECONDS is "soon"`},
		{"- 0", "", 2, "expected a positive time"},
		{"- --time NaN", "", 2, "expected a positive time"},
		{"- 5 --time 5", "", 2, "give the time limit once"},
		{"- --seed -1", "", 2, "expected a whole number"},
		{"- --target 1,5", "", 2, "expected a number"},
		{"- --max-work 0", "", 2, "must be positive"},
		{"- --threads 0", "", 2, "--threads must be from 1"},
		{"- --memory lots", "", 2, "expected a size"},
		{"- --memory 4", "", 2, "expected at least 32 MiB"},
		{"- --checkpoint=", "", 2, "needs the name of a file"},
		{"- --output=", "", 2, "--output needs the name of a file"},
		{"- --output -", "", 2, "--output needs the name of a file"},
		{"- --exit-zero --threads 0", "", 2, "--threads must be from 1"},
		{"missing.wcnf --exit-zero", "", 1, "missing.wcnf"},
		{"- --checkpoint nowhere/best", pickOne, 1, "cannot write the checkpoint nowhere/best"},
		{"missing.wcnf", "", 1, "missing.wcnf"},
		{"-", "2 1 0\n-3 1 0\n", 1, "standard input:2: "},
		{"- --json", "h 1 0\n3 1", 1, "standard input:2: "},
	} {
		e := runProcess(t, test.stdin, strings.Fields(test.args)...)
		if e.code != test.code || e.stdout != "" || !strings.Contains(e.stderr, test.want) {
			t.Errorf("slimsat %s: got %v", test.args, e)
		}
	}
}

func TestWarningsStayOutOfTheAnswer(t *testing.T) {
	in := newInstance(t, "p wcnf 1 5 9\n2 1 0\n")
	e := runProcess(t, "", in.path)
	if in.check(t, e, 30); !strings.HasPrefix(e.stderr, "slimsat: warning: "+in.path) {
		t.Errorf("got %v", e)
	}
}

func TestHelpAndCompletion(t *testing.T) {
	for args, want := range map[string]string{
		"--version":                "slimsat version " + version + "\n",
		"--help":                   "Examples:\n  slimsat instance.wcnf 60",
		"completion bash":          "__start_slimsat",
		"completion zsh":           "#compdef slimsat",
		"completion fish":          "complete -c slimsat",
		"completion powershell":    "Register-ArgumentCompleter",
		"__complete --checkp":      "--checkpoint\t",
		"__complete --config maxs": "maxslim\n:0\n",
		"__complete --boost cla":   "clasp\nclasp-opb\n:0\n",
		"__complete inst":          ":0\n", // files
		"__complete file 6":        ":4\n", // nothing
	} {
		if e := runProcess(t, "", strings.Fields(args)...); e.code != 0 || !strings.Contains(e.stdout, want) {
			t.Errorf("slimsat %s: got %v", args, e)
		}
	}
}

func TestDocsNameEveryFlag(t *testing.T) {
	doc := loadText("../../docs/command.md")
	for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(solveCommand().Flags().FlagUsages(), -1) {
		if !strings.Contains(doc, "`"+flag) {
			t.Errorf("docs/command.md does not mention %s", flag)
		}
	}
}

func TestLimitsEndTheRun(t *testing.T) {
	in := endlessInstance(t, 500)
	for _, limit := range []string{"0.2", "--time=200ms"} {
		e := runProcess(t, "", in.path, limit)
		if code, _ := in.checkText(t, e.stdout); code != e.code || code > 10 { // a busy machine may find nothing in time
			t.Errorf("%s: got %v", limit, e)
		}
	}
	target := in.check(t, runProcess(t, "", in.path, briefly), 10)
	if got := in.check(t, runProcess(t, "", in.path, fmt.Sprint("--target=", target)), 10); got > target {
		t.Errorf("stopped at cost %d, above the target %d", got, target)
	}
}

func TestTimeLimitWhileWaitingForInput(t *testing.T) {
	p := newProcess(t, "-", "0.1")
	stdin, _ := p.StdinPipe()
	defer stdin.Close()
	instance{}.check(t, p.start().wait(), 0)
}

func TestMaxWorkRepeatsExactly(t *testing.T) {
	in := endlessInstance(t, 500)
	clock := regexp.MustCompile(`"seconds":[^,]*`)
	run := func(args ...string) string {
		e := runProcess(t, in.text, append(args, "--json", "--max-work=50000000")...)
		if e.code != 10 {
			t.Fatalf("got %v", e)
		}
		return clock.ReplaceAllString(e.stdout, "")
	}
	first := run(in.path, "--seed=10")
	if again := run("-", "--seed=010", "--time=1h", "--checkpoint", saveText(t, "")); again != first {
		t.Errorf("the runs differ:\n%s%s", first, again)
	}
	if run(in.path, "--seed=11") == first {
		t.Error("the seed changes nothing")
	}
}

func TestSummaryAddsUp(t *testing.T) {
	in := endlessInstance(t, 500)
	e := runProcess(t, "", in.path, briefly)
	cost := in.check(t, e, 10)
	var gain uint64
	for _, n := range numbersIn(e.stdout, regexp.MustCompile(`(?m)^c \S+ +\d+\.\d\d +\d+ +\d+ +(\d+)$`)) {
		gain += n
	}
	if first := numbersIn(e.stdout, costLines)[0]; gain == 0 || gain != first-cost || !strings.Contains(e.stdout, fmt.Sprintf("c cost %d, bound ", cost)) {
		t.Errorf("the gains add up to %d, with %v", gain, e)
	}
	if e.stderr != "" || strings.Contains(e.stdout, "\r") {
		t.Errorf("piped output is not plain: %v", e)
	}
}

func TestLiterals(t *testing.T) {
	for input, want := range map[string]string{pickOne: "o 3\ns OPTIMUM FOUND\nv 1 -2\n", "": "o 0\ns OPTIMUM FOUND\nv \n"} {
		if e := runProcess(t, input, "-q", "--literals", "-"); e.code != 30 || e.stdout != want {
			t.Errorf("%q: got %v", input, e)
		}
	}
}

func TestJSON(t *testing.T) {
	worse := saveText(t, "v 01\n")
	for _, test := range []struct {
		input string
		flags []string
		code  int
		want  string // status, cost, bound and model
	}{
		{pickOne, nil, 30, `"OPTIMUM FOUND" 3 3 "10"`},
		{pickOne, []string{"--literals"}, 30, `"OPTIMUM FOUND" 3 3 [1,-2]`},
		{pickOne, []string{"--initial", worse}, 30, `"OPTIMUM FOUND" 3 3 "10"`},
		{"", nil, 30, `"OPTIMUM FOUND" 0 0 ""`},
		{"", []string{"--literals"}, 30, `"OPTIMUM FOUND" 0 0 []`},
		{"h 0\n", nil, 20, `"UNSATISFIABLE" null 0 null`},
		{"9007199254740993 0\n", nil, 30, `"OPTIMUM FOUND" 9007199254740993 9007199254740993 ""`},
	} {
		e := runProcess(t, test.input, append(test.flags, "--json", "-")...)
		var doc map[string]json.RawMessage
		if err := json.Unmarshal([]byte(e.stdout), &doc); err != nil || e.code != test.code {
			t.Fatalf("%v with %v", err, e)
		}
		if got := fmt.Sprintf("%s %s %s %s", doc["status"], doc["cost"], doc["bound"], doc["model"]); got != test.want {
			t.Errorf("%q %v: got %s, want %s", test.input, test.flags, got, test.want)
		}
		if !strings.HasPrefix(e.stdout, `{"format":"slimsat-result","version":1,`) || !strings.Contains(e.stdout, `"searches":[{"name":`) {
			t.Errorf("got %v", e)
		}
	}
}

func TestMemoryLimitStopsEndlessInput(t *testing.T) {
	p := newProcess(t, "--memory=32M", "-")
	stdin, _ := p.StdinPipe()
	go func() {
		clauses := slices.Repeat([]byte("h 1 2 3 0\n"), 1<<12)
		for err := error(nil); err == nil; {
			_, err = stdin.Write(clauses)
		}
	}()
	if e := p.start().wait(); e.code != 1 || !strings.Contains(e.stderr, "does not fit in the memory limit of 32 MiB") {
		t.Errorf("got %v", e)
	}
}

func TestClosedOutputEndsTheRun(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	p := newProcess(t, endlessInstance(t, 500).path)
	p.Stdout = writer
	if e := p.start().wait(); e.code != 1 || !strings.Contains(e.stderr, "printing the answer") {
		t.Errorf("got %v", e)
	}
}
