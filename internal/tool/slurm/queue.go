package slurm

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// ID names a task of a job array. A plain job has the index -1.
type ID struct{ Job, Index int }

func (id ID) String() string { return fmt.Sprintf("%d_%d", id.Job, id.Index) }

// Task is what Slurm says of a task. The zero value stands for one that it does not know.
type Task struct {
	// State is as in squeue's manual, such as PENDING or NODE_FAIL.
	State string
	// Reason says why it is pending.
	Reason     string
	Node, Name string
}

// Active reports whether the task may yet run, or is running. Every state but the final ones counts, since releases add some.
func (t Task) Active() bool {
	_, final := finalStates[t.State]
	return t.State != "" && !final
}

// Pending reports whether the task waits for a node.
func (t Task) Pending() bool { return t.State == "PENDING" }

// Queue returns all the user's tasks that the controller knows, with one request.
// It forgets a task some time after its end: MinJobAge, which is 5 minutes by default.
func (Client) Queue(ctx context.Context) (map[ID]Task, error) {
	text, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=all",
		"--user="+strconv.Itoa(os.Getuid()), "--format=%F_%K|%T|%N|%r|%j")
	return parseTasks(text), err
}

// History returns the last state of each task of these jobs, from the site's accounts.
func (Client) History(ctx context.Context, jobs []int) (map[ID]Task, error) {
	args := []string{"--noheader", "--parsable2", "--allocations", "--jobs=" + Join(jobs, ","), "--format=JobID,State,NodeList,Reason,JobName"}
	if cluster := os.Getenv("SLURM_CLUSTERS"); cluster != "" { // the other commands read it themselves
		args = append(args, "--clusters="+cluster)
	}
	text, err := call(ctx, "sacct", args...)
	return parseTasks(text), err
}

// Join lists job IDs.
func Join(jobs []int, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(jobs), "[]"), " ", separator)
}

// taskLine allows for sacct's "CANCELLED by 1000", and for indices such as [0-3,7%2].
var taskLine = regexp.MustCompile(`(?m)^(\d+)_\[?([-,\d]+|N/A)(?:%\d+)?\]?\|([A-Z_]+)[^|\n]*\|([^|\n]*)\|([^|\n]*)\|(.*)$`)

func parseTasks(text string) map[ID]Task {
	tasks := map[ID]Task{}
	for _, match := range taskLine.FindAllStringSubmatch(text, -1) {
		job, _ := strconv.Atoi(match[1])
		task := Task{State: match[3], Node: strings.TrimSuffix(match[4], "None assigned"), Reason: match[5], Name: match[6]}
		if task.State == "REVOKED" { // another cluster of a federation has it, and its own line
			continue
		}
		for span := range strings.SplitSeq(match[2], ",") {
			first, last := -1, -1
			if n, _ := fmt.Sscanf(span, "%d-%d", &first, &last); n == 1 {
				last = first
			}
			for index := first; index <= min(last, maxIndex); index++ {
				tasks[ID{job, index}] = task
			}
		}
	}
	return tasks
}

// maxIndex is the highest that any site can allow.
const maxIndex = 4_000_000
