package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/slimsat/slimsat/internal/tool/slurm"
)

var remedies = map[slurm.Cause]string{
	slurm.OutOfMemory: "a job ran out of memory; to ask for more, end the command with -- --mem=SIZE",
	slurm.TimedOut:    "a job reached Slurm's time limit; to ask for more, end the command with -- --time=MINUTES",
}

// recall notes how each of these attempts ended, once. It asks the site's accounts only about failures that the controller has forgotten.
func (w *watch) recall(ctx context.Context, over []*remote) {
	if len(over) == 0 {
		return
	}
	if folder, err := os.Open(filepath.Join(w.Folder, runsFolder)); err == nil {
		folder.Close() // this has NFS look for new files
	}
	var forgotten []*remote
	var jobs []int
	for _, r := range over {
		if !r.ended.IsZero() {
			continue
		}
		r.seen, r.ended = w.queue[r.task.id()], time.Now()
		if r.seen.State == "" && w.site.Accounting && !w.store.has(r.name) {
			forgotten, jobs = append(forgotten, r), append(jobs, r.task.Job)
		}
	}
	if slices.Sort(jobs); len(jobs) == 0 {
		return
	}
	history, err := w.client.History(ctx, slices.Compact(jobs))
	if err != nil && ctx.Err() == nil {
		w.warn(err.Error() + "; going by the jobs' logs")
	}
	for _, r := range forgotten {
		if t := history[r.task.id()]; !t.Active() { // the accounts may lag
			r.seen = t
		}
	}
}

// settle reports whether the run is finished, now that its attempt is over.
// If not, it awaits a file that is late or, if the attempt was an earlier session's, is left to be submitted.
func (w *watch) settle(r *remote) bool {
	if !r.awaited && r.reported {
		return false
	}
	log := slurm.ReadLog(r.task.folder, r.task.index)
	for _, line := range log.Lines(warningStart) {
		w.warn(unquote(line))
	}
	saved, err := w.store.load(r.name)
	cause, node := slurm.Explain(r.seen, log)
	unreadable := log.Lines(unreadableStart)
	// The task may have ended well, for all that Slurm says.
	normal := cause == slurm.Completed || cause == slurm.Vanished || cause == slurm.NeverStarted
	switch {
	case saved.Status.final():
	case !r.awaited:
		if r.reported = true; saved.Status == "" && len(unreadable) == 0 || !normal {
			fmt.Fprintf(w.Log, "%s, %s: %s; trying again\n", printable(r.Name), printable(r.solver.Name), r.explain(cause, node, log))
		}
		return false
	case len(unreadable) > 0:
		w.warn(leftOut(errors.New(unquote(unreadable[0]))))
		w.finish(r.job, "unreadable", true)
		return true
	case saved.Status == failed && normal: // by the solver's own fault
	case normal && time.Since(r.ended) < w.lag():
		return false
	default:
		// Only tasks write results, so that one that comes late is never overwritten.
		r.lost = saved.Status == ""
		saved.Status, saved.Note = failed, r.explain(cause, node, log)
		if err != nil {
			w.warn(err.Error())
		}
		if remedy := remedies[cause]; remedy != "" {
			w.warn(remedy)
		}
	}
	r.result = saved
	w.finish(r.job, saved.String(), false)
	return true
}

// explain says why an attempt gave no result.
func (r *remote) explain(cause slurm.Cause, node string, log slurm.Log) string {
	text := "job " + r.task.id().String()
	if node != "" {
		text += " on " + node
	}
	text += " " + string(cause)
	switch cause {
	case slurm.Completed:
		return text + ", but its result has not arrived"
	case slurm.Failed, slurm.Vanished:
		return fmt.Sprintf("%s (%s)", text, printable(cmp.Or(log.LastLine(), "nothing in "+log.Path)))
	}
	return text
}

func unquote(text string) string {
	plain, _ := strconv.Unquote(text)
	return cmp.Or(plain, text)
}
