//go:build unix

package process

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// start runs a script, and returns the lines that it prints.
func start(t *testing.T, script string, args ...string) (*Process, <-chan string) {
	t.Helper()
	var w Workspace
	t.Cleanup(func() { w.Close() })
	lines := make(chan string, 16)
	p, err := w.Start(append([]string{"sh", "-c", script, "sh"}, args...), func(r io.Reader) {
		for s := bufio.NewScanner(r); s.Scan(); {
			lines <- s.Text()
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return p, lines
}

// lifeline returns a named pipe. Reading it ends when every process that
// opened it for writing is dead, which needs neither clocks nor process IDs.
func lifeline(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "lifeline")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func awaitDeath(t *testing.T, pipe *os.File) {
	t.Helper()
	defer pipe.Close()
	done := make(chan struct{})
	go func() { io.Copy(io.Discard, pipe); close(done) }()
	select {
	case <-done:
	case <-time.After(time.Minute):
		t.Fatal("a descendant is still alive")
	}
}

func open(t *testing.T, path string) *os.File {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestArgumentsArriveAsTyped(t *testing.T) {
	const arg = `$HOME; echo "x" * | y`
	p, lines := start(t, `printf '%s\n' "$1"`, arg)
	defer p.Kill()
	if got := <-lines; got != arg {
		t.Errorf("got %q, want %q", got, arg)
	}
}

func TestLastWordsAfterTerminateAreRead(t *testing.T) {
	p, lines := start(t, `trap 'echo farewell; exit' TERM; echo ready; while :; do sleep 0.05; done`)
	defer p.Kill()
	<-lines
	p.Stop(Term)
	<-p.Drained()
	if got := <-lines; got != "farewell" {
		t.Errorf("got %q", got)
	}
}

func TestKillEndsDescendantsThatIgnoreTerminate(t *testing.T) {
	path := lifeline(t)
	p, lines := start(t, `trap '' TERM; exec 3>"$1"; sleep 300 & echo ready`, path)
	pipe := open(t, path)
	<-lines
	<-p.Exited()
	p.Stop(Term)
	p.Kill()
	awaitDeath(t, pipe)
}

func TestEndingQuotesTheEndOfAFlood(t *testing.T) {
	p, _ := start(t, `yes noise | head -n 200000 >&2; echo out of memory >&2; exit 3`)
	<-p.Drained()
	<-p.Exited()
	p.Kill()
	if got, want := p.Ending(), `exit status 3, "out of memory"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if len(p.lastLine) > tailSize {
		t.Errorf("kept %d bytes", len(p.lastLine))
	}
}

func TestMissingProgram(t *testing.T) {
	var w Workspace
	defer w.Close()
	_, err := w.Start([]string{"no-such-solver"}, func(io.Reader) {})
	if err == nil || !strings.Contains(err.Error(), "no-such-solver") {
		t.Errorf("got %v", err)
	}
}

func TestCloseRemovesFiles(t *testing.T) {
	var w Workspace
	f, err := w.Create("instance.wcnf")
	if err != nil {
		t.Fatal(err)
	}
	f.Close()
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Dir(f.Name())); !os.IsNotExist(err) {
		t.Errorf("the directory remains: %v", err)
	}
}

// TestNothingOutlivesAKilledParent runs itself as the parent, whose child has a child.
func TestNothingOutlivesAKilledParent(t *testing.T) {
	if path := os.Getenv("LIFELINE"); path != "" {
		var w Workspace
		w.Create("instance.wcnf")
		w.Start([]string{"sh", "-c", `trap '' TERM; exec 3>"$1"; sleep 300 & echo >&3; wait`, "sh", path}, func(io.Reader) {})
		fmt.Println("started")
		time.Sleep(time.Hour)
	}
	path, temp := lifeline(t), t.TempDir()
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), "LIFELINE="+path, "TMPDIR="+temp)
	stdout, _ := parent.StdoutPipe()
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	pipe := open(t, path)
	pipe.Read(make([]byte, 1))
	stdout.Read(make([]byte, 1))
	if files, _ := os.ReadDir(temp); len(files) != 1 {
		t.Errorf("the parent made %d directories, want 1", len(files))
	}
	parent.Process.Kill()
	parent.Wait()

	awaitDeath(t, pipe)
	for range 6000 {
		if files, _ := os.ReadDir(temp); len(files) == 0 {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Error("the temporary files remain")
}
