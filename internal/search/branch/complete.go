package branch

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// complete gives a dive that has failed to CDCL, for half the work that it took. CDCL sets out
// on the same path, and with the relaxation's values, but it learns from the dead ends.
func (s *Search) complete() {
	path := slices.Clone(s.path)
	s.truncate(0)
	for v := range wcnf.Var(len(s.values)) {
		s.propagator.Suggest(v.Lit(s.relaxation.Value(v) > 0.5))
		if s.relaxation.Value(v) > 0.5 {
			s.propagator.Promote(v)
		}
	}
	for _, n := range slices.Backward(path) {
		s.propagator.Suggest(n.lit)
		s.propagator.Promote(n.lit.Var())
	}
	if s.propagator.Solve(nil, (s.ticks()-s.restarted)/2) == wcnf.Satisfiable {
		s.judge.Offer(s.propagator.Model())
	}
	s.done, s.restarted = !s.propagator.Settle(), s.ticks()
}
