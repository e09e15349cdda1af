package incremental

import (
	"slices"

	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

// Alone makes a hard constraint a group of its own. Other groups have positive numbers.
const Alone = 0

// Conflict is groups of hard constraints, and assumptions, that cannot all hold.
type Conflict struct {
	// Status is Unsatisfiable if there is one, Satisfiable if there is none, and otherwise Unknown.
	Status      wcnf.Status
	Constraints []int
	Assumptions []wcnf.Lit
	// Minimal says that no group or assumption can be left out.
	Minimal bool
}

// A suspect is a group or an assumption that may be part of the conflict.
type suspect struct {
	constraints []int
	assumption  wcnf.Lit // if there are no constraints
	needed      bool     // the others have a solution
}

// Explain looks for a minimal conflict. The constraints of a group stand or fall together.
// Definitions are never in doubt, so no conflict lists one.
func (s *Solver) Explain(limits Limits, assumptions []wcnf.Lit, observer session.Observer, groupOf func(c int) int) (Conflict, error) {
	// Any solution settles the matter, and a solve finds one far sooner than a solver that doubts every clause.
	anyCost := noCost - 1
	outcome, err := s.NewRun(Request{Assumptions: assumptions}, &anyCost).Solve(limits, observer)
	if outcome.Solution != nil {
		return Conflict{Status: wcnf.Satisfiable}, nil
	} else if outcome.Status != wcnf.Unsatisfiable {
		return Conflict{}, err
	}
	limits.Spend(outcome.Work)
	return s.Narrow(limits, outcome.Failed, groupOf)
}

// Narrow is Explain for a problem that is known to have no solution under the assumptions.
func (p *Problem) Narrow(limits Limits, assumptions []wcnf.Lit, groupOf func(c int) int) (conflict Conflict, err error) {
	conflict.Status = wcnf.Unsatisfiable
	suspects := p.suspects(assumptions, groupOf)
	for !conflict.Minimal && !limits.Over() {
		t := newTrial(p, suspects, limits)
		if suspects, conflict.Minimal, err = t.shrink(); err != nil {
			return Conflict{}, err
		}
		limits.Spend(t.Ticks())
	}
	for _, s := range suspects {
		if conflict.Constraints = append(conflict.Constraints, s.constraints...); s.constraints == nil {
			conflict.Assumptions = append(conflict.Assumptions, s.assumption)
		}
	}
	slices.Sort(conflict.Constraints)
	return conflict, nil
}

func (p *Problem) suspects(assumptions []wcnf.Lit, groupOf func(c int) int) (suspects []suspect) {
	for _, l := range assumptions {
		suspects = append(suspects, suspect{assumption: l})
	}
	position := map[int]int{}
	for c := range p.constraints {
		if _, defines := slices.BinarySearch(p.definitions, c); defines || p.Weight(c) != wcnf.Hard {
			continue
		}
		group := groupOf(c)
		if i, known := position[group]; known {
			suspects[i].constraints = append(suspects[i].constraints, c)
		} else if suspects = append(suspects, suspect{constraints: []int{c}}); group != Alone {
			position[group] = len(suspects) - 1
		}
	}
	return suspects
}
