// Package session owns all that is known about one problem: its reduction, the incumbent, the
// bound, and the searches with their schedulers. It runs a pipeline on them, as often as asked.
package session

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const noCost = search.NoCost

// grace is how long an interrupted run waits for its workers. One that is busy
// with a huge formula stops by itself a little later, unheard.
const grace = 20 * time.Millisecond

// Config is what stays the same from run to run. slim.Options explains the fields.
type Config struct {
	Pipeline   *configs.Pipeline
	Catalog    func(*wcnf.Formula) Catalog
	Seed       uint64
	Threads    int
	Memory     int64
	Initial    *wcnf.Solution
	NewBackend func() backends.Backend
	// Confine, which may be nil, is as in Teamwork. It serves to search around a change.
	Confine func(*search.Env, []wcnf.Var)
	// Carry, which may be nil, notes what a worker's searches share and should keep through a change.
	Carry func(from *search.Env) Carried
}

// Session searches the reduced formula; everything that reaches the caller is in terms of the input.
type Session struct {
	Config
	run
	input     *wcnf.Formula
	workers   []*worker
	idle      chan struct{}             // closed while no worker runs
	started   chan struct{}             // closed once the first worker is through its starters
	headStart atomic.Pointer[headStart] // from Initial or the boosted solver
	change    Change
	past      []*experience // by worker, if the last problem was alike

	// These are set before prepared is.
	reduction *simplify.Reduction
	root      *search.Env
	catalog   Catalog
	prepared  atomic.Bool

	mu          sync.Mutex // guards the rest, and the observer
	cost, bound uint64     // as last announced
	unsound     bool       // a bound was above a solution's cost, so none can be trusted
	lastSearch  string
}

// Answer is the state of a session after a run. Status is Optimal or Unsatisfiable only if that was proved.
type Answer struct {
	Status      wcnf.Status
	Model       wcnf.Assignment
	Cost, Bound uint64
}

// New returns a session that has done no work yet.
func New(f *wcnf.Formula, config Config) *Session {
	s := new(Session)
	s.reset(f, config)
	return s
}

func (s *Session) reset(f *wcnf.Formula, config Config) {
	*s = Session{Config: config, input: f, cost: noCost, idle: make(chan struct{}), started: make(chan struct{})}
	close(s.idle)
	for id := range max(config.Threads, 1) {
		s.workers = append(s.workers, newWorker(s, id))
	}
}

// Run goes on from where the last run stopped, until it has a proof, ctx ends or a limit is reached.
func (s *Session) Run(ctx context.Context, limits Limits, observer Observer) (Answer, error) {
	<-s.idle
	s.begin(ctx, limits, observer)
	defer s.stop()
	for _, w := range s.workers {
		if err := w.openBackends(); err != nil && ctx.Err() == nil {
			return Answer{}, err
		}
	}
	first := s.reduction == nil
	if first {
		s.takeStart()
	}
	flawed := first && s.takeInitial()
	if first {
		if err := s.boost(); err != nil {
			return Answer{}, err
		}
	}
	s.idle = make(chan struct{})
	go func() {
		defer close(s.idle)
		if flawed {
			s.guard("repairing the initial assignment failed; carrying on without it", s.repairInitial)
		}
		if first {
			s.guard("preparing the formula failed", s.prepare)
		}
		s.guard("going on from the last solution failed", s.resume)
		var group sync.WaitGroup
		for _, w := range s.workers {
			group.Go(w.runPipeline)
		}
		group.Wait()
	}()
	select {
	case <-s.idle:
	case <-ctx.Done():
	}
	select {
	case <-s.idle:
	case <-time.After(grace):
	}
	return s.conclude()
}

// guard turns a panic of step into a warning, and reports whether there was none.
func (s *Session) guard(warning string, step func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			s.warn(fmt.Sprintf("%s: %v", warning, cause))
		}
	}()
	step()
	return true
}

// conclude ends the run, and checks its answer in full against the input.
func (s *Session) conclude() (Answer, error) {
	s.stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	model, cost := s.Best()
	s.announce(cost, s.lastSearch) // a worker may have been stopped just before it could
	s.checkBound()
	s.concluded = true

	answer := Answer{Bound: s.soundBound()}
	switch {
	case model == nil && s.bound == noCost:
		answer = Answer{Status: wcnf.Unsatisfiable}
	case model != nil:
		if checked, err := s.input.Cost(model); err != nil || checked != cost {
			return Answer{}, fmt.Errorf("internal error: the solution of cost %d fails its final check (cost %d, %v)", cost, checked, err)
		}
		answer.Status, answer.Model, answer.Cost = wcnf.Satisfiable, model, cost
		if s.bound == cost && !s.unsound {
			answer.Status = wcnf.Optimal
		}
	}
	return answer, nil
}
