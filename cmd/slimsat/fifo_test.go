//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func newFIFO(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "fifo.toml")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Skip(err)
	}
	return path
}

// withFiles puts paths for the words FIFO, INSTANCE and EXTENDS, a config that extends the FIFO.
func withFiles(t *testing.T, args string) (words []string, fifo string) {
	fifo = newFIFO(t)
	paths := strings.NewReplacer("FIFO", fifo, "INSTANCE", saveText(t, pickOne), "EXTENDS", saveText(t, fmt.Sprintf("extends = %q\n", fifo)))
	for word := range strings.FieldsSeq(args) {
		words = append(words, paths.Replace(word))
	}
	return words, fifo
}

// terminateWhileReading sends SIGTERM once the process has opened the FIFO and waits for more.
func terminateWhileReading(t *testing.T, args string) (*process, ending) {
	words, fifo := withFiles(t, args)
	p := newProcess(t, words...).start()
	opened := make(chan *os.File, 1)
	go func() {
		writer, _ := os.OpenFile(fifo, os.O_WRONLY, 0)
		p.Process.Signal(syscall.SIGTERM)
		opened <- writer
	}()
	e := p.wait()
	select {
	case writer := <-opened:
		writer.Close()
	default:
	}
	return p, e
}

var blockedInputs = []string{
	"FIFO", "INSTANCE --config FIFO", "INSTANCE --config EXTENDS", "INSTANCE --config FIFO --boost true", "INSTANCE --initial FIFO",
}

func TestNoInputOutlastsTheTimeLimit(t *testing.T) {
	for _, args := range append(blockedInputs, "INSTANCE --trace FIFO") {
		words, _ := withFiles(t, args+" 0.1")
		instance{}.check(t, runProcess(t, "", words...), 0)
	}
	for args, want := range map[string]string{"INSTANCE --output FIFO 0.3": "stopped while waiting", "INSTANCE --checkpoint FIFO": "not a regular file"} {
		words, _ := withFiles(t, args)
		if e := runProcess(t, "", words...); e.code != 1 || !strings.Contains(e.stderr, want) {
			t.Errorf("slimsat %s: got %v", args, e)
		}
	}
}

func TestNoInputOutlastsASignal(t *testing.T) {
	for _, args := range blockedInputs {
		_, e := terminateWhileReading(t, args)
		instance{}.check(t, e, 0)
	}
}

func TestAStalledPipeDoesNotOutlastASignal(t *testing.T) {
	in, trace := endlessInstance(t, 500), newFIFO(t)
	pipe, err := syscall.Open(trace, syscall.O_RDWR|syscall.O_NONBLOCK|syscall.O_CLOEXEC, 0)
	if err != nil {
		t.Skip(err)
	}
	defer syscall.Close(pipe)
	p := newProcess(t, in.path, "--trace", trace, "--output", newFIFO(t)).start()
	p.await("o ")
	for err == nil { // until the pipe is full
		_, err = syscall.Write(pipe, []byte{'\n'})
	}
	p.Process.Signal(syscall.SIGTERM)
	e := p.wait()
	if code, _ := in.checkText(t, e.stdout); code != 10 || e.code != 1 || strings.Count(e.stderr, "stopped while waiting") != 2 {
		t.Errorf("got %v", e)
	}
}

func TestOtherCommandsDieOnSIGTERM(t *testing.T) {
	t.Chdir(t.TempDir())
	os.WriteFile("in.wcnf", []byte(pickOne), 0o644)
	for _, args := range []string{
		"verify FIFO INSTANCE", "verify INSTANCE FIFO", "convert FIFO -", "inspect FIFO", "report FIFO", "config show FIFO",
		"config check EXTENDS", "backends --config FIFO", "bench --config FIFO .", "bench --config default --best-known FIFO .",
	} {
		if p, e := terminateWhileReading(t, args); p.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGTERM {
			t.Errorf("slimsat %s: got %v", args, e)
		}
	}
}
