// Package slurmtest gives a test a Slurm cluster of its own, from packaging/slurm-cluster.
package slurmtest

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// Script is the path of packaging/slurm-cluster. It is found before any test changes its folder.
var Script = func() string {
	for dir, _ := os.Getwd(); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, "packaging", "slurm-cluster")
		}
	}
	return ""
}()

// Require skips the test if Slurm is not installed, unless SLIMSAT_REQUIRE_SLURM is 1.
func Require(t *testing.T) {
	t.Helper()
	for _, program := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		_, err := exec.LookPath(program)
		if _, sbinErr := os.Stat("/usr/sbin/" + program); runtime.GOOS == "linux" && (err == nil || sbinErr == nil) {
			continue
		}
		if os.Getenv("SLIMSAT_REQUIRE_SLURM") == "1" {
			t.Fatalf("%s is not installed", program)
		}
		t.Skipf("%s is not installed", program)
	}
}

// Start points Slurm's commands at a new cluster until the test ends. The settings are lines of slurm.conf.
func Start(t *testing.T, settings ...string) {
	t.Helper()
	Require(t)
	var complaints strings.Builder
	script := exec.Command(Script, append(settings, "sh", "-c", `echo "$SLURM_CONF"; exec cat`)...)
	script.Stderr = &complaints
	lifeline, _ := script.StdinPipe() // Start would fail too
	stdout, _ := script.StdoutPipe()
	if err := script.Start(); err != nil {
		t.Fatal(err)
	}
	stop := func() { lifeline.Close(); script.Wait() }
	config, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		stop()
		t.Fatalf("no cluster:\n%s", &complaints)
	}
	t.Cleanup(stop)
	for _, variable := range os.Environ() { // these could lead to another cluster
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "SLURM") || strings.HasPrefix(name, "SBATCH_") {
			t.Setenv(name, "")
			os.Unsetenv(name)
		}
	}
	t.Setenv("SLURM_CONF", strings.TrimSpace(config))
}

// Run returns what a command prints.
func Run(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.Command(args[0], args[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v\n%s", args, err, output)
	}
	return strings.TrimSpace(string(output))
}

// Await returns once the condition holds. Its patience is for a hang, and no target for speed.
func Await(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for started := time.Now(); !condition(); time.Sleep(50 * time.Millisecond) {
		if time.Since(started) > 2*time.Minute {
			t.Fatalf("still waiting for %s", what)
		}
	}
}
