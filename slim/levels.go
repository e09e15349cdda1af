package slim

import (
	"errors"
	"slices"

	"github.com/slimsat/slimsat/internal/incremental"
	"github.com/slimsat/slimsat/wcnf"
)

// kept is what a Solver keeps from one solve to the next.
type kept struct {
	last wcnf.Assignment
}

func (m *kept) close() error { return nil }

// solve minimises the levels in turn, each under the costs of those above it.
func (s *Solver) solve(c call) (Answer, error) {
	var answer Answer
	var best *incremental.Solution
	priorities := s.problem.Priorities()
	for level := range priorities {
		var ceilings []uint64
		if best != nil {
			ceilings = best.Costs[:level]
		}
		task, err := s.problem.Task(c.Request, ceilings)
		if err != nil {
			return Answer{}, err
		}
		opts := c.Options
		if s.memory.last != nil {
			opts.Initial, opts.OnWarning = &wcnf.Solution{Values: task.Extend(s.memory.last)}, nil
		}
		if opts.Time = 0; c.MaxWork > 0 {
			opts.MaxWork = max(c.MaxWork-answer.Work, 1)
		}
		if level > 0 {
			opts.Target = nil
		}
		result, err := Solve(c.ctx, task.Formula, opts)
		if err != nil {
			return Answer{}, err
		}
		if answer.Work += result.Work; level == 0 {
			answer.Result = result
		}
		if answer.Status = result.Status; result.Model == nil {
			break
		}
		if best = s.problem.Evaluate(result.Model, c.Request); best == nil {
			return Answer{}, errors.New("internal error: the solution fails its final check")
		}
		if s.memory.last = slices.Clone(best.Model); result.Status != wcnf.Optimal {
			break
		}
	}
	if answer.Status == wcnf.Unsatisfiable {
		answer.Failed = unpacked(c.Assumptions)
	}
	if best != nil {
		answer.Model, answer.Cost, answer.Violated, answer.Costs = best.Model, best.Costs[0], handles(best.Violated), map[int]uint64{}
		for i, priority := range priorities {
			answer.Costs[priority] = best.Costs[i]
		}
	}
	return answer, nil
}
