package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Array is a job array to submit. Its tasks are numbered from 0, and each has one core.
type Array struct {
	Name  string
	Tasks int
	// AtOnce limits the tasks that run at a time, unless it is 0.
	AtOnce int
	// After lists the jobs that must end first.
	After []int
	// Time and Memory, in bytes, are those of each task.
	Time   time.Duration
	Memory int64
	// Options are the user's, for sbatch. They override the time, the cores and the memory.
	Options []string
	// Folder receives the job script and the logs, and Command runs in Dir. Both are absolute.
	Folder, Dir string
	Command     []string
}

// script takes every name as an argument, so that none is ever read as code.
// The first is the folder of a log that Slurm cannot open for it, or is empty.
const script = `#!/bin/sh
[ -z "$1" ] || exec >"$1/$SLURM_ARRAY_TASK_ID` + logEnding + `" 2>&1
echo "` + startLine + `$SLURMD_NODENAME"
cd "$2" && shift 2 && exec "$@"
`

// Submit's error may be one of these.
var (
	// ErrFull means that fewer tasks, or the same ones later, may be accepted.
	ErrFull = errors.New("the queue is full")
	// ErrUnsure means that the array may have been accepted. If so, it will be in the queue under its name.
	ErrUnsure = errors.New("the controller did not answer")
)

var (
	full   = regexp.MustCompile(`SubmitJob|temporarily un|queue full`)
	unsure = regexp.MustCompile(`(?i)timed out|unable to contact|zero bytes|connection (failure|reset)|standby mode|signal: `)
	jobID  = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)
)

// Submit returns the array's job ID.
func (Client) Submit(ctx context.Context, a Array) (int, error) {
	scriptPath := filepath.Join(a.Folder, "job.sh")
	if err := os.WriteFile(scriptPath, []byte(script), 0o666); err != nil {
		return 0, err
	}
	pattern, ownLog := strings.ReplaceAll(a.Folder, "%", "%%")+"/%a"+logEnding, ""
	if strings.Contains(a.Folder, `\`) { // it turns off %a, and nothing escapes that
		pattern, ownLog = "/dev/null", a.Folder
	}
	text, err := call(ctx, "sbatch", slices.Concat(a.flags(pattern), a.Options, []string{scriptPath, ownLog, a.Dir}, a.Command)...)
	switch {
	case err == nil:
	case errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil || unsure.MatchString(err.Error()):
		return 0, fmt.Errorf("%w (%w)", ErrUnsure, err)
	case full.MatchString(err.Error()):
		return 0, fmt.Errorf("%w (%w)", ErrFull, err)
	default:
		return 0, err
	}
	match := jobID.FindStringSubmatch(text) // a site's wrapper may print more
	if match == nil {
		return 0, fmt.Errorf("sbatch printed %q and no job ID; look for %s in the queue", text, a.Name)
	}
	return strconv.Atoi(match[1])
}

func (a Array) flags(logPattern string) []string {
	indices := fmt.Sprintf("--array=0-%d", a.Tasks-1)
	if a.AtOnce > 0 {
		indices += fmt.Sprintf("%%%d", a.AtOnce)
	}
	flags := []string{
		"--parsable", "--job-name=" + a.Name, indices,
		"--output=" + logPattern, "--open-mode=truncate",
		"--nodes=1", "--ntasks=1", "--cpus-per-task=1", "--requeue",
		fmt.Sprintf("--time=%d", (a.Time+time.Minute-1)/time.Minute),
	}
	if !given(a.Options, "--mem", "--mem-per-cpu", "--mem-per-gpu") { // they exclude each other
		flags = append(flags, fmt.Sprintf("--mem=%dM", a.Memory>>20))
	}
	if len(a.After) > 0 {
		flags = append(flags, "--dependency=afterany:"+Join(a.After, ":"))
	}
	return flags
}

// given reports whether one of the names is among the options.
func given(options []string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		return slices.ContainsFunc(options, func(word string) bool { return means(word, name) })
	})
}

// means reports whether sbatch may take the word for the option. It accepts long ones cut short.
func means(word, option string) bool {
	if len(option) == len("-x") {
		return strings.HasPrefix(word, option)
	}
	word, _, _ = strings.Cut(word, "=")
	return len(word) > len("--") && strings.HasPrefix(word, "--") && strings.HasPrefix(option, word)
}

// CheckOptions refuses the user's options that would take an array's tasks or their logs out of sight.
// Chained says that arrays will have to wait for each other.
func CheckOptions(options []string, chained bool) error {
	const otherCluster = "in place of %s, set SLURM_CLUSTERS to one cluster, so that squeue looks there too"
	if os.Getenv("SBATCH_CLUSTERS") != "" {
		return fmt.Errorf(otherCluster, "SBATCH_CLUSTERS")
	}
	for i, word := range options {
		switch one := options[i : i+1]; {
		case word == ":" || word == "--" || !strings.HasPrefix(word, "-") && (i == 0 || !mayTakeValue(options[i-1])):
			return fmt.Errorf("%q is not an option of sbatch", word)
		case given(one, "-M", "--clusters"):
			return fmt.Errorf(otherCluster, word)
		case given(one, "-a", "--array", "-J", "--job-name", "-o", "--output", "-e", "--error", "-D", "--chdir"):
			return fmt.Errorf("slimsat sets sbatch's %s itself", word)
		case given(one, "-W", "--wait", "--wrap", "--test-only", "-Q", "--quiet"), chained && given(one, "-d", "--dependency"):
			return fmt.Errorf("sbatch's %s cannot be used here", word)
		}
	}
	return nil
}

func mayTakeValue(word string) bool {
	return len(word) == len("-x") && word[0] == '-' || strings.HasPrefix(word, "--") && !strings.Contains(word, "=")
}
