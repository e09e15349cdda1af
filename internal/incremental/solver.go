package incremental

import (
	"errors"
	"slices"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

// Solver is a problem, and all that outlives a solve of it. A solve first gives core-guided
// search a budget, on a SAT solver that is kept. If that does not finish, the pipeline takes over.
type Solver struct {
	Problem
	config session.Config // with a nil Pipeline for the default, which only a session needs loaded

	last  wcnf.Assignment // the latest solution, which a change may have broken
	floor floor

	cores    *coreGuided // nil until it is first used
	patience int64       // its next budget, or 0 if the pipeline does without it
	finished bool        // it finished the last solve

	session *session.Session // nil until the pipeline is first used
	task    *Task            // the session's
}

// NewSolver returns a solver for an empty problem.
func NewSolver(config session.Config) *Solver {
	s := &Solver{config: config}
	if config.Initial != nil {
		s.StartFrom(config.Initial)
	}
	if config.NewBackend == nil && (config.Pipeline == nil || onlyBuiltIn(config.Pipeline) && hasCore(config.Pipeline)) {
		s.patience = firstPatience
	}
	return s
}

// StartFrom replaces the last solution by a copy of an assignment, which may be partial or infeasible.
func (s *Solver) StartFrom(initial *wcnf.Solution) {
	s.config.Initial = &wcnf.Solution{Values: slices.Clone(initial.Values), Given: slices.Clone(initial.Given)}
	s.last, s.task = slices.Clone(initial.Values), nil
}

func hasCore(p *configs.Pipeline) bool {
	return slices.ContainsFunc(p.Stages, func(stage configs.Stage) bool { return slices.Contains(stage.Searches, "core") })
}

// onlyBuiltIn reports whether the pipeline calls no other solver. One that does must get its turn.
func onlyBuiltIn(p *configs.Pipeline) bool {
	names := append([]string{p.Backend, p.Boost.Backend}, p.Starters...)
	for _, stage := range p.Stages {
		names = append(names, stage.Backend)
	}
	return !slices.ContainsFunc(names, func(name string) bool {
		d, described := p.Backends[name]
		return described && d.Kind != configs.KindBuiltin
	})
}

// Close ends the backends.
func (s *Solver) Close() error {
	if s.session == nil {
		return nil
	}
	return errors.Join(s.session.Close()...)
}

// A floor is a lower bound on the highest priority's cost. It holds until the problem or the request is relaxed.
type floor struct {
	bound                 uint64
	priority, relaxations int
	Request
}

// under returns the bound that still holds.
func (f floor) under(p *Problem, r Request, priority int) uint64 {
	if f.priority != priority || f.relaxations != p.relaxations || f.Excluded != nil && f.Excluded != r.Excluded ||
		len(f.Assumptions) > len(r.Assumptions) || !slices.Equal(f.Assumptions, r.Assumptions[:len(f.Assumptions)]) {
		return 0
	}
	return f.bound
}
