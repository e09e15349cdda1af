package optimize

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// maxPolishCall caps one call, in ticks: roughly a thousand conflicts.
const maxPolishCall = 2_000_000

// effort rations the optional oracle calls that make cores better.
type effort struct {
	start, perCall, spent int64
}

func newEffort(now, budget int64) effort {
	return effort{start: now, perCall: min(budget/16+1, maxPolishCall)}
}

// try is an optional call. It answers Unknown once the ration is used up.
func (s *CoreGuided) try(assumptions []wcnf.Lit) wcnf.Status {
	e, before := &s.effort, s.oracle.Ticks()
	finding := before - e.start - e.spent
	if s.params.MinimizeRatio == 0 || e.spent > s.params.MinimizeRatio*finding || len(s.assumptions) > s.params.MaxAssumptions {
		return wcnf.Unknown
	}
	status := s.oracle.Solve(assumptions, min(max(e.perCall, finding/64), maxPolishCall))
	e.spent += s.oracle.Ticks() - before
	return status
}

// minimized returns a copy of the core without the literals, lightest first, that it can lose.
func (s *CoreGuided) minimized(found []wcnf.Lit) []wcnf.Lit {
	core := append(s.core[:0], found...)
	s.core = core
	slices.SortStableFunc(core, func(a, b wcnf.Lit) int { return s.byWeight(b, a) })
	for needed := 0; needed < len(core) && len(core) > 2; {
		last := len(core) - 1
		switch s.try(core[:last]) {
		case wcnf.Unknown:
			return core
		case wcnf.Satisfiable:
			l := core[last]
			copy(core[needed+1:], core[needed:])
			core[needed] = l
			needed++
		case wcnf.Unsatisfiable:
			smaller := slices.Sorted(slices.Values(s.oracle.Core()))
			if len(smaller) == 0 {
				return core
			}
			core = slices.DeleteFunc(core, func(l wcnf.Lit) bool {
				_, needed := slices.BinarySearch(smaller, l)
				return !needed
			})
		}
	}
	return core
}

// exhausted reports whether a new goal is impossible on its own (core exhaustion, as in RC2).
func (s *CoreGuided) exhausted(l wcnf.Lit) bool {
	return s.try([]wcnf.Lit{l}) == wcnf.Unsatisfiable && len(s.oracle.Core()) > 0
}
