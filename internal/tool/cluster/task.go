// Package cluster lets processes work on one instance together, through a folder that all of them see.
//
// Each task rewrites one file, with its best solution, its bound and what it has heard of the others.
// In each round it reads two of theirs, so news reaches n tasks in about log n rounds.
package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// Solver is a task's own search, in terms of the input. A task calls one method at a time.
type Solver interface {
	// Best returns a copy of the best solution and its cost, or nil and the largest cost.
	Best() (wcnf.Assignment, uint64)
	// Status returns that cost and a lower bound.
	Status() (cost, bound uint64)
	// Adopt takes what is good in a solution of that cost, and is then at least as cheap.
	Adopt(model wcnf.Assignment, cost uint64)
	RaiseBound(bound uint64)
	// Assign gives it a place among count tasks. The phase is about the same for all,
	// and grows by one in the time that news takes to reach the task that needs it.
	Assign(place, count int, phase float64)
}

// Config describes a task.
type Config struct {
	Store Store
	ID    ID
	// Size is the number of tasks in its group, of which one prints the answer.
	Size    int
	Formula *wcnf.Formula
	// Instance is the formula's fingerprint. Bounds are taken only from tasks with the same Release.
	Instance, Release string
	Warn              func(message string)
	// OnClock, if set, hears the folder's name for the run and the shared clock, at first and whenever that jumps.
	OnClock func(run string, clock time.Duration)
}

// Task is one process's part in a run. A goroutine does all its work on files, so a hung mount holds up nothing else.
type Task struct {
	Config
	joined  chan error
	closing chan closing
	closed  chan struct{}
	size    atomic.Int64 // of the team, as last seen
	prints  atomic.Bool
	waits   atomic.Bool // for another task to take the answer

	mu           sync.Mutex // guards these, and is never held across I/O
	solver       Solver
	place, count int
	phase        float64

	// The rest is the goroutine's.
	rng       *rand.Rand
	run       string
	started   time.Time
	epoch     time.Time // the zero of the shared clock
	roster    roster
	seen      map[ID]int64 // the clock in each file as last read
	lag       time.Duration
	round     int
	published uint64 // the cost
	improved  time.Time
	failing   bool
	tidier
}

// Start begins to exchange, until Finish is done or ctx ends.
func Start(ctx context.Context, config Config) *Task {
	now := time.Now()
	t := &Task{
		Config: config, joined: make(chan error, 1), closing: make(chan closing, 1), closed: make(chan struct{}),
		solver: &holder{cost: noCost}, place: config.ID.Rank, count: config.Size,
		rng: rand.New(rand.NewPCG(config.ID.Group, uint64(config.ID.Rank))), started: now, epoch: now, improved: now,
		seen: map[ID]int64{}, published: noCost,
	}
	t.size.Store(int64(t.Size))
	t.prints.Store(t.ID.Rank == 0)
	go t.exchange(ctx)
	return t
}

// Joined waits until the task has what the folder holds, and returns an error if the folder is refused.
// If ctx ends first, it warns, and the task joins when it can.
func (t *Task) Joined(ctx context.Context) error {
	select {
	case err := <-t.joined:
		return err
	case <-ctx.Done():
	}
	if ctx.Err() == context.DeadlineExceeded {
		t.Warn(fmt.Sprintf("the folder %s does not respond; searching alone until it does", t.Store.Path("")))
	}
	go func() {
		if err := <-t.joined; err != nil {
			t.Warn(err.Error() + "; searching alone")
		}
	}()
	return nil
}

// Prints reports whether the task expects to print its group's answer.
func (t *Task) Prints() bool { return t.prints.Load() }

// Attach hands the solver all that the task has had so far, and all that it will get.
func (t *Task) Attach(s Solver) {
	t.mu.Lock()
	defer t.mu.Unlock()
	held, first := t.solver.(*holder)
	if !first {
		return
	}
	t.solver = s
	s.Assign(t.place, t.count, t.phase)
	if held.model != nil {
		s.Adopt(held.model, held.cost)
	}
	if cost, _ := s.Status(); held.bound <= cost {
		s.RaiseBound(held.bound)
	}
}

func (t *Task) exchange(ctx context.Context) {
	defer close(t.closed)
	err := t.join()
	if t.joined <- err; err != nil {
		return
	}
	for {
		select {
		case <-ctx.Done():
			return
		case c := <-t.closing:
			t.close(c)
			return
		case <-time.After(t.pause()):
			t.step()
		}
	}
}

// holder stands in for the solver while the formula is prepared, or a boosted solver runs.
type holder struct {
	model       wcnf.Assignment
	cost, bound uint64
}

func (h *holder) Best() (wcnf.Assignment, uint64) { return h.model, h.cost }
func (h *holder) Status() (cost, bound uint64)    { return h.cost, h.bound }
func (h *holder) RaiseBound(bound uint64)         { h.bound = max(h.bound, bound) }
func (h *holder) Assign(int, int, float64)        {}

func (h *holder) Adopt(model wcnf.Assignment, cost uint64) {
	if cost < h.cost {
		h.model, h.cost = model, cost
	}
	if h.bound > cost {
		h.bound = 0
	}
}
