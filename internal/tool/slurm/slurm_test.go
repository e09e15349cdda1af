//go:build unix

package slurm

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// standIn leaves one command on the PATH, for answers that the private cluster cannot give.
func standIn(t *testing.T, name, script string) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
}

func TestDescribe(t *testing.T) {
	const config = "ClusterName = c\nMaxJobCount             = 500\n"
	for text, want := range map[string]string{
		config + "MaxArraySize = 1001\nAccountingStorageType   = accounting_storage/slurmdbd": "{c 1001 500 true} <nil>",
		config + "MaxArraySize = 1001\nSchedulerParameters = defer,max_array_tasks=20":        "{c 20 500 false} <nil>",
		config + "MaxArraySize = 0": "allows no job arrays",
		config:                      "does not give MaxArraySize",
	} {
		standIn(t, "scontrol", "echo '"+text+"'")
		if got := fmt.Sprintln(Client{}.Describe(t.Context())); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if _, err := (Client{}).Queue(t.Context()); err == nil || !strings.Contains(err.Error(), "found no squeue") {
		t.Errorf("got %v", err)
	}
}

func TestRefusalsAreToldApart(t *testing.T) {
	const failed, policy = "sbatch: error: Batch job submission failed: ", "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
	for said, want := range map[string]error{
		"sbatch: error: QOSMaxSubmitJobPerUserLimit\n" + failed + policy:   ErrFull,
		"sbatch: error: AssocGrpSubmitJobsLimit\n" + failed + policy:       ErrFull,
		"sbatch: error: QOSMaxWallDurationPerJobLimit\n" + failed + policy: nil,
		failed + "Resource temporarily unavailable":                        ErrFull,
		failed + "Socket timed out on send/recv operation":                 ErrUnsure,
		failed + "Invalid partition name specified":                        nil,
	} {
		standIn(t, "sbatch", `echo "`+said+`" >&2; exit 1`)
		_, err := Client{}.Submit(t.Context(), Array{Folder: t.TempDir()})
		_, last, _ := strings.Cut(said, failed)
		if err == nil || errors.Is(err, ErrFull) != (want == ErrFull) || errors.Is(err, ErrUnsure) != (want == ErrUnsure) || !strings.Contains(err.Error(), last) {
			t.Errorf("%s: got %v, want %v", said, err, want)
		}
	}
	standIn(t, "sbatch", `echo Welcome; echo '42;other'`)
	if job, err := (Client{}).Submit(t.Context(), Array{Folder: t.TempDir()}); job != 42 || err != nil {
		t.Errorf("got %d, %v", job, err)
	}
}

func TestListings(t *testing.T) {
	standIn(t, "sacct", `echo 'CLUSTER: c
7_0|OUT_OF_MEMORY|n1|None|a|b
7_[1-2,4%2]|CANCELLED by 1000|None assigned|None|x
8_N/A|SOME_NEW_STATE|n2|None|plain
9_N/A|REVOKED||None|elsewhere'`)
	tasks, err := Client{}.History(t.Context(), []int{7})
	const want = "map[7_0:{OUT_OF_MEMORY None n1 a|b} 7_1:{CANCELLED None  x} 7_2:{CANCELLED None  x} 7_4:{CANCELLED None  x} 8_-1:{SOME_NEW_STATE None n2 plain}]"
	if got := fmt.Sprint(tasks); err != nil || got != want || tasks[ID{7, 0}].Active() || tasks[ID{7, 3}].Active() || !tasks[ID{8, -1}].Active() {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestOnlySlurmsOwnLinesExplainAnEnding(t *testing.T) {
	for _, test := range []struct {
		state, log string
		want       Cause
	}{
		{"CANCELLED", "slurmstepd-n1: error: Exceeded job memory limit\n", OutOfMemory},
		{"", "[2026-01-01T00:00:00.000] error: Detected 1 oom_kill event in StepId=1.batch.\n", OutOfMemory},
		{"FAILED", "slimsat: open in/oom-kill event.wcnf: no such file\n", Failed},
		{"NODE_FAIL", "slurmstepd: error: *** JOB 1 ON n1 CANCELLED AT 2026-01-01T00:00:00 ***\n", NodeLost},
	} {
		if got, _ := Explain(Task{State: test.state}, Log{Text: test.log}); got != test.want {
			t.Errorf("%v: got %q", test, got)
		}
	}
}

func TestCheckOptions(t *testing.T) {
	for options, want := range map[string]string{
		"-p short --constraint=a|b --mem 8G --exclusive --wait-all-nodes=1 -dsingleton --cluster-constraint=x": "<nil>",
		"-Jmine": "sets sbatch's -Jmine itself", "--job=mine": "itself", "--output log": "itself", "--array=1": "itself",
		"--wait": "cannot be used", "-M other": "SLURM_CLUSTERS",
		"more": "not an option", "--mem=1G more": "not an option", "-H : -n2": "not an option",
	} {
		if got := fmt.Sprint(CheckOptions(strings.Fields(options), false)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", options, got, want)
		}
	}
	if CheckOptions([]string{"--dependency=afterok:1"}, true) == nil {
		t.Error("a dependency may replace that of a chain")
	}
}

func TestTaskMemory(t *testing.T) {
	t.Setenv("SLURM_MEM_PER_CPU", "")
	if t.Setenv("SLURM_MEM_PER_NODE", "4096"); TaskMemory() != 4<<30 {
		t.Errorf("got %d for a node", TaskMemory())
	}
	t.Setenv("SLURM_MEM_PER_CPU", "512")
	if t.Setenv("SLURM_CPUS_ON_NODE", "2"); TaskMemory() != 1<<30 {
		t.Errorf("got %d for two cores", TaskMemory())
	}
}
