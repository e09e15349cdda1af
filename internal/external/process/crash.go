package process

import "syscall"

const (
	// shellSignalBase plus a signal is the exit code of a wrapper whose program died of that signal.
	shellSignalBase = 128
	// windowsErrorBase is the first exit code that stands for an unhandled exception.
	windowsErrorBase = 0xC000_0000
)

// Crashed reports whether the program died of a fault, or of a SIGKILL that
// was not ours, as when memory runs out. It is valid after Kill.
func (p *Process) Crashed() bool {
	if p.child.ProcessState == nil {
		return false
	}
	status := p.child.ProcessState.Sys().(syscall.WaitStatus)
	signal := syscall.Signal(status.ExitStatus() - shellSignalBase)
	if status.Signaled() {
		signal = status.Signal()
	}
	switch signal {
	case syscall.SIGSEGV, syscall.SIGBUS, syscall.SIGABRT, syscall.SIGFPE, syscall.SIGILL, syscall.SIGTRAP:
		return true
	case syscall.SIGKILL:
		return !p.killed
	}
	return status.Exited() && uint32(status.ExitStatus()) >= windowsErrorBase
}
