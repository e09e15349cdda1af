package incremental

import (
	"context"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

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
	selector    wcnf.Lit
	constraints []int
	assumption  wcnf.Lit // if there are no constraints
}

// Explain looks for a minimal conflict, for about budget ticks. The hard constraints to which
// groupOf gives one positive number stand or fall together, and any other is a group of its own.
func (p *Problem) Explain(ctx context.Context, assumptions []wcnf.Lit, groupOf func(c int) int, budget int64) Conflict {
	o := &oracle{Solver: sat.New()}
	o.Interrupt(ctx.Done())
	var suspects []suspect
	position := map[int]int{}
	for c := range p.constraints {
		if p.Weight(c) != wcnf.Hard {
			continue
		}
		group := groupOf(c)
		i, known := position[group]
		if !known {
			if i, suspects = len(suspects), append(suspects, suspect{selector: o.NewVar().Pos()}); group > 0 {
				position[group] = i
			}
		}
		suspects[i].constraints = append(suspects[i].constraints, c)
		clause, sum := p.body(c)
		o.require(clause, sum, suspects[i].selector)
	}
	for _, l := range assumptions {
		suspects = append(suspects, suspect{selector: o.NewVar().Pos(), assumption: l})
		o.require([]wcnf.Lit{l}, nil, suspects[len(suspects)-1].selector)
	}
	solve := func(suspects []suspect) (wcnf.Status, []suspect) {
		if ctx.Err() != nil || o.Ticks() >= budget {
			return wcnf.Unknown, nil
		}
		selectors := make([]wcnf.Lit, len(suspects))
		for i, s := range suspects {
			selectors[i] = s.selector
		}
		status := o.Solve(selectors, budget-o.Ticks())
		core := slices.Sorted(slices.Values(o.Core()))
		return status, slices.DeleteFunc(slices.Clone(suspects), func(s suspect) bool {
			_, found := slices.BinarySearch(core, s.selector)
			return !found
		})
	}
	status, suspects := solve(suspects)
	if status != wcnf.Unsatisfiable {
		return Conflict{Status: status}
	}
	needed := 0
	for needed < len(suspects) {
		status, core := solve(slices.Delete(slices.Clone(suspects), needed, needed+1))
		if status == wcnf.Unknown {
			break
		} else if status == wcnf.Satisfiable {
			needed++
		} else {
			suspects = core
		}
	}
	conflict := Conflict{Status: wcnf.Unsatisfiable, Minimal: needed == len(suspects)}
	for _, s := range suspects {
		if conflict.Constraints = append(conflict.Constraints, s.constraints...); s.constraints == nil {
			conflict.Assumptions = append(conflict.Assumptions, s.assumption)
		}
	}
	slices.Sort(conflict.Constraints)
	return conflict
}
