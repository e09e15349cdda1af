package slim

import (
	"cmp"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/evolve"
)

// evolveHope is an evolutionary search's claim on the time while nothing gains.
const evolveHope = 0.3

func init() {
	for name := range evolve.Names() {
		catalog[name] = entry{hope: evolveHope, appetite: walkAppetite, create: func(w *worker, _ configs.Stage) search.Search {
			return evolve.New(name, evolve.Setup{
				Formula: w.formula, Judge: &w.judge, Rand: w.rng, Seconds: w.limit(),
				Keys: cmp.Or(w.opts.Pipeline.Evolve, configs.Default().Evolve), Recombiner: &recombiner{worker: w},
			})
		}}
	}
}
