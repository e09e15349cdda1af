//go:build unix

package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/slimsat/slimsat/slim"
)

func TestOutputHoldsTheAnswer(t *testing.T) {
	path := filepath.Join(t.TempDir(), "answer") // each run replaces the answer of the last
	for _, test := range []struct{ flags, input, want string }{
		{"", pickOne, pickOneAnswer},
		{"--json", pickOne, `"status":"OPTIMUM FOUND","cost":3,`},
		{"--literals", pickOne, "o 3\ns OPTIMUM FOUND\nv 1 -2\n"},
		{"--sat", "h 1 0\n", "s SATISFIABLE\nv 1 0\n"},
		{"", "h 0\n", "s UNSATISFIABLE\n"},
		{"", "h x 0\n", "s UNSATISFIABLE\n"}, // an error is no answer
	} {
		e := runProcess(t, test.input, strings.Fields(test.flags+" - --output "+path)...)
		if got := loadText(path); got != test.want && (test.flags != "--json" || !strings.Contains(got, test.want)) {
			t.Errorf("%s: saved %q with %v", test.flags, got, e)
		}
	}
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestOutputOnEachSignal(t *testing.T) {
	in := endlessInstance(t, 500)
	for _, signal := range stopSignals {
		path := saveText(t, "")
		p := newProcess(t, in.path, "--output", path).start()
		p.await("o ")
		p.Process.Signal(signal)
		e := p.wait()
		if _, saved := in.checkText(t, loadText(path)); saved != in.check(t, e, 10) || !strings.HasSuffix(e.stdout, loadText(path)) {
			t.Errorf("%v: saved %q with %v", signal, loadText(path), e)
		}
	}
	path := saveText(t, pickOneAnswer)
	p, _ := startReading(t, "--output", path)
	p.Process.Signal(syscall.SIGTERM)
	if e := p.wait(); loadText(path) != "s UNKNOWN\n" {
		t.Errorf("saved %q with %v", loadText(path), e)
	}
}

func TestOutputOutlivesThePipe(t *testing.T) {
	in, path := endlessInstance(t, 500), saveText(t, "")
	p := newProcess(t, in.path, "--output", path)
	reader, writer, _ := os.Pipe()
	p.Stdout = writer
	p.start()
	writer.Close()
	for seen, buffer := "", make([]byte, 1<<10); !strings.Contains(seen, "\no "); {
		n, err := reader.Read(buffer)
		if seen += string(buffer[:n]); err != nil {
			t.Fatalf("got %v", p.wait())
		}
	}
	reader.Close()
	p.Process.Signal(os.Interrupt)
	e := p.wait()
	if code, _ := in.checkText(t, loadText(path)); code != 10 || e.code != 1 || !strings.Contains(e.stderr, "it is saved in "+path) {
		t.Errorf("saved %q with %v", loadText(path), e)
	}
}

func TestAPausedReaderDoesNotHoldUpTheSearch(t *testing.T) {
	reader, writer := io.Pipe()
	defer reader.Close()
	out := newPrinter(writer, style{}, time.Now(), func() {})
	go reader.Read(make([]byte, 100)) // only the first cost
	done := make(chan struct{})
	go func() {
		defer close(done)
		for cost := uint64(5); cost > 0; cost-- {
			out.progress(slim.Progress{Cost: cost})
			time.Sleep(2 * printInterval)
		}
	}()
	select {
	case <-done:
	case <-time.After(patience):
		t.Error("the search waits for the reader")
	}
}

func TestOutputIsReplacedInOneStep(t *testing.T) {
	in, path := endlessInstance(t, 2000), saveText(t, pickOneAnswer)
	e := newProcess(t, in.path, briefly, "--output", path).inShell(`ulimit -f 1; exec "$@"`).start().wait()
	files, _ := os.ReadDir(filepath.Dir(path))
	if code, _ := in.checkText(t, e.stdout); code != 10 || e.code != 1 || !strings.Contains(e.stderr, "cannot write "+path) {
		t.Errorf("got %v", e)
	}
	if loadText(path) != pickOneAnswer || len(files) != 1 {
		t.Errorf("a failed write left %q and %v", loadText(path), files)
	}
}

func TestOutputKeepsLinksModesAndPipes(t *testing.T) {
	in, path, fifo := saveText(t, pickOne), saveText(t, ""), newFIFO(t)
	os.Chmod(path, 0o600)
	os.Symlink("file", path+".link")
	runProcess(t, "", in, "--output", path+".link")
	if info, _ := os.Stat(path); loadText(path) != pickOneAnswer || info.Mode().Perm() != 0o600 {
		t.Errorf("saved %q with mode %v", loadText(path), info.Mode())
	}
	p := newProcess(t, in, "--output", fifo).start()
	if got := loadText(fifo); got != pickOneAnswer || p.wait().code != 30 {
		t.Errorf("the pipe gave %q", got)
	}
}

func TestABadOutputIsRefusedBeforeTheSearch(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]string{"in.wcnf": "c pick one\n" + pickOne, "notes": "call back\n", "start": pickOneAnswer}
	for name, text := range files {
		os.WriteFile(name, []byte(text), 0o644)
	}
	os.Symlink("in.wcnf", "link")
	os.Link("in.wcnf", "twin")
	for args, want := range map[string]string{
		"in.wcnf -o nowhere/a":              "cannot write nowhere/a: no such file",
		"in.wcnf -o in.wcnf/a":              "cannot write in.wcnf/a: not a directory",
		"in.wcnf -o .":                      "cannot write .: is a directory",
		"in.wcnf -o ./in.wcnf":              "is also the instance",
		"in.wcnf -o link":                   "is also the instance",
		"in.wcnf -o twin":                   "is also the instance",
		"- -o in.wcnf <in.wcnf":             "is also the instance",
		"-o in.wcnf answer.txt":             "exists and is not an answer",
		"in.wcnf -o notes":                  "exists and is not an answer",
		"in.wcnf -o start --initial start":  "is also the file of --initial",
		"in.wcnf -o new --checkpoint ./new": "is also the checkpoint",
		"in.wcnf -o new --trace new":        "is also the trace",
		"in.wcnf -o start >>start":          "is also standard output",
	} {
		if e := newProcess(t).inShell(`exec "$@" ` + args).start().wait(); e.code != 1 || e.stdout != "" || !strings.Contains(e.stderr, want) {
			t.Errorf("slimsat %s: got %v", args, e)
		}
	}
	for name, text := range files {
		if loadText(name) != text {
			t.Errorf("%s now holds %q", name, loadText(name))
		}
	}
}
