//go:build unix

package process

import "syscall"

// group is a process group. go-cmd makes each program the leader of a new one.
type group int

func adopt(pid int) group { return group(pid) }

func (g group) kill() {
	syscall.Kill(-int(g), syscall.SIGKILL) // fails only if the group has gone already
}

func (g group) stop(signal Signal) {
	number := syscall.SIGTERM
	if signal == Int {
		number = syscall.SIGINT
	}
	syscall.Kill(-int(g), number)
}
