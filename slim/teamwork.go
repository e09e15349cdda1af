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
}

// commonSweep returns the one sweep of all threads.
func commonSweep(env *search.Env) *neighborhood.Sweep {
	return search.Common(env, "sweep", func() *neighborhood.Sweep { return new(neighborhood.Sweep) })
}
