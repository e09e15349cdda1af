package bench

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/internal/tool/slurm"
)

const (
	// The pause between two looks at the queue is a quarter of the time so far, within these bounds.
	shortestPause, longestPause = 2 * time.Second, time.Minute
	// defaultLag is how long a file or a job may take to appear. NFS caches a folder for up to a minute.
	defaultLag = 90 * time.Second
)

// Slurm says how to make the runs on a cluster. The nodes must see the
// current folder, the instances and the results' folder under the same names.
type Slurm struct {
	// Options go to sbatch.
	Options []string

	// These replace the defaults.
	client     client
	pause, lag time.Duration
}

// client is a slurm.Client.
type client interface {
	Describe(context.Context) (slurm.Site, error)
	Submit(context.Context, slurm.Array) (int, error)
	Queue(context.Context) (map[slurm.ID]slurm.Task, error)
	History(context.Context, []int) (map[slurm.ID]slurm.Task, error)
}

// task is an array's attempt at a run.
type task struct {
	*array
	index int
}

func (t task) id() slurm.ID { return slurm.ID{Job: t.Job, Index: t.index} }

// remote is a job whose run is to be made on the cluster.
type remote struct {
	job
	// task is the latest attempt, if there is one, and seen is the last that Slurm said of it.
	task task
	seen slurm.Task
	// awaited says that the attempt was not over when this session began. A run gets only one such.
	awaited bool
	// reported says that the failure of an earlier session's attempt has been shown.
	reported bool
	// ended is when the attempt was first seen to be over.
	ended time.Time
}

// watch is a session on a cluster. All that it knows is in the store or in the queue, so any other can take over.
type watch struct {
	*session
	client  client
	started time.Time
	site    slurm.Site
	arrays  map[string]*array
	queue   map[slurm.ID]slurm.Task
	open    []*remote

	// ceiling is the most jobs that the user may have in the queue, as far as is known.
	ceiling  int
	program  string
	progress string // as last shown
}

// workOnCluster submits the jobs that are not in the queue yet, and waits for all. If ctx ends, they stay there.
func (s *session) workOnCluster(ctx context.Context, jobs []job) (err error) {
	fmt.Fprintf(s.Log, "%d of %d runs to do on Slurm: up to %v of solving in all\n", len(jobs), s.total, time.Duration(len(jobs))*s.Limit)
	if len(jobs) > 0 {
		w := &watch{session: s, client: cmp.Or[client](s.Slurm.client, slurm.Client{}), started: time.Now()}
		for _, j := range jobs {
			w.open = append(w.open, &remote{job: j})
		}
		if w.site, err = w.client.Describe(ctx); err != nil {
			return err
		}
		if err := w.run(ctx); err != nil {
			if active := w.activeJobs(); len(active) > 0 {
				fmt.Fprintf(s.Log, "the submitted runs go on; to end them: scancel %s\n", slurm.Join(active, " "))
			}
			return cmp.Or(context.Cause(ctx), err)
		}
	}
	s.store.tidy()
	return nil
}

func (w *watch) run(ctx context.Context) (err error) {
	for ctx.Err() == nil {
		// The arrays come first, so that the queue is the newer of the two.
		if w.arrays, err = w.store.readArrays(w.arrays); err != nil {
			return err
		}
		switch queue, err := w.client.Queue(ctx); {
		case err == nil:
			w.queue = queue
			if err := w.update(ctx); err != nil || len(w.open) == 0 {
				return err
			}
		case w.queue == nil || ctx.Err() != nil:
			return err
		default: // a controller restarts now and then, and the jobs go on
			w.warn(err.Error() + "; still waiting")
		}
		process.Await(ctx, nil, cmp.Or(w.Slurm.pause, pauseAfter(time.Since(w.started))))
	}
	return ctx.Err()
}

func pauseAfter(elapsed time.Duration) time.Duration {
	return min(max(elapsed/4, shortestPause), longestPause)
}

func (w *watch) lag() time.Duration { return cmp.Or(w.Slurm.lag, defaultLag) }

