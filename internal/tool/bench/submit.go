package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/slimsat/slimsat/internal/tool/slurm"
)

const (
	taskMemory = 4 << 30
	// A task reads and copies its instance before the solver's time, and checks the answer after it.
	// slowRate, in bytes a second, allows for a file that is packed to a fiftieth of its size.
	taskOverhead, slowRate = 2 * time.Minute, 200_000
)

// submit sends as many of the runs as the site takes now, in as few arrays as it allows.
func (w *watch) submit(ctx context.Context, runs []*remote) error {
	queued := 0
	for _, t := range w.queue {
		queued += count(t.Active())
	}
	if queued == 0 || w.ceiling == 0 {
		w.ceiling = max(w.site.MaxJobs/2, 1) // the rest is for other users
	}
	// A limit on a user's jobs shows only in a refusal, so it is found by halving.
	for size := w.site.MaxArray; len(runs) > 0 && queued < w.ceiling; {
		size = min(size, len(runs), w.ceiling-queued)
		switch err := w.submitArray(ctx, runs[:size]); {
		case err == nil:
			runs, queued = runs[size:], queued+size
		case errors.Is(err, slurm.ErrFull) && queued+size > 1:
			w.ceiling, size = queued+size-1, max(size/2, 1)
		case errors.Is(err, slurm.ErrUnsure) && ctx.Err() == nil:
			w.warn(err.Error() + "; the runs will be submitted again unless they show up in the queue")
			return nil
		default:
			return err
		}
	}
	if len(runs) > 0 {
		w.warn("the queue has no room for all runs; the rest are submitted as jobs end, but only while this command runs")
	}
	return nil
}

func (w *watch) submitArray(ctx context.Context, runs []*remote) (err error) {
	if w.program, err = w.store.copyProgram(w.program); err != nil {
		return err
	}
	a := &array{Cluster: w.site.Name, Submitted: time.Now(), Program: w.program}
	o := orders{Limit: w.Limit, Seed: w.Seed, Submitted: w.started}
	request := slurm.Array{Tasks: len(runs), AtOnce: w.Jobs, Memory: taskMemory, Options: w.Slurm.Options}
	for _, r := range runs {
		a.Runs = append(a.Runs, r.name)
		o.Runs = append(o.Runs, order{r.name, r.Instance, r.hash, r.solver.recipe, r.solver.identity})
		request.Time = max(request.Time, w.taskTime(r.job))
		if !w.store.has(r.name) { // an earlier failure must not pass for this attempt's
			os.Remove(w.store.resultPath(r.name))
			os.Remove(w.store.tracePath(r.name))
		}
	}
	if w.Jobs > 0 { // Slurm limits each array on its own
		request.After = w.activeJobs()
	}
	if request.Dir, err = os.Getwd(); err != nil {
		return err
	}
	if err := w.store.createArray(a, o); err != nil {
		return err
	}
	if request.Name, request.Folder = a.name, a.folder; !filepath.IsAbs(a.folder) {
		request.Folder = request.Dir + "/" + a.folder // Join would take ".." back along a link
	}
	request.Command = []string{request.Folder + "/../" + w.program, "bench", "--" + TaskFlag, "--", a.folder}
	if a.Job, err = w.client.Submit(ctx, request); err != nil {
		if !errors.Is(err, slurm.ErrUnsure) {
			os.RemoveAll(a.folder)
		}
		return err
	}
	w.arrays[a.name] = a
	for i, r := range runs {
		*r = remote{job: r.job, task: task{a, i}, seen: slurm.Task{State: "PENDING"}, awaited: true}
		w.queue[r.task.id()] = r.seen
	}
	fmt.Fprintf(w.Log, "submitted job %d, an array of %d\n", a.Job, len(runs))
	return a.save()
}

func (w *watch) taskTime(j job) time.Duration {
	total := w.Limit + j.solver.grace() + taskOverhead
	if info, err := os.Stat(j.Path); err == nil {
		total += time.Duration(info.Size()/slowRate) * time.Second
	}
	return total
}
