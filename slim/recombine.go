package slim

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

// recombiner is SLIM on the variables where the incumbent differs from a mate.
// A local solve then finds the best child that the two can have there.
type recombiner struct {
	env      *search.Env
	improver *improver // made once there is an incumbent
	rule     differences
}

// Recombine implements search.Recombiner.
func (r *recombiner) Recombine(mate wcnf.Assignment, budget int64) int64 {
	if r.improver == nil {
		f := r.env.Formula
		r.rule = differences{Rule: neighborhood.NewRule("primal", f), formula: f, pending: make([]bool, f.NumVars())}
		plans := newPlans(r.env, backends.Builtin())
		plans.rules = []plan{newPlan("differences", &r.rule, r.env.Params.SLIM.Size)}
		r.improver = newImprover(r.env, plans)
	}
	work := r.improver.catchUp()
	r.rule.compare(r.improver.solution.Values(), mate, r.env.Rand)
	spent, _ := r.improver.Run(budget)
	return work + spent + int64(len(mate)/8)
}

// differences is a rule that frees connected sets of differing variables, each variable once.
// When none is left, the embedded rule takes over.
type differences struct {
	neighborhood.Rule
	formula *wcnf.Formula
	seeds   []wcnf.Lit
	pending []bool // by variable: it differs, and has not been freed
}

func (d *differences) compare(solution, mate wcnf.Assignment, rng *rand.Rand) {
	clear(d.pending)
	d.seeds = solution.AppendDiff(d.seeds[:0], mate)
	rng.Shuffle(len(d.seeds), func(i, j int) { d.seeds[i], d.seeds[j] = d.seeds[j], d.seeds[i] })
	for _, l := range d.seeds {
		d.pending[l.Var()] = true
	}
}

func (d *differences) Select(r *neighborhood.Region, size int, rng *rand.Rand) {
	for next := 0; len(r.Vars()) < size && len(d.seeds) > 0; {
		if next < len(r.Vars()) {
			d.freeNeighbors(r, r.Vars()[next], size)
			next++
			continue
		}
		last := len(d.seeds) - 1
		d.free(r, d.seeds[last].Var())
		d.seeds = d.seeds[:last]
	}
	if len(r.Vars()) == 0 {
		d.Rule.Select(r, size, rng)
	}
}

func (d *differences) freeNeighbors(r *neighborhood.Region, v wcnf.Var, size int) {
	for _, c := range d.formula.Occurrences().OfVar(v) {
		for _, l := range d.formula.Clause(int(c)) {
			if len(r.Vars()) == size {
				return
			}
			d.free(r, l.Var())
		}
	}
}

func (d *differences) free(r *neighborhood.Region, v wcnf.Var) {
	if d.pending[v] {
		d.pending[v] = false
		r.Free(v)
	}
}
