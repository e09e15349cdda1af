//go:build unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	shellBlock    = regexp.MustCompile("(?s)```(sh|console)\n(.*?)```")
	missingSolver = regexp.MustCompile("not installed|found no program|(clasp|python3): (command )?not found|open saved.txt")
	pythonBlock   = regexp.MustCompile("(?s)```python\n(.*?)```")
	// A time limit is a number at the end of a command, or after --time.
	timeLimit = regexp.MustCompile(`(\.wcnf|--time) \d+h?\b`)
)

// A reader follows these pages with nothing but the repository, so all their commands run, among shipped files only.
var tutorials = []string{"tutorial.md", "boosting.md"}

// A docCommand is an example of slimsat in the docs, with its output if that is shown whole.
type docCommand struct{ line, output string }

func docCommands(text string, tutorial bool) (commands []docCommand) {
	text = strings.NewReplacer("\\\n", "", "INSTANCE", "instance.wcnf", "BEST_KNOWN", "3", "--boost-time 2 ", "--boost-time 0.2 ").Replace(text)
	for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
		if block[1] == "console" {
			line, output, _ := strings.Cut(strings.TrimPrefix(block[2], "$ "), "\n")
			if strings.Contains(output, "...") {
				output = ""
			}
			commands = append(commands, docCommand{line, output})
			continue
		}
		for line := range strings.Lines(block[2]) {
			if tutorial || strings.HasPrefix(line, "slimsat ") || strings.HasPrefix(line, "mysolver ") {
				commands = append(commands, docCommand{line: line})
			}
		}
	}
	return commands
}

// shippedFolder holds slimsat and the repository's test data.
func shippedFolder(t *testing.T) string {
	self, err := os.Executable()
	dir := t.TempDir()
	err = errors.Join(err,
		os.WriteFile(filepath.Join(dir, "slimsat"), []byte("#!/bin/sh\nexec '"+self+"' \"$@\"\n"), 0o755),
		os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS("../../testdata")))
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// docFolder holds every file and program that the examples name.
func docFolder(t *testing.T) string {
	const pick = "c one of two, and the first is cheaper\nh 1 2 0\n3 -1 0\n5 -2 0\n"
	const solver = "#!/bin/sh\nexec \"$(dirname \"$0\")/slimsat\" \"$@\"\n"
	files := map[string]string{
		"mysolver": solver, "solver": solver, "neato": "#!/bin/sh\ncat\n",
		"pick.wcnf": pick, "instance.wcnf": pick, "cover.wcnf": pick, "instances/a.wcnf": pick,
		"instance.cnf": "p cnf 2 1\n1 2 0\n", "mine.toml": "preprocess = false\n", "suite.tsv": "instance\tbest_known\na.wcnf\t3\n",
	}
	dir := shippedFolder(t)
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// shorten makes a command brief. One whose answer is checked next is given work, not time, so that it has one on any machine.
func shorten(line string) string {
	if strings.Contains(line, "--output answer.txt") {
		return timeLimit.ReplaceAllString(line, "$1 --max-work 30000000")
	}
	return timeLimit.ReplaceAllString(line, "$1 0.5")
}

func TestTheTutorialQuotesItsScript(t *testing.T) {
	page, pageErr := os.ReadFile("../../docs/tutorial.md")
	script, scriptErr := os.ReadFile("../../testdata/tutorial/timetable.py")
	quotes := pythonBlock.FindAllStringSubmatch(string(page), -1)
	if err := errors.Join(pageErr, scriptErr); err != nil || len(quotes) == 0 {
		t.Fatalf("found %d quotations: %v", len(quotes), err)
	}
	for _, quote := range quotes {
		if !strings.Contains(string(script), quote[1]) {
			t.Errorf("timetable.py lacks\n%s", quote[1])
		}
	}
}

func TestTheDocsCommandsRun(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	ran := 0
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		tutorial, dir := slices.Contains(tutorials, filepath.Base(page)), docFolder(t)
		if tutorial {
			dir = shippedFolder(t)
		}
		for _, example := range docCommands(string(text), tutorial) {
			shell := exec.Command("sh", "-c", shorten(example.line))
			shell.Dir, shell.Env = dir, append(os.Environ(), asCommand+"=1", "PATH="+dir+":"+os.Getenv("PATH"))
			output, _ := shell.CombinedOutput()
			failed := !slices.Contains([]int{0, 10, 30}, shell.ProcessState.ExitCode())
			switch ran++; {
			case failed && missingSolver.Match(output) && os.Getenv("SLIMSAT_REQUIRE_BACKENDS") != "1":
				t.Logf("skipping %s: %s", example.line, output)
			case failed || example.output != "" && example.output != string(output):
				t.Errorf("%s: %s\ngave %v:\n%s", page, example.line, shell.ProcessState, output)
			}
		}
	}
	if ran == 0 {
		t.Error("found no commands in the docs")
	}
}