// update brings each open run a step further, by the latest look at the queue.
func (w *watch) update(ctx context.Context) error {
	if err := w.findAttempts(); err != nil {
		return err
	}
	var over, unsent []*remote
	for _, r := range w.open {
		if r.task.array != nil && !w.active(r.task) {
			over = append(over, r)
		}
	}
	w.recall(ctx, over)
	finished := map[*remote]bool{}
	for _, r := range over {
		finished[r] = w.settle(r)
	}
	w.open = slices.DeleteFunc(w.open, func(r *remote) bool { return finished[r] })
	for _, r := range w.open {
		if !r.awaited && (r.task.array == nil || !w.active(r.task)) {
			unsent = append(unsent, r)
		}
	}
	if err := w.submit(ctx, unsent); err != nil {
		return err
	}
	w.showProgress()
	return nil
}

// findAttempts gives each open run the task that is active, or else the one that was awaited, or else the latest.
func (w *watch) findAttempts() error {
	for id, t := range w.queue {
		if a := w.arrays[t.Name]; a != nil && a.Job == 0 { // its submitter did not learn of the job, or was killed
			a.Job = id.Job
			if err := a.save(); err != nil {
				return err
			}
		}
	}
	open := map[string]*remote{}
	for _, r := range w.open {
		if open[r.name] = r; r.task.array != nil && r.task.Job == 0 {
			r.task = task{} // its record has been read anew, or is gone
		}
	}
	for _, a := range w.arrays {
		for i, name := range a.Runs {
			r, t := open[name], task{a, i}
			switch {
			case r == nil:
			case a.Cluster != w.site.Name:
				return fmt.Errorf("some runs were submitted to the cluster %s, and this is %s; resume there, or remove %s", a.Cluster, w.site.Name, a.folder)
			case w.active(t) && (a.Job != 0 || !r.awaited):
				r.task, r.seen, r.awaited, r.ended = t, w.queue[t.id()], a.Job != 0, time.Time{}
			case a.Job != 0 && (r.task.array == nil || !r.awaited && !w.active(r.task) && a.Job > r.task.Job):
				r.task, r.seen, r.ended = t, slurm.Task{}, time.Time{}
			}
		}
	}
	return nil
}

// active includes a task whose submission may still be on its way.
func (w *watch) active(t task) bool {
	if t.Job == 0 {
		return time.Since(t.Submitted).Abs() < w.lag()
	}
	return w.queue[t.id()].Active()
}

// activeJobs returns the IDs of the store's arrays that have a task in the queue.
func (w *watch) activeJobs() []int {
	active, jobs := map[int]bool{}, []int(nil)
	for id, t := range w.queue {
		active[id.Job] = active[id.Job] || t.Active()
	}
	for _, a := range w.arrays {
		if active[a.Job] {
			jobs = append(jobs, a.Job)
		}
	}
	slices.Sort(jobs)
	return jobs
}

// showProgress prints a line whenever it differs from the last.
func (w *watch) showProgress() {
	var running, pending, unsent, ended int
	reasons := map[string]bool{}
	for _, r := range w.open {
		switch {
		case !r.awaited:
			unsent++
		case r.seen.Pending():
			pending++
			reasons[r.seen.Reason] = true
		case r.seen.Active():
			running++
		default:
			ended++
		}
	}
	delete(reasons, "")
	delete(reasons, "None")
	line := fmt.Sprintf("[%d/%d] %d running, %d pending", w.done, w.total, running, pending)
	if len(reasons) > 0 {
		line += " (" + strings.Join(slices.Sorted(maps.Keys(reasons)), ", ") + ")"
	}
	if unsent > 0 {
		line += fmt.Sprintf(", %d still to submit", unsent)
	}
	if ended > 0 {
		line += fmt.Sprintf(", %d ended but not yet in %s", ended, filepath.Join(w.Folder, runsFolder))
	}
	if line != w.progress && len(w.open) > 0 {
		w.progress = line
		fmt.Fprintln(w.Log, line)
	}
}
