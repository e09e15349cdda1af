//go:build unix

package process

import (
	"fmt"
	"io"
	"os/exec"
	"syscall"
)

// janitorScript remembers the last process group that it was told of. Its input
// ends when we exit, however we exit, and it then cleans up.
const janitorScript = `trap '' HUP INT TERM
group=0
while read -r line; do group=$line; done
[ "$group" = 0 ] || kill -s KILL -- "-$group"
[ ! -e "$1" ] || command -p rm -rf -- "$1"`

// janitor is a small process that cleans up if we are killed. Linux's parent-death
// signal is not enough: it reaches neither the solver behind a wrapper script nor any file.
type janitor struct {
	shell *exec.Cmd
	input io.WriteCloser
}

// startJanitor returns an idle janitor on a system that has no shell.
func startJanitor(dir string) *janitor {
	shell := exec.Command("/bin/sh", "-c", janitorScript, "slimsat-janitor", dir)
	shell.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // to survive a kill of our group
	input, err := shell.StdinPipe()
	if err != nil || shell.Start() != nil {
		return &janitor{}
	}
	return &janitor{shell, input}
}

// watch names the process group to kill, or 0 for none.
func (j *janitor) watch(group int) {
	if j.shell != nil {
		fmt.Fprintln(j.input, group)
	}
}

func (j *janitor) dismiss() {
	if j.shell != nil {
		j.input.Close()
		j.shell.Wait()
	}
}
