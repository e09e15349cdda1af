package slim

import (
	"cmp"
	"math"
	"slices"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/engine/bandit"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/neighborhood"
)

const (
	// A rule joins at the tier where selecting costs at most this many budgets.
	overheadBudgets = 2
	minStep         = 0.05 // the least relative change of a size
	planPrior       = 0.3
	maxMethods      = 5
)

// A plan is a growth rule with a budget for solving, and the sizes that fit the two.
type plan struct {
	name   string
	rule   neighborhood.Rule
	budget int64
	sizes  [maxMethods]size // by method
	// backend, if set, replaces the stage's. It never finishes, so the size stays as it is.
	backend backends.Backend
}

func newPlan(name string, rule neighborhood.Rule, vars int) plan {
	return plan{name: name, rule: rule, sizes: [maxMethods]size(slices.Repeat([]size{{vars: float64(vars)}}, maxMethods))}
}

// size is how many variables to free.
type size struct {
	vars   float64
	solves int
}

// adapt grows the size if a solve finished and shrinks it if not, by ever smaller steps, as in CP-SAT.
func (s *size) adapt(finished bool, most int) {
	s.solves++
	factor := 1 + max(1/math.Sqrt(float64(s.solves)), minStep)
	if !finished {
		factor = 1 / factor
	}
	s.vars = min(max(s.vars*factor, 1), float64(most))
}

// A method is a way to solve a region.
type method struct {
	backend backends.Backend
	keep    bool // see Region.Keep
}

// An attempt is what the next local solve will do.
type attempt struct {
	*plan
	method
	planIndex, methodIndex int
	vars                   int
}

// plans shares SLIM's time among plans, and among the backend's methods, by their recent gains.
type plans struct {
	params     params.SLIM
	maxVars    int
	rules      []plan // what each tier is made from
	all        []*plan
	methods    []method
	byPlan     bandit.Bandit
	byMethod   bandit.Bandit
	seconds    float64
	nextBudget int64
}

func newPlans(env *search.Env, backend backends.Backend, rules ...string) *plans {
	f, tuning := env.Formula, env.Params.SLIM
	ps := &plans{params: tuning, maxVars: f.NumVars(), nextBudget: tuning.Budget}
	ps.byPlan.MaxExploitation, ps.byMethod.MaxExploitation = tuning.Exploitation, tuning.Exploitation
	ps.addMethods(backend)
	if builtin, ok := backend.(interface{ Linear() backends.Backend }); ok {
		ps.addMethods(builtin.Linear())
	}
	if builtin, ok := backend.(interface{ Branching() backends.Backend }); ok && f.NumSums() > 0 {
		ps.methods = append(ps.methods, method{builtin.Branching(), false})
		ps.byMethod.Add(planPrior*tuning.BranchPrior, 0)
	}
	for _, name := range preferring(rules, func(name string) bool { return neighborhood.Suits(name, f) }) {
		ps.rules = append(ps.rules, newPlan(name, neighborhood.NewRule(name, f), tuning.Size))
	}
	ps.rules = preferring(ps.rules, func(p plan) bool { return p.rule.Overhead() <= tuning.MaxOverhead })
	return ps
}

// preferring returns those that are good, or all if none is.
func preferring[T any](all []T, good func(T) bool) []T {
	if some := slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !good(x) }); len(some) > 0 {
		return some
	}
	return all
}

func (ps *plans) addMethods(backend backends.Backend) {
	ps.methods = append(ps.methods, method{backend, false})
	ps.byMethod.Add(planPrior, 0)
	if backend != nil { // windows bring their own
		ps.methods = append(ps.methods, method{backend, true})
		ps.byMethod.Add(planPrior*ps.params.KeepPrior, 0) // it wins no more often, but leads to better solutions
	}
}

func (ps *plans) pick() attempt {
	for len(ps.all) == 0 || ps.seconds*search.TicksPerSecond/ps.params.TierSolves >= float64(ps.nextBudget) {
		ps.openTier()
	}
	i, _ := ps.byPlan.Pick()
	j, _ := ps.byMethod.Pick()
	p, m := ps.all[i], ps.methods[j]
	m.backend = cmp.Or(p.backend, m.backend)
	return attempt{p, m, i, j, int(p.sizes[j].vars)}
}

// openTier adds a plan for each rule that the next budget can pay for, starting from the tier below.
func (ps *plans) openTier() {
	for _, next := range ps.rules {
		if next.rule.Overhead() > overheadBudgets*ps.nextBudget {
			continue
		}
		for _, below := range ps.all {
			if below.name == next.name {
				for i, size := range below.sizes {
					next.sizes[i].vars = size.vars
				}
			}
		}
		ps.add(next, ps.nextBudget, planPrior)
	}
	ps.nextBudget *= ps.params.TierFactor
}

func (ps *plans) add(p plan, budget int64, prior float64) {
	p.budget = budget
	ps.all = append(ps.all, &p)
	ps.byPlan.Add(prior, float64(budget+p.rule.Overhead())/search.TicksPerSecond)
}

func (ps *plans) record(a attempt, gain uint64, seconds float64, finished bool) {
	ps.seconds += seconds
	ps.byPlan.Record(a.planIndex, float64(gain), seconds)
	ps.byMethod.Record(a.methodIndex, float64(gain), seconds)
	if a.plan.backend == nil {
		a.sizes[a.methodIndex].adapt(finished, ps.maxVars)
	}
}

// sizes is for Options.OnTurn.
func (s *improver) sizes() []NeighborhoodSize {
	sizes := make([]NeighborhoodSize, len(s.plans.all))
	for i, p := range s.plans.all {
		sizes[i] = NeighborhoodSize{p.name, p.budget, int(p.sizes[0].vars)}
	}
	return sizes
}
