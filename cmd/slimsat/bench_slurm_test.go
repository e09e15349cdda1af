//go:build linux

package main

import (
	"os"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/slurmtest"
)

func TestBenchOnSlurmSharesItsStoreWithLocalRuns(t *testing.T) {
	slurmtest.Start(t, "MaxArraySize=4")
	inBenchFolder(t)
	const common = "bench|--config|default|--config|mine.toml|--time|10m|"
	for _, test := range []struct {
		args string // split at "|"
		code int
		want string
	}{
		{"--slurm|in|--|--partition=absent", 1, "sbatch: invalid partition specified: absent"},
		{"--slurm|in|--|-p|main|--mem=500M", 0, "default  0.6667  2     2       2        0      0\nmine     0.6667"},
		{"--slurm|in", 0, "0 of 6 runs to do on Slurm"},
		{"in", 0, "0 of 6 runs to do"},
		{"--slurm|in|--|--array=1", 2, "sets sbatch's --array=1 itself"},
		{"in|--|--mem=1G", 2, "need --slurm"},
		{"--slurm|in|in", 2, "expected one folder"},
		{"--slurm-task|in", 1, "no task of a job array"},
	} {
		e := runProcess(t, "", strings.Split(common+test.args, "|")...)
		if e.code != test.code || !strings.Contains(e.stdout+e.stderr, test.want) {
			t.Errorf("%s: got %v\nwant %d and %q", test.args, e, test.code, test.want)
		}
	}
	if files, _ := os.ReadDir("slimsat-bench/runs"); len(files) != 12 {
		t.Errorf("want a result and a trace for each run, got %v", files)
	}
}
