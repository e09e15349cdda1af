package slim

import (
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

// teamwork is SLIM's part in a run that several processes share.
var teamwork = session.Teamwork{
	Confine:       func(env *search.Env, vars []wcnf.Var) { commonSweep(env).Confine(vars) },
	NewRecombiner: func(env *search.Env) search.Recombiner { return &recombiner{env: env} },
	Adapt: func(c session.Catalog) {
		windows := c["windows"]
		windows.Priority = windowsPriority
		c["windows"] = windows
	},
}

// windowsPriority spares each process the time to find out for itself that windows pay.
// They gain seldom but much, so a trickle of gains by SLIM can starve them for long.
func windowsPriority(env *search.Env) float64 {
	const favor = 5
	if search.Common(env, "windows are favored", func() bool { return hasThinBoundary(env) }) {
		return favor
	}
	return 1
}

// commonSweep returns the one sweep of all threads.
func commonSweep(env *search.Env) *neighborhood.Sweep {
	return search.Common(env, "sweep", func() *neighborhood.Sweep { return new(neighborhood.Sweep) })
}
