// Package process runs untrusted programs so that none of their processes or
// files outlives this one, even if this one is killed.
package process

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/go-cmd/cmd"
)

const (
	// startPoll paces the wait for a process ID, which go-cmd does not announce.
	startPoll = 50 * time.Microsecond
	// drainTime bounds the wait for output after a kill. Only a descendant that
	// has left the process group can keep the pipes open for that long.
	drainTime = 200 * time.Millisecond
)

// Process is a running program together with its descendants.
type Process struct {
	// Stdin feeds the program. Close it to signal the end of input.
	Stdin *os.File

	command  *cmd.Cmd
	child    *exec.Cmd
	killed   bool // Kill found the program running
	group    group
	janitor  *janitor
	outputs  [2]*os.File
	drained  chan struct{}
	lastLine tail
}

// Start runs args[0] directly, never through a shell. It calls read on a new
// goroutine with the program's output, and discards whatever read leaves.
// The caller must call Kill before it starts another process in the workspace.
func (w *Workspace) Start(args []string, read func(stdout io.Reader)) (*Process, error) {
	inR, inW, inErr := os.Pipe()
	outR, outW, outErr := os.Pipe()
	errR, errW, errErr := os.Pipe()
	defer closeAll(inR, outW, errW)
	p := &Process{Stdin: inW, janitor: w.ensureJanitor(), outputs: [2]*os.File{outR, errR}, drained: make(chan struct{})}

	// With pipes of our own, lines have no length limit and the program's exit
	// is seen even while a descendant holds its output open.
	connect := func(c *exec.Cmd) { p.child, c.Stdin, c.Stdout, c.Stderr = c, inR, outW, errW }
	p.command = cmd.NewCmdOptions(cmd.Options{BeforeExec: []func(*exec.Cmd){connect, dieWithParent}}, args[0], args[1:]...)
	err := errors.Join(inErr, outErr, errErr)
	if err == nil {
		err = p.launch()
	}
	if err != nil {
		closeAll(inW, outR, errR)
		return nil, err
	}
	go p.drain(read)
	return p, nil
}

func (p *Process) launch() error {
	p.command.Start()
	for {
		status := p.command.Status()
		if status.PID != 0 {
			p.group = adopt(status.PID)
			p.janitor.watch(status.PID)
			return nil
		}
		if status.Error != nil {
			return status.Error
		}
		time.Sleep(startPoll)
	}
}

// drain empties both pipes to the end, so that the program never blocks on them.
// A read error only means that Kill has closed them.
func (p *Process) drain(read func(io.Reader)) {
	var readers sync.WaitGroup
	readers.Go(func() { io.Copy(&p.lastLine, p.outputs[1]) })
	read(p.outputs[0])
	io.Copy(io.Discard, p.outputs[0])
	readers.Wait()
	close(p.drained)
}

// Exited is closed when the program itself has ended.
func (p *Process) Exited() <-chan struct{} { return p.command.Done() }

// Drained is closed when the program and its descendants have closed their
// output and all of it has been read.
func (p *Process) Drained() <-chan struct{} { return p.drained }

// Signal names a request to stop, as descriptions do. The zero value is Term.
type Signal string

// The signals on which solvers print their model.
const (
	Term Signal = "TERM"
	Int  Signal = "INT"
)

func (s Signal) String() string { return "SIG" + string(cmp.Or(s, Term)) }

// Stop sends the signal to the process group. Windows has no signals, and kills.
// The descendants of a program that has ended get none, so that they can finish its output.
func (p *Process) Stop(signal Signal) {
	if p.running() {
		p.group.stop(signal)
	}
}

func (p *Process) running() bool {
	select {
	case <-p.Exited():
		return false
	default:
		return true
	}
}

// Kill ends whatever is left of the process group, and waits until read has returned.
func (p *Process) Kill() {
	p.killed = p.running()
	p.group.kill()
	p.Stdin.Close()
	<-p.Exited()
	p.janitor.watch(0)
	Await(context.Background(), p.drained, drainTime)
	closeAll(p.outputs[:]...)
	<-p.drained
}

// Ending says how the program ended, and what it last wrote to standard error.
// It is valid after Kill.
func (p *Process) Ending() string {
	status := p.command.Status()
	how := cmp.Or(status.Error, fmt.Errorf("exit status %d", status.Exit)).Error()
	if line := p.lastLine.String(); line != "" {
		return fmt.Sprintf("%s, %q", how, line)
	}
	return how
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		f.Close()
	}
}
