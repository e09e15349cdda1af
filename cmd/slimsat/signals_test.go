//go:build unix

package main

import (
	"io"
	"math/rand/v2"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"
)

var stopSignals = []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP, syscall.SIGXCPU}

// longComment is more than a pipe holds.
var longComment = "c " + strings.Repeat("x", 2<<20) + "\n"

// A child inherits an ignored signal, but not a handler. So the tests also hold under nohup.
func init() {
	if os.Getenv(asCommand) == "" && signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
}

// startReading returns once the process reads its standard input, and so has its signal handlers.
func startReading(t *testing.T, args ...string) (*process, io.WriteCloser) {
	p := newProcess(t, append(args, "-")...)
	stdin, _ := p.StdinPipe()
	p.start()
	io.WriteString(stdin, longComment)
	return p, stdin
}

func TestSignalWhileParsing(t *testing.T) {
	for _, signal := range stopSignals {
		p, stdin := startReading(t)
		io.WriteString(stdin, "h 1 2 0\n3 -1")
		p.Process.Signal(signal)
		instance{}.check(t, p.wait(), 0)
	}
	p, _ := startReading(t, "--json")
	p.Process.Signal(syscall.SIGTERM)
	if e := p.wait(); e.code != 0 || !strings.Contains(e.stdout, `"status":"UNKNOWN","cost":null`) {
		t.Errorf("got %v", e)
	}
}

func TestSignalAtAnyMoment(t *testing.T) {
	in, rng := endlessInstance(t, 1000), rand.New(rand.NewPCG(1, 1))
	for i := range 30 {
		p, stdin := startReading(t, []string{"--threads=1", "--threads=2", "--quiet"}[i%3])
		io.WriteString(stdin, in.text)
		stdin.Close()
		time.Sleep(time.Duration(rng.Int64N(int64(60 * time.Millisecond))))
		p.Process.Signal(stopSignals[i%len(stopSignals)])
		e := p.wait()
		if code, _ := in.checkText(t, e.stdout); code != e.code || code > 10 || e.stderr != "" {
			t.Fatalf("got %v", e)
		}
	}
}

func TestRepeatedSignalsKeepTheAnswer(t *testing.T) {
	in := endlessInstance(t, 1000)
	for _, signal := range stopSignals {
		p := newProcess(t, in.path).start()
		p.await("o ")
		go func() {
			for p.Process.Signal(signal) == nil {
				time.Sleep(100 * time.Microsecond)
			}
		}()
		in.check(t, p.wait(), 10)
	}
}

func TestNohupKeepsTheRunGoing(t *testing.T) {
	in := newInstance(t, pickOne)
	p := newProcess(t, "-").inShell(`trap '' HUP; exec "$@"`)
	stdin, _ := p.StdinPipe()
	p.start()
	io.WriteString(stdin, longComment)
	p.Process.Signal(syscall.SIGHUP)
	time.Sleep(10 * blockedGrace)
	io.WriteString(stdin, in.text)
	stdin.Close()
	in.check(t, p.wait(), 30)
}
