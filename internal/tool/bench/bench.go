// Package bench runs solvers over many instances, checks every answer, and
// scores them as the MaxSAT Evaluation does.
package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// Bench is a comparison to make.
type Bench struct {
	Instances []Instance
	Solvers   []Solver
	Limit     time.Duration
	Seed      uint64
	// Jobs is the number of runs at a time. On a cluster, 0 leaves it to Slurm.
	Jobs int
	// Slurm, unless it is nil, has the runs made on a cluster.
	Slurm *Slurm
	// Folder receives the results. The runs that it already holds are not repeated.
	Folder string
	// Log receives a line for each run, and the warnings.
	Log io.Writer
}

// entry is one instance with a run for each solver.
type entry struct {
	Instance
	hash  string // of the file
	runs  []run
	units wcnf.Units // once scored
	known uint64     // the cost that Known stands for, once scored; or search.NoCost
	best  uint64     // the lowest cost that is known or that a run found, once scored; or search.NoCost
	// unreadable is guarded by session.mu while runs are under way.
	unreadable bool
}

// run is one solver on one instance.
type run struct {
	solver *Solver
	// name is that of its files, without their endings.
	name string
	result
	// lost says that the run's job ended without a result, so that the units are not known.
	lost bool
}

// job is a run that is still to do.
type job struct {
	*entry
	*run
}

// session is a Bench under way.
type session struct {
	*Bench
	store store

	mu          sync.Mutex // guards the rest, and Log
	done, total int
	unsaved     int // of those done
	warned      map[string]bool
}

// Run makes the runs that are missing, and scores them all. If ctx ends,
// it stops the solvers, but not the jobs on a cluster, and returns an error; the finished runs are kept.
func (b *Bench) Run(ctx context.Context) (*Standings, error) {
	store, err := openStore(b.Folder)
	if err != nil {
		return nil, err
	}
	s := &session{Bench: b, store: store, warned: map[string]bool{}}
	entries, jobs := s.plan()
	work := s.work
	if b.Slurm != nil {
		work = s.workOnCluster
	}
	if err := work(ctx, jobs); err != nil {
		return nil, fmt.Errorf("%w; %d of %d runs are saved, and the same command resumes", err, s.done-s.unsaved, s.total)
	}
	entries = slices.DeleteFunc(entries, func(e *entry) bool { return e.unreadable })
	if len(entries) == 0 {
		return nil, errors.New("none of the instances can be read")
	}
	return score(b, store, entries), nil
}

// plan looks up each run in the store.
func (s *session) plan() (entries []*entry, jobs []job) {
	for _, instance := range s.Instances {
		hash, err := hashFile(instance.Path)
		if err != nil {
			s.warn(leftOut(err))
			continue
		}
		e := &entry{Instance: instance, hash: hash, runs: make([]run, len(s.Solvers))}
		entries = append(entries, e)
		for i := range e.runs {
			r := &e.runs[i]
			r.solver = &s.Solvers[i]
			r.name = runName(instance, hash, r.solver, s.Limit, s.Seed)
			if r.result, err = s.store.load(r.name); err != nil {
				s.warn(err.Error() + "; repeating that run")
			}
			if s.total++; !r.Status.final() {
				jobs = append(jobs, job{e, r})
			} else {
				s.done++
			}
		}
	}
	return entries, jobs
}

// work does the jobs in order, until the first that cannot be run or saved.
func (s *session) work(ctx context.Context, jobs []job) error {
	rounds := time.Duration((len(jobs) + s.Jobs - 1) / s.Jobs)
	fmt.Fprintf(s.Log, "%d of %d runs to do, %d at a time: up to %v of solving\n", len(jobs), s.total, s.Jobs, rounds*s.Limit)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	queue := make(chan job, len(jobs))
	for _, j := range jobs {
		queue <- j
	}
	close(queue)

	var workers sync.WaitGroup
	for range min(s.Jobs, len(jobs)) {
		workers.Go(func() {
			var last problem // the next job is likely to be on the same instance
			for j := range queue {
				if err := s.do(ctx, j, &last); err != nil {
					stop(err)
					return
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

func (s *session) do(ctx context.Context, j job, p *problem) (err error) {
	if p.Path != j.Path && ctx.Err() == nil {
		*p = readProblem(j.Instance, s.warn)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if p.err != nil {
		s.warn(leftOut(p.err))
		s.finish(j, "unreadable", true)
		return nil
	}
	if j.result, err = j.solver.run(ctx, p, s.Limit, s.Seed, s.store.tracePath(j.name)); err != nil {
		return err
	}
	j.Units = p.formula.Units()
	if err := s.store.save(j); err != nil {
		return err
	}
	s.finish(j, j.result.String(), false)
	return nil
}

func (s *session) finish(j job, outcome string, unreadable bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.done++
	s.unsaved += count(unreadable || j.lost)
	j.unreadable = j.unreadable || unreadable
	fmt.Fprintf(s.Log, "[%d/%d] %s, %s: %s\n", s.done, s.total, printable(j.Name), printable(j.solver.Name), outcome)
}

const warningStart = "slimsat: warning: "

// warn says each thing once, although several workers may read the same instance.
func (s *session) warn(message string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.warned[message] {
		s.warned[message] = true
		fmt.Fprintln(s.Log, warningStart+message)
	}
}

func leftOut(err error) string { return err.Error() + "; leaving that instance out" }
