//go:build unix

package main

import (
	"io"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"
)

func inBenchFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	os.Mkdir("in", 0o700)
	for name, text := range map[string]string{
		"in/pick.wcnf":  toolInstance,
		"in/empty.wcnf": "",
		"in/unsat.wcnf": "p wcnf 9 2 5\n5 1 0\n5 -1 0\n",
		"mine.toml":     "preprocess = false\n[backends.second]\ncommand = './second {file}'\n",
		"second":        "#!/bin/sh\necho o 5; echo v 01\n",
		"stayer":        "#!/bin/sh\ntrap '' TERM\nsleep 600 >alive &\nwait\n",
		"known.tsv":     "instance\tbest_known\npick\t3\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o700); err != nil {
			t.Fatal(err)
		}
	}
}

func TestBenchCommand(t *testing.T) {
	inBenchFolder(t)
	for _, test := range []struct {
		args string // split at "|"
		code int
		want string
	}{
		{"in|-j|2|--config|default|--config|mine.toml", 0, "default  0.6667  2     2       2        0      0\nmine     0.6667"},
		{"in", 0, "0 of 3 runs to do"},
		{"in|--set|preprocess=false|--suite|known.tsv", 0, "1 of 1 runs to do"},
		{"in|--suite|known.tsv|--config|x=mine.toml|--solver|second", 0, "x       1.0000  1     1       1        0      0\nsecond  0.6667"},
		{"in|--best-known|known.tsv|--solver|liar=./second {file}", 1, "unsat.wcnf, liar: wrong: the model does not satisfy the hard clause on line 2"},
		{"in|--solver|./second|--solver|./second {file}", 2, `two competitors are named "second"`},
		{"in|--solver|./second > log", 2, "only to a shell"},
		{"in|--solver|./third {file}", 1, `found no program "./third"`},
		{"in|--solver|kissat", 1, "use it in a pipeline"},
		{"in|--config|maxsilm", 1, `did you mean "maxslim"?`},
		{"in|--suite|mine.toml", 1, "mine.toml:1: expected a header"},
		{"in|--jobs|0", 2, "--jobs must be"},
		{"slimsat-bench", 1, "holds no .wcnf, .cnf, .opb"},
		{"in|in", 2, "expected one folder"},
	} {
		e := runProcess(t, "", strings.Split("bench|"+test.args, "|")...)
		if e.code != test.code || !strings.Contains(e.stdout+e.stderr, test.want) {
			t.Errorf("%s: got %v\nwant %d and %q", test.args, e, test.code, test.want)
		}
	}
}

func TestNoSolverOutlivesAKilledBench(t *testing.T) {
	inBenchFolder(t)
	if err := syscall.Mkfifo("alive", 0o600); err != nil {
		t.Fatal(err)
	}
	// A solver gets its input only once bench has made sure of its end.
	p := newProcess(t, "bench", "--solver", `sh -c 'read line; exec ./stayer'`, "in/pick.wcnf").start()
	alive, err := os.Open("alive") // returns once the solver's child has the other end
	if err != nil {
		t.Fatal(err)
	}
	defer alive.Close()
	p.Process.Kill()
	p.wait()
	alive.SetReadDeadline(time.Now().Add(patience))
	if _, err := io.ReadAll(alive); err != nil {
		t.Errorf("the solver's child lives on: %v", err)
	}
}
