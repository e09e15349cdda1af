package process

import (
	"os/exec"
	"runtime"
	"syscall"
)

// dieWithParent covers the moment before the janitor learns of the program.
// The signal follows the death of the starting thread, so the goroutine that
// starts and awaits the program keeps that thread to itself.
func dieWithParent(c *exec.Cmd) {
	runtime.LockOSThread()
	c.SysProcAttr.Pdeathsig = syscall.SIGKILL
}
