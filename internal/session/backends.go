package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// openBackends opens every backend that the pipeline names, so that a missing one is named at once.
// They are filed under the name that a stage gives, which may be empty.
func (w *worker) openBackends() error {
	p := w.Pipeline
	names := slices.DeleteFunc(slices.Clone(p.Starters), func(name string) bool { return !w.startsByBackend(name) })
	for _, stage := range p.Stages {
		names = append(names, stage.Backend)
	}
	for _, name := range names {
		if w.backends[name] != nil {
			continue
		}
		b, err := w.openBackend(name)
		if err != nil {
			return err
		}
		w.backends[name] = b
	}
	return nil
}

// startsByBackend reports whether a starter is a backend. One may have the name of a search that is newer than its config.
func (w *worker) startsByBackend(starter string) bool {
	_, described := w.Pipeline.Backends[starter]
	return described || starter == configs.KindBuiltin
}

func (w *worker) openBackend(name string) (backends.Backend, error) {
	p := w.Pipeline
	if name == "" && w.NewBackend != nil {
		return &exclusive{backend: backends.WithSums(w.NewBackend())}, nil
	}
	name = cmp.Or(name, p.Backend)
	if d, described := p.Backends[name]; !described || reflect.DeepEqual(d, configs.Backend{Kind: configs.KindBuiltin}) {
		return backends.Builtin(), nil // it needs no supervision, and nothing waits to close it
	}
	b, err := backends.Open(w.ctx, name, p.Backends, w.warn)
	return &exclusive{backend: b}, err
}

// Close ends the backends, and returns their complaints. A worker may still be on its last turn.
func (s *Session) Close() (errs []error) {
	for _, w := range s.workers {
		for _, b := range w.backends {
			if err := b.Close(); err != nil {
				errs = append(errs, err)
			}
		}
	}
	return errs
}

// exclusive makes Close wait for Solve, and keeps a late Solve from starting a process.
type exclusive struct {
	mu      sync.Mutex
	backend backends.Backend
	closed  bool
}

func (e *exclusive) Solve(ctx context.Context, p backends.Problem) (backends.Answer, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed {
		return backends.Answer{}, errors.New("the backend is closed")
	}
	return e.backend.Solve(ctx, p)
}

func (e *exclusive) Close() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.closed = true
	return e.backend.Close()
}

// backendStarter asks a backend for a first solution. A backend cannot resume,
// so each attempt gets twice the time of the last.
type backendStarter struct {
	env     *search.Env
	name    string
	backend backends.Backend
	task    *wcnf.Formula
	time    time.Duration
}

// Run implements search.Search.
func (s *backendStarter) Run(int64) (spent int64, more bool) {
	answer, err := s.backend.Solve(s.env.Context, timedProblem(s.task, s.time, s.env.Rand.Uint64()))
	s.time *= 2
	switch {
	case err != nil:
		s.env.Warn(fmt.Sprintf("starter %s: %v", s.name, err))
	case answer.Model != nil:
		s.env.Offer(answer.Model)
	case answer.Status == wcnf.Unsatisfiable && answer.Untrusted:
		s.env.Warn(unprovedRefutation(s.name))
	case answer.Status == wcnf.Unsatisfiable:
		s.env.RaiseBound(noCost)
	}
	return answer.Work, err == nil && answer.Status == wcnf.Unknown
}

func unprovedRefutation(backend string) string {
	return fmt.Sprintf("backend %s says that there is no solution; it is not trusted, so the search goes on", backend)
}

func timedProblem(f *wcnf.Formula, limit time.Duration, seed uint64) backends.Problem {
	return backends.Problem{Formula: f, Time: limit, Work: int64(limit.Seconds() * search.TicksPerSecond), Seed: seed}
}

// taskFor returns what a backend is asked about a whole formula. A SAT solver
// gets only what is hard, since an encoding of the cost would dwarf them.
func taskFor(d configs.Backend, f *wcnf.Formula) *wcnf.Formula {
	if d.Kind != configs.KindSAT {
		return f
	}
	return simplify.HardPart(f)
}
