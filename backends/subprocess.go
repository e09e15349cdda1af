package backends

import (
	"context"
	"errors"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/wcnf"
)

var errDenial = errors.New("claimed that there is no solution, but one is known")

// subprocess is what the two kinds of external solver have in common.
type subprocess struct {
	description configs.Backend
	runner      external.Runner
}

func (s subprocess) Close() error { return s.runner.Close() }

// timeFor allows for the start of a process, which a problem's own limit does not.
func (s subprocess) timeFor(p Problem) time.Duration {
	return max(p.Time, minTime(s.description))
}

// maxSATSolver hands a whole problem to an external optimizer.
type maxSATSolver struct{ subprocess }

// Solve may return a valid model together with an error about the solver's other claims.
func (s *maxSATSolver) Solve(ctx context.Context, p Problem) (Answer, error) {
	start := time.Now()
	f, exact := external.Portable(p.Formula, capacityOf(s.description).weight)
	task := external.Task{Formula: f, Limit: s.timeFor(p), Seed: p.Seed}
	if p.Hint != nil {
		task.Hint = make(wcnf.Assignment, f.NumVars()) // Portable may add a variable
		copy(task.Hint, p.Hint)
	}
	report, err := s.runner.Run(ctx, task)
	answer := Answer{Status: report.Status, Work: external.Ticks(time.Since(start)), Untrusted: !s.description.Trusted}
	if report.Model != nil {
		answer.Model = report.Model[:p.Formula.NumVars()]
	}
	if answer.Status == wcnf.Optimal && !exact {
		answer.Status = wcnf.Satisfiable
	}
	if err != nil {
		return answer, err
	}
	return crossExamine(answer, p)
}

// crossExamine strikes out a claim that the problem's known solution refutes.
func crossExamine(answer Answer, p Problem) (Answer, error) {
	if p.Hint == nil {
		return answer, nil
	}
	known, err := p.Formula.Cost(p.Hint)
	if err != nil {
		return answer, nil // the hint is no solution, so it refutes nothing
	}
	switch answer.Status {
	case wcnf.Unsatisfiable:
		answer.Status = wcnf.Unknown
		return answer, errDenial
	case wcnf.Optimal:
		if cost, _ := p.Formula.Cost(answer.Model); cost > known {
			answer.Status = wcnf.Satisfiable
			return answer, errors.New("claimed an optimum, but a cheaper solution is known")
		}
	}
	return answer, nil
}
