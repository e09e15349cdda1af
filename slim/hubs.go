package slim

import (
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

// There are at least minHubs, and they are at most one in hubsPart of the variables.
const minHubs, hubsPart = 8, 4

// hubRule fixes most hubs, and nothing else. Once the few variables that occur everywhere are
// set (the open sites of a network, the rules of a classifier), the rest is easy. Yet a hub
// cannot change unless all that hangs on it is free. The size counts only hubs.
type hubRule struct {
	hubs, others []wcnf.Var
	numLits      int
}

// newHubs returns SLIM under that rule, or nil if the formula has no hubs.
func newHubs(env *search.Env) search.Search {
	rule := findHubs(env.Formula, env.Params.Hubs.Gap)
	if len(rule.hubs) == 0 {
		return nil
	}
	plans := newPlans(env, backends.Builtin())
	plans.rules, plans.maxVars = []plan{newPlan("hubs", rule, env.Params.Hubs.Size)}, len(rule.hubs)
	return newImprover(env, plans)
}

// findHubs splits the variables at the widest gap in their numbers of occurrences.
func findHubs(f *wcnf.Formula, leastGap float64) hubRule {
	degree := func(v wcnf.Var) int { return len(f.Occurrences().OfVar(v)) }
	vars := make([]wcnf.Var, f.NumVars())
	for v := range vars {
		vars[v] = wcnf.Var(v)
	}
	slices.SortFunc(vars, func(u, v wcnf.Var) int { return degree(v) - degree(u) })
	widest, count := leastGap, 0
	for n := minHubs; n <= len(vars)/hubsPart; n++ {
		if gap := float64(degree(vars[n-1])) / float64(degree(vars[n])); gap >= widest {
			widest, count = gap, n
		}
	}
	slices.Sort(vars[count:]) // freeing in order is kind to the cache
	return hubRule{vars[:count], vars[count:], f.NumLits()}
}

func (h hubRule) Overhead() int64 { return 2 * int64(h.numLits) }

func (h hubRule) Select(r *neighborhood.Region, size int, rng *rand.Rand) {
	rng.Shuffle(len(h.hubs), func(i, j int) { h.hubs[i], h.hubs[j] = h.hubs[j], h.hubs[i] })
	for _, v := range slices.Concat(h.hubs[:min(size, len(h.hubs))], h.others) {
		r.Free(v)
	}
}
