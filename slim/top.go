package slim

import (
	"context"
	"fmt"
	"iter"

	"github.com/slimsat/slimsat/internal/incremental"
	"github.com/slimsat/slimsat/wcnf"
)

// Top lists the k best solutions, best first, or all of them if k is 0. Any two differ in one
// of the variables distinctOn, or in any variable if that is empty. The problem stays as it is.
//
// An answer is Optimal if no better one is missing before it. If the list ends short of k, its
// last answer has no Model: it is Unsatisfiable if there are no more solutions, and Unknown
// if a limit was reached. The query's limits are for the whole list. An error ends it too.
//
// The loop's body may use the solver. A change then holds for the solves that are still to come.
func (s *Solver) Top(ctx context.Context, q Query, k int, distinctOn ...int) iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		l, err := s.openList(ctx, q, k, distinctOn)
		if err != nil {
			yield(Answer{}, err)
			return
		}
		defer l.stop()
		for listed := 0; k == 0 || listed < k; listed++ {
			answer, err := l.next()
			if !yield(answer, err) || answer.Model == nil {
				return
			}
		}
	}
}

// list is the state of one call to Top.
type list struct {
	*call
	solver     *Solver
	distinctOn []wcnf.Lit
	work       int64
	unproved   bool
}

func (s *Solver) openList(ctx context.Context, q Query, k int, distinctOn []int) (*list, error) {
	if err := s.enter(); err != nil {
		return nil, err
	}
	defer s.leave()
	if k < 0 {
		return nil, fmt.Errorf("the number of solutions is %d, which is negative", k)
	}
	lits, err := appendPacked(nil, distinctOn)
	if err != nil {
		return nil, fmt.Errorf("distinct variables: %w", err)
	}
	c, err := s.open(ctx, q)
	if err != nil {
		return nil, err
	}
	s.declare(lits)
	c.Excluded = new(incremental.Exclusions)
	return &list{call: c, solver: s, distinctOn: lits}, nil
}

// next finds the best solution that is not yet listed.
func (l *list) next() (Answer, error) {
	if err := l.solver.enter(); err != nil {
		return Answer{}, err
	}
	defer l.solver.leave()
	c := *l.call
	if c.MaxWork -= l.work; l.MaxWork == 0 {
		c.MaxWork = 0
	} else if c.MaxWork <= 0 {
		return Answer{}, nil
	}
	answer, err := l.solver.solve(c)
	if l.work += answer.Work; answer.Model == nil {
		return answer, err
	}
	if l.unproved = l.unproved || answer.Status != wcnf.Optimal; l.unproved {
		answer.Status = wcnf.Satisfiable
	}
	var clause []wcnf.Lit
	for _, lit := range l.distinctOn {
		clause = append(clause, answer.Model.Lit(lit.Var()).Not())
	}
	for v := 0; len(l.distinctOn) == 0 && v < len(answer.Model); v++ {
		clause = append(clause, answer.Model.Lit(wcnf.Var(v)).Not())
	}
	l.Excluded.Clauses = append(l.Excluded.Clauses, clause)
	return answer, nil
}
