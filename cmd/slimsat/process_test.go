package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// asCommand, in the environment, makes the test binary be slimsat.
const asCommand = "SLIMSAT_TEST_AS_COMMAND"

// patience ends a process that hangs. It is no target for speed.
const patience = 2 * time.Minute

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	m.Run()
}

// process is slimsat running as a user would run it.
type process struct {
	*exec.Cmd
	t      *testing.T
	lines  *bufio.Reader
	stdout strings.Builder
	stderr strings.Builder
}

// ending is what a process left.
type ending struct {
	code           int
	stdout, stderr string
}

func (e ending) String() string {
	return fmt.Sprintf("exit code %d, output\n%.2000s\nand errors\n%s", e.code, e.stdout, e.stderr)
}

func newProcess(t *testing.T, args ...string) *process {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, self, args...), t: t}
	p.Env = append(os.Environ(), asCommand+"=1")
	p.Stderr = &p.stderr
	return p
}

// inShell has a shell run the script, in which "$@" is the command.
func (p *process) inShell(script string) *process {
	p.Path, p.Args = "/bin/sh", append([]string{"sh", "-c", script, "sh"}, p.Args...)
	return p
}

func (p *process) start() *process {
	p.t.Helper()
	if p.Stdout == nil {
		pipe, _ := p.StdoutPipe() // Start would fail too
		p.lines = bufio.NewReader(io.TeeReader(pipe, &p.stdout))
	}
	if err := p.Start(); err != nil {
		p.t.Fatal(err)
	}
	return p
}

// await returns the rest of the next line that has this start.
func (p *process) await(start string) string {
	p.t.Helper()
	for {
		line, err := p.lines.ReadString('\n')
		if err != nil {
			p.t.Fatalf("no line starts with %q; got %v", start, p.wait())
		}
		if rest, ok := strings.CutPrefix(line, start); ok {
			return strings.TrimSpace(rest)
		}
	}
}

func (p *process) wait() ending {
	if p.lines != nil {
		io.Copy(io.Discard, p.lines)
	}
	p.Wait()
	return ending{p.ProcessState.ExitCode(), p.stdout.String(), p.stderr.String()}
}

func runProcess(t *testing.T, stdin string, args ...string) ending {
	t.Helper()
	p := newProcess(t, args...)
	p.Stdin = strings.NewReader(stdin)
	return p.start().wait()
}

// instance is a formula on disk.
type instance struct {
	*wcnf.Formula
	path, text string
}

func newInstance(t *testing.T, text string) instance {
	t.Helper()
	f, err := wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return instance{f, saveText(t, text), text}
}

func saveText(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// loadText returns "" for a file that is not there.
func loadText(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

// endlessInstance is easy to solve and to improve, but its optimum is far beyond proof.
func endlessInstance(t *testing.T, numVars int) instance {
	rng := rand.New(rand.NewPCG(1, 2))
	literal := func() int { return (1 + rng.IntN(numVars)) * (1 - 2*rng.IntN(2)) }
	var text strings.Builder
	for range numVars {
		fmt.Fprintln(&text, "h", literal(), literal(), literal(), 0)
		for range 8 {
			fmt.Fprintln(&text, 1+rng.IntN(1000), literal(), literal(), 0)
		}
	}
	return newInstance(t, text.String())
}

var (
	// outputRules are those of the MaxSAT Evaluation, with the answer last.
	outputRules = regexp.MustCompile(`^(?:(?:c .*|o \d+)\n)*s (.*)\n(v [01]*)?\n?$`)
	costLines   = regexp.MustCompile(`(?m)^o (\d+)$`)
	boundLines  = regexp.MustCompile(`(?m)^c LB (\d+)$`)
	statusCodes = map[string]int{"OPTIMUM FOUND": 30, "UNSATISFIABLE": 20, "SATISFIABLE": 10, "UNKNOWN": 0}
)

func numbersIn(text string, lines *regexp.Regexp) (numbers []uint64) {
	for _, match := range lines.FindAllStringSubmatch(text, -1) {
		n, _ := strconv.ParseUint(match[1], 10, 64)
		numbers = append(numbers, n)
	}
	return numbers
}

// checkText holds output to the rules, and returns the exit code that goes with it and the cost.
func (in instance) checkText(t *testing.T, text string) (code int, cost uint64) {
	t.Helper()
	match, costs := outputRules.FindStringSubmatch(text), numbersIn(text, costLines)
	if match == nil || !strings.HasSuffix(text, "\n") {
		t.Fatalf("the output breaks the rules:\n%s", text)
	}
	code, known := statusCodes[match[1]]
	solved := code == 10 || code == 30
	if !known || solved != (match[2] != "") || solved != (len(costs) > 0) {
		t.Fatalf("the s, o and v lines disagree:\n%s", text)
	}
	if !solved {
		return code, 0
	}
	var model wcnf.Assignment
	for _, digit := range strings.TrimLeft(match[2], "v ") {
		model = append(model, digit == '1')
	}
	cost, err := in.Cost(model)
	if err != nil || len(model) != in.NumVars() || cost != costs[len(costs)-1] {
		t.Fatalf("the model has %d variables, cost %d and fault %v:\n%s", len(model), cost, err, text)
	}
	if !strings.Contains(text, fmt.Sprintf("o %d\ns ", cost)) {
		t.Fatalf("the final cost does not come just before the s line:\n%s", text)
	}
	for i := 1; i < len(costs); i++ {
		if repeated := i == len(costs)-1; costs[i] > costs[i-1] || costs[i] == costs[i-1] && !repeated {
			t.Fatalf("the cost does not fall: %v", costs)
		}
	}
	for _, bound := range numbersIn(text, boundLines) {
		if bound > cost {
			t.Fatalf("the bound %d is above the cost %d", bound, cost)
		}
	}
	return code, cost
}

// check holds a run to the rules and to an exit code, and returns its cost.
func (in instance) check(t *testing.T, e ending, want int) uint64 {
	t.Helper()
	if e.code != want {
		t.Fatalf("want exit code %d, got %v", want, e)
	}
	code, cost := in.checkText(t, e.stdout)
	if code != want {
		t.Fatalf("the s line does not go with %v", e)
	}
	return cost
}
