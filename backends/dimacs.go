package backends

import (
	"context"
	"math"
	"time"

	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/wcnf"
)

// satSolver runs our linear search with an external DIMACS solver as the oracle.
type satSolver struct {
	subprocess
	search optimize.Solver
}

func (s *satSolver) Solve(ctx context.Context, p Problem) (Answer, error) {
	const unlimited = math.MaxInt64 / 2 // the oracle's clock ends the search
	start := time.Now()
	oracle := external.NewOracle(ctx, s.runner, s.timeFor(p), p.Seed)
	s.search.LinearOnly = true
	status, model := s.search.Solve(oracle, p.Formula, p.Hint, unlimited, p.Seed)
	answer := Answer{Status: status, Model: model, Work: external.Ticks(time.Since(start)), Untrusted: !s.description.Trusted}
	if model == nil || oracle.Model() != nil {
		return answer, oracle.Err()
	}
	// The model is only the hint, although the first query admits it.
	answer.Status, answer.Model = wcnf.Unknown, nil
	if status == wcnf.Optimal {
		return answer, errDenial
	}
	return answer, oracle.Err()
}
