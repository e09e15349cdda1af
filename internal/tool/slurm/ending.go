package slurm

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Cause is why a task ended, in words for the user.
type Cause string

// The causes that Explain tells apart.
const (
	Completed   Cause = "ended"
	Failed      Cause = "failed"
	TimedOut    Cause = "reached Slurm's time limit"
	OutOfMemory Cause = "ran out of memory"
	NodeLost    Cause = "lost its node"
	Preempted   Cause = "was preempted"
	Cancelled   Cause = "was cancelled"
	Late        Cause = "could not meet its deadline"
	// Vanished and NeverStarted are all that a log can tell if Slurm wrote nothing in it.
	Vanished     Cause = "ended for a reason that Slurm no longer knows"
	NeverStarted Cause = "left the queue without a log, so it was cancelled or its node cannot write to the folder"
)

var finalStates = map[string]Cause{
	"COMPLETED": Completed, "FAILED": Failed, "TIMEOUT": TimedOut, "OUT_OF_MEMORY": OutOfMemory,
	"NODE_FAIL": NodeLost, "BOOT_FAIL": NodeLost, "PREEMPTED": Preempted, "CANCELLED": Cancelled, "DEADLINE": Late,
}

// notices are what slurmstepd writes to the log of a job that it ends. The first that matches counts.
var notices = []struct {
	*regexp.Regexp
	Cause
}{
	{notice(`oom[-_]kill event|[Ee]xceeded (job |virtual )?memory limit`), OutOfMemory},
	{notice(`\*\*\* JOB .* DUE TO TIME LIMIT`), TimedOut},
	{notice(`\*\*\* JOB .* DUE TO NODE FAILURE`), NodeLost},
	{notice(`\*\*\* JOB .* DUE TO PREEMPTION`), Preempted},
	{notice(`\*\*\* JOB .* CANCELLED AT`), Cancelled},
}

// notice matches only Slurm's own lines, which start with the daemon's name or, in later releases, the time.
func notice(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`(?m)^(slurmstepd\S*|\[[-:.T\d]+\]) error: .*(` + pattern + `)`)
}

const logEnding, startLine = ".log", "started on "

// Log is what a task and Slurm wrote during its last attempt.
type Log struct{ Path, Text string }

// ReadLog returns no text for a task of the array in that folder that has not started.
func ReadLog(folder string, index int) Log {
	path := filepath.Join(folder, strconv.Itoa(index)+logEnding)
	text, _ := os.ReadFile(path)
	return Log{path, string(text)}
}

// Lines returns the rest of each line that has this start.
func (l Log) Lines(start string) (rests []string) {
	for line := range strings.Lines(l.Text) {
		if rest, ok := strings.CutPrefix(line, start); ok {
			rests = append(rests, strings.TrimSpace(rest))
		}
	}
	return rests
}

// LastLine returns the last line, unless that only says that the task started.
func (l Log) LastLine() string {
	text := strings.TrimSpace(l.Text)
	if line := text[strings.LastIndexByte(text, '\n')+1:]; !strings.HasPrefix(line, startLine) {
		return line
	}
	return ""
}

// Explain says why a task that is not active ended, and on which node, if any.
// The log stands in for a task that Slurm has forgotten.
func Explain(task Task, log Log) (cause Cause, node string) {
	node = task.Node
	if started := log.Lines(startLine); len(started) > 0 {
		node = cmp.Or(node, started[0])
	}
	cause = finalStates[task.State]
	for _, n := range notices {
		// A site that polls memory, and has no control groups, records its kills as cancelled or failed.
		if (cause == "" || n.Cause == OutOfMemory) && n.MatchString(log.Text) {
			return n.Cause, node
		}
	}
	if log.Text == "" {
		return cmp.Or(cause, NeverStarted), node
	}
	return cmp.Or(cause, Vanished), node
}
