package neighborhood

import (
	"sync/atomic"

	"github.com/slimsat/slimsat/wcnf"
)

// Reached returns the variables that the current sweep has passed. No region may be at work in it meanwhile.
func (s *Sweep) Reached() (vars []wcnf.Var) {
	for v := range wcnf.Var(32 * len(s.reached)) {
		if s.has(v) {
			vars = append(vars, v)
		}
	}
	return vars
}

// Resume has a sweep of a formula with that many variables begin as if it had passed
// some, such as those that it had before the formula changed. Once it has begun, this does nothing.
func (s *Sweep) Resume(numVars int, passed func(wcnf.Var) bool) {
	s.once.Do(func() {
		s.reached = make([]atomic.Uint32, numVars/32+1)
		for v := range wcnf.Var(numVars) {
			if passed(v) {
				s.reach(v)
			}
		}
	})
}
