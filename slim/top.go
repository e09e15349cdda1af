package slim

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/slimsat/slimsat/internal/incremental"
	"github.com/slimsat/slimsat/wcnf"
)

// Top lists the k best solutions, best first, or all of them if k is 0. Any two differ in one
// of the variables distinctOn, or in any variable if that is empty. The problem stays as it is.
//
// An answer is Optimal if no better one is missing before it. If the list ends short of k, its
// last answer has no Model: it is Unsatisfiable if there are no more solutions, and Unknown
// if a limit was reached. An error ends it too.
//
// The query's limits are for the whole list, and so are an answer's Work and Searches. Each search may
// take half of what is left. Once one ends without a proof, the others share the rest equally, and the
// answers wait to be put in order. OnImprove and OnBound hear only of the search for the first.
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
		for !l.ended {
			answers, err := l.next()
			if err != nil {
				yield(Answer{}, err)
				return
			}
			for _, answer := range answers {
				if !yield(answer, nil) {
					return
				}
			}
		}
	}
}

// list is the state of one call to Top.
type list struct {
	*call
	solver     *Solver
	k          int
	distinctOn []wcnf.Lit
	unproved   bool // the answers from here on may not be the best
	ended      bool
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
	return &list{call: c, solver: s, k: k, distinctOn: lits}, nil
}

// next returns the answers that follow, as soon as their order is known.
func (l *list) next() (answers []Answer, err error) {
	if err := l.solver.enter(); err != nil {
		return nil, err
	}
	defer l.solver.leave()
	var last Answer
	for len(answers) == 0 || !l.ended && last.Status == wcnf.Satisfiable && l.k > 0 {
		if last, err = l.find(len(answers) == 0 && !l.unproved); err != nil {
			return nil, err
		}
		answers, l.ended = append(answers, last), last.Model == nil || len(l.Excluded.Clauses) == l.k
	}
	l.rank(answers, last)
	return answers, nil
}

// find returns the best solution that is not yet listed, and excludes it. It is hopeful while all have been proved.
func (l *list) find(hopeful bool) (Answer, error) {
	share := 1 / float64(max(l.k-len(l.Excluded.Clauses), 1))
	if hopeful {
		share = max(share, 0.5)
	}
	part, stop := l.Part(share)
	defer stop()
	answer, err := l.solver.solve(l.call, part)
	if err == nil && answer.Status == wcnf.Unknown && share < 1 && !l.Over() {
		answer, err = l.solver.solve(l.call, l.Limits)
	}
	if l.observer.OnImprove, l.observer.OnBound = nil, nil; answer.Model == nil {
		return answer, err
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

// rank sorts answers that were found in this order, and says of each what is proved.
func (l *list) rank(answers []Answer, last Answer) {
	solutions := answers
	if last.Model == nil {
		solutions = answers[:len(answers)-1]
	}
	if len(solutions) == 0 {
		return
	}
	bound, proved := solutions[0].LowerBound, solutions[0].Status == wcnf.Optimal // these hold for all
	slices.SortStableFunc(solutions, compareCosts)
	for i := range solutions {
		// A proof about the rest places those before it, unless an unproved one hides a better one of its kind.
		placed := last.Status == wcnf.Unsatisfiable || last.Status == wcnf.Optimal && compareCosts(solutions[i], last) <= 0
		l.unproved = l.unproved || !proved && (!placed || len(l.distinctOn) > 0)
		a := &solutions[i]
		if a.Status, a.LowerBound = wcnf.Optimal, a.Cost; l.unproved {
			a.Status, a.LowerBound = wcnf.Satisfiable, bound
		}
		l.account(a)
	}
}

// compareCosts orders two answers to one problem.
func compareCosts(a, b Answer) int {
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(a.Costs))) {
		if order := cmp.Compare(a.Costs[priority], b.Costs[priority]); order != 0 {
			return order
		}
	}
	return 0
}
