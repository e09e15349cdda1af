package backends

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/wcnf"
)

// What a description gets for the keys that it leaves out.
const (
	defaultMinTime     = time.Second
	defaultGrace       = time.Second
	defaultMaxFailures = 3
)

// ErrNotInstalled is wrapped by the error for a backend whose program is missing.
var ErrNotInstalled = errors.New("not installed")

// Open returns the named backend together with its chain of fallbacks. Their failures
// become calls to warn, which may be nil, instead of errors from Solve.
// A missing program is an error unless its backend has a fallback.
func Open(ctx context.Context, name string, descriptions map[string]configs.Backend, warn func(message string)) (Backend, error) {
	d, ok := descriptions[name]
	if !ok {
		return nil, fmt.Errorf("backend %q is not described, or falls back to itself", name)
	}
	if warn == nil {
		warn = func(string) {}
	}
	var fallback Backend
	if d.Fallback != "" {
		others := maps.Clone(descriptions)
		delete(others, name)
		var err error
		if fallback, err = Open(ctx, d.Fallback, others, warn); err != nil {
			return nil, err
		}
	}
	solver, err := start(ctx, d)
	switch {
	case err == nil:
		return &supervisor{name: name, limits: d, solver: solver, fallback: fallback, warn: warn}, nil
	case fallback == nil:
		return nil, fmt.Errorf("backend %s: %w", name, err)
	}
	warn(fmt.Sprintf("backend %s: %v; using %s instead", name, err, d.Fallback))
	return fallback, nil
}

// start returns the bare solver that d describes.
func start(ctx context.Context, d configs.Backend) (Backend, error) {
	if d.Kind == configs.KindBuiltin {
		return Builtin(), nil
	}
	if len(d.Command) == 0 {
		return nil, errors.New("its description has no command")
	}
	if _, err := exec.LookPath(d.Command[0]); err != nil {
		return nil, notInstalled(d, fmt.Sprintf("found no program %q to run", d.Command[0]))
	}
	if w, ok := workers[d.Kind]; ok {
		worker := &external.Worker{Script: w.script, Python: d.Command, Grace: grace(d)}
		if err := worker.Start(ctx); err != nil {
			worker.Close()
			return nil, notInstalled(d, fmt.Sprintf("the %s worker %v", w.name, err))
		}
		return &maxSATSolver{subprocess{d, worker}}, nil
	}
	dialect, output := external.Format(d.Dialect, d.Output)
	style, ok := external.Styles[output]
	if !ok {
		return nil, fmt.Errorf("unknown output style %q", d.Output)
	}
	command := &external.Command{Args: d.Command, Dialect: dialect, Style: style, Signal: process.Signal(d.Signal), Grace: grace(d)}
	switch d.Kind {
	case configs.KindMaxSAT, "":
		return &maxSATSolver{subprocess{d, command}}, nil
	case configs.KindSAT:
		command.Dialect = wcnf.CNF
		return &satSolver{subprocess: subprocess{d, command}}, nil
	}
	return nil, fmt.Errorf("unknown kind %q", d.Kind)
}

func notInstalled(d configs.Backend, symptom string) error {
	return fmt.Errorf("%w: %s; %s", ErrNotInstalled, symptom, cmp.Or(d.Install, "check the command and your PATH"))
}

func minTime(d configs.Backend) time.Duration { return cmp.Or(seconds(d.MinTime), defaultMinTime) }

func grace(d configs.Backend) time.Duration { return cmp.Or(seconds(d.Grace), defaultGrace) }

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
