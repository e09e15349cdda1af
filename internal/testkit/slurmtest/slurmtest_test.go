//go:build linux

package slurmtest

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

// The job has a clean environment and ignores SIGTERM. It holds a pipe open for as long as it lives.
const leaveAJob = `set -e
srun -N2 printenv SLURMD_NODENAME | sort | xargs
sbatch --quiet --export=NONE --output=/dev/null --wrap="trap '' TERM; sleep 600 >alive"
echo "$SLURM_CONF"
read line
exit 7`

func TestTwoClustersLeaveNothingBehindHoweverTheyEnd(t *testing.T) {
	Require(t)
	for _, killed := range []bool{false, true} {
		t.Run(fmt.Sprint("killed=", killed), func(t *testing.T) {
			t.Parallel()
			script := exec.Command(Script, "sh", "-c", leaveAJob)
			script.Dir, script.Stderr = t.TempDir(), t.Output()
			if err := syscall.Mkfifo(filepath.Join(script.Dir, "alive"), 0o600); err != nil {
				t.Fatal(err)
			}
			stdin, _ := script.StdinPipe()
			stdout, _ := script.StdoutPipe()
			if err := script.Start(); err != nil {
				t.Fatal(err)
			}
			defer stdin.Close()
			lines := bufio.NewScanner(stdout)
			next := func() string { lines.Scan(); return lines.Text() }
			nodes, config := next(), next()
			if nodes != "n1 n2" || config == "" {
				t.Fatalf("the nodes are %q, and the configuration is %q", nodes, config)
			}
			alive, err := os.Open(filepath.Join(script.Dir, "alive")) // returns once the job has the other end
			if err != nil {
				t.Fatal(err)
			}
			defer alive.Close()
			expectLoopback(t, config)
			daemons, _ := filepath.Glob(filepath.Join(filepath.Dir(config), "*.pid"))
			for i, file := range daemons {
				daemons[i] = "/proc/" + Run(t, "cat", file) + "/exe"
			}

			if killed {
				script.Process.Kill()
			} else {
				fmt.Fprintln(stdin)
			}
			if script.Wait(); !killed && script.ProcessState.ExitCode() != 7 {
				t.Errorf("the script ended with %v", script.ProcessState)
			}
			alive.SetReadDeadline(time.Now().Add(time.Minute))
			if _, err := io.ReadAll(alive); err != nil {
				t.Errorf("the job lives on: %v", err)
			}
			Await(t, "the folder to go", func() bool { _, err := os.Stat(filepath.Dir(config)); return err != nil })
			for _, daemon := range daemons {
				if program, err := os.Readlink(daemon); err == nil {
					t.Errorf("%s lives on", program)
				}
			}
			if len(daemons) != 4 {
				t.Errorf("the daemons were %q", daemons)
			}
		})
	}
}

func expectLoopback(t *testing.T, config string) {
	sockets := Run(t, "cat", "/proc/net/tcp")
	for port := range strings.FieldsSeq(Run(t, "sed", "-n", `s/.*Port=\([0-9]*\).*/\1/p`, config)) {
		var number int
		fmt.Sscan(port, &number)
		if !strings.Contains(sockets, fmt.Sprintf("7F:%04X 00000000:0000 0A", number)) { // 127, in a little-endian address
			t.Errorf("nothing listens on a loopback address at port %s", port)
		}
	}
}
