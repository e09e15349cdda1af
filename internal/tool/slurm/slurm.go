// Package slurm submits job arrays and asks what became of them, through Slurm's own commands.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Client calls the commands that are on the PATH.
type Client struct{}

// Site is what a cluster's configuration says.
type Site struct {
	Name string
	// MaxArray is the most tasks in an array, and MaxJobs the most of all users together.
	MaxArray, MaxJobs int
	// Accounting says that sacct knows the jobs that the controller has forgotten.
	Accounting bool
}

var (
	configLine    = regexp.MustCompile(`(?m)^(\w+) *= (.*)$`)
	maxArrayTasks = regexp.MustCompile(`(?i)\bmax_array_tasks=(\d+)`)
)

// Describe asks the controller for its configuration.
func (Client) Describe(ctx context.Context) (Site, error) {
	text, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return Site{}, err
	}
	config := map[string]string{}
	for _, match := range configLine.FindAllStringSubmatch(text, -1) {
		config[match[1]] = strings.TrimSpace(match[2])
	}
	site := Site{Name: config["ClusterName"], Accounting: config["AccountingStorageType"] == "accounting_storage/slurmdbd"}
	var sizeErr, countErr error
	site.MaxArray, sizeErr = strconv.Atoi(config["MaxArraySize"])
	site.MaxJobs, countErr = strconv.Atoi(config["MaxJobCount"])
	if sizeErr != nil || countErr != nil {
		return Site{}, errors.New("'scontrol show config' does not give MaxArraySize and MaxJobCount")
	}
	if match := maxArrayTasks.FindStringSubmatch(config["SchedulerParameters"]); match != nil {
		most, _ := strconv.Atoi(match[1])
		site.MaxArray = min(site.MaxArray, most)
	}
	if site.MaxArray < 1 {
		return Site{}, fmt.Errorf("the cluster %s allows no job arrays", site.Name)
	}
	return site, nil
}

// interfering matches the variables that would hide jobs from a listing, stand for a reserved option, or pass an enclosing job's memory on.
var interfering = regexp.MustCompile(`^(SQUEUE_\w+|SACCT_\w+|SBATCH_(WAIT|ERROR)|SLURM_MEM_PER_\w+)=`)

// call runs one of Slurm's commands. Its error holds what the command said.
func call(ctx context.Context, program string, args ...string) (string, error) {
	// A command that hangs must not end the watch. sbatch itself tries a full queue for two minutes.
	ctx, cancel := context.WithTimeout(ctx, 5*time.Minute)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, time.Second
	// Long lists of array indices are cut short without SLURM_BITSTR_LEN.
	cmd.Env = append(slices.DeleteFunc(os.Environ(), interfering.MatchString), "SLURM_BITSTR_LEN=0")
	switch err := cmd.Run(); {
	case err == nil, errors.Is(err, exec.ErrWaitDelay):
		return stdout.String(), nil
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("found no %s; run this on a machine that can submit Slurm jobs", program)
	case ctx.Err() != nil:
		return "", fmt.Errorf("%s: %w", program, context.Cause(ctx))
	default:
		said := strings.ReplaceAll(strings.TrimSpace(stderr.String()), program+": error: ", "")
		lines := slices.Compact(strings.Split(said, "\n"))
		return "", fmt.Errorf("%s: %s", program, cmp.Or(strings.Join(lines, "; "), err.Error()))
	}
}
