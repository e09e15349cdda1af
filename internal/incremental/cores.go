package incremental

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// maxShortCall is the most ticks for a call that only may save time, such as one to make a core smaller.
const maxShortCall = 200_000

// coreGuided is the OLL algorithm with stratification, on a problem that changes. A core is a set of
// literals that cannot all hold, whatever they weigh or whyever they were assumed. So each solve
// begins by charging the earlier cores anew under its own weights, with no call to the SAT solver.
// For the same reason nothing is hardened: what a solve insists on, it assumes.
type coreGuided struct {
	mirror
	archive

	run     *Run       // the solve that the rest belongs to
	settled int        // the levels that are minimised, and whose optimum the musts keep
	musts   []wcnf.Lit // the request's assumptions, and then the goals of those levels
	goals   []wcnf.Lit // every literal that has had a weight at this level
	roles   []role     // by literal
	pending []count    // relaxing waits until the assumptions are satisfiable
	bound   uint64
	stratum uint64 // lighter goals are not assumed yet

	end         int64 // in ticks
	credit      int64 // for making cores smaller, which may take as long as finding them
	assumptions []wcnf.Lit
	model       wcnf.Assignment
}

// A role is what a literal means to the current solve.
type role struct {
	weight uint64 // paid if it is false
	next   count  // if it bounds a counter, the looser bound after it
	must   bool
}

// A count is the goal "fewer than limit inputs are true", before it is encoded.
type count struct {
	*counter
	limit  int
	weight uint64
}

func newCoreGuided(p *Problem) *coreGuided {
	return &coreGuided{mirror: mirror{oracle: oracle{Solver: sat.New()}, problem: p, removals: p.removals}, model: wcnf.Assignment{}}
}

// isStale reports whether a new solver must take over, or would be quicker than one so full of disused counters.
func (g *coreGuided) isStale() bool {
	const slack, litsPerVar = 256, 8
	disused := g.counterVars - g.usedVars
	return g.removals != g.problem.removals || disused > g.NumVars()-disused+g.loadedSize/litsPerVar+slack
}

func (g *coreGuided) hasSettled(r *Run, levels int) bool {
	return g != nil && g.run == r && g.settled == levels
}

func (g *coreGuided) over() bool { return g.Ticks() >= g.end || g.run.limits.Context.Err() != nil }

func (g *coreGuided) role(l wcnf.Lit) *role {
	g.roles = grown(g.roles, 2*g.NumVars())
	return &g.roles[l]
}

// begin starts a solve, and reports whether the budget has lasted to load the problem.
func (g *coreGuided) begin(r *Run, budget int64) bool {
	g.run, g.settled, g.end = r, 0, g.Ticks()+min(budget, Unlimited-g.Ticks())
	if !g.catchUp(r.Request, r.solver.last, g.over) {
		return false
	}
	g.clearGoals()
	for _, l := range g.musts {
		g.roles[l].must = false
	}
	if g.musts = g.musts[:0]; r.Excluded != nil {
		g.insist(g.guard)
	}
	for _, l := range r.Assumptions {
		g.insist(g.lit(l))
	}
	g.model = grown(append(g.model[:0], r.solver.last...), g.problem.NumVars())
	return true
}

// satisfy reports whether there is a solution to go on from, and looks for one if need be.
func (g *coreGuided) satisfy() bool {
	r := g.run
	if r.best == nil && g.solve(g.musts) == wcnf.Unsatisfiable {
		core := slices.Sorted(slices.Values(g.Core()))
		r.failed = slices.DeleteFunc(slices.Clone(r.Assumptions), func(l wcnf.Lit) bool { return !contains(core, g.lit(l)) })
		r.raiseBound(noCost)
	}
	return r.best != nil
}

func contains(sorted []wcnf.Lit, l wcnf.Lit) bool {
	_, found := slices.BinarySearch(sorted, l)
	return found
}

func (g *coreGuided) insist(l wcnf.Lit) {
	if role := g.role(l); !role.must {
		role.must, g.musts = true, append(g.musts, l)
	}
}

// solve calls the SAT solver, and offers any model to the run.
func (g *coreGuided) solve(assumptions []wcnf.Lit) wcnf.Status {
	before := g.Ticks()
	status := g.solveUntil(g.run.limits.Context, assumptions, g.end)
	if g.credit += g.Ticks() - before; status == wcnf.Satisfiable {
		g.readModel(g.model)
		if g.Charge(g.problem.Len()); !g.run.offer(g.model, coreName) {
			panic("its model fails the check")
		}
	}
	return status
}

// minimize works on the run's level, for about budget ticks.
func (g *coreGuided) minimize(r *Run, budget int64) {
	if r.level > 0 {
		g.end = g.Ticks() + min(budget, Unlimited-g.Ticks())
	} else if g.beginSolve(g.loadedSize); !g.begin(r, budget) {
		return
	}
	g.weigh(r.Priority())
	if g.recall(g.replay); r.solver.finished && g.bound < r.cost() {
		g.tryAllGoals()
	}
	if !g.satisfy() {
		return
	}
	g.lowerStratum(func(wcnf.Lit) bool { return true })
	for g.bound < r.cost() {
		if r.raiseBound(g.bound); r.reached() || r.closed() && r.level == len(r.priorities)-1 {
			return
		}
		switch g.solve(g.assumptions) {
		case wcnf.Unknown:
			return
		case wcnf.Unsatisfiable:
			g.charge(g.store(g.shrunk(g.Core())))
			g.assumptions = slices.DeleteFunc(g.assumptions, func(l wcnf.Lit) bool { return !g.roles[l].must && g.roles[l].weight < g.stratum })
		case wcnf.Satisfiable:
			if len(g.pending) > 0 {
				g.relax()
				g.reassume()
			} else {
				g.lowerStratum(func(l wcnf.Lit) bool { return !g.Model().Holds(l) })
			}
		}
	}
	if g.bound > r.cost() {
		panic("its bound is above a solution's cost")
	}
	if r.raiseBound(g.bound); r.level < len(r.priorities)-1 {
		g.settle()
	}
}

// tryAllGoals makes one short call for a solution at the bound of the earlier cores. After a small change there often is one.
func (g *coreGuided) tryAllGoals() {
	const passes = 20
	end := g.end
	g.stratum, g.end = 1, g.Ticks()+min((end-g.Ticks())/2, maxShortCall+passes*int64(g.loadedSize))
	g.reassume()
	g.solve(g.assumptions)
	g.end = end
}

// settle keeps the level at its optimum: those solutions are the ones that pay for no goal.
func (g *coreGuided) settle() {
	g.relax()
	for _, l := range g.goals {
		if g.roles[l].weight > 0 {
			g.insist(l)
		}
	}
	g.settled++
}

func (g *coreGuided) clearGoals() {
	for _, l := range g.goals {
		g.roles[l] = role{must: g.roles[l].must}
	}
	g.goals, g.pending, g.bound = g.goals[:0], g.pending[:0], 0
}

// weigh makes goals of the soft constraints of one priority.
func (g *coreGuided) weigh(priority int) {
	g.clearGoals()
	for _, s := range g.softs {
		if c := int(s.constraint); g.problem.Priority(c) == priority {
			g.addGoal(s.lit, g.problem.Weight(c), count{})
		}
	}
	for _, l := range g.goals {
		goal, opposite := &g.roles[l], &g.roles[l.Not()]
		paid := min(goal.weight, opposite.weight) // one of the two is false
		if opposite.weight -= paid; opposite.must {
			paid = goal.weight
		}
		g.bound, goal.weight = g.bound+paid, goal.weight-paid
	}
	g.Charge(4 * len(g.softs))
}

func (g *coreGuided) addGoal(l wcnf.Lit, weight uint64, next count) {
	if role := g.role(l); weight > 0 && !role.must {
		if role.weight == 0 {
			g.goals = append(g.goals, l)
		}
		role.weight, role.next = role.weight+weight, next
	}
}

// replay charges an earlier core if each of its literals is a goal or a must, and reports whether it did.
func (g *coreGuided) replay(core []wcnf.Lit) bool {
	for _, l := range core {
		if g.Charge(1); int(l) >= len(g.roles) || g.roles[l].weight == 0 && !g.roles[l].must {
			return false
		}
	}
	if !slices.ContainsFunc(core, func(l wcnf.Lit) bool { return !g.roles[l].must }) {
		return false // the musts have no solution, as satisfy will find
	}
	g.charge(core)
	g.relax()
	return true
}

// charge moves the least weight of a core's goals into the bound. One of them must fail; a counter
// will charge for any further ones. The core is sorted, and has a goal since the musts have a solution.
func (g *coreGuided) charge(core []wcnf.Lit) {
	failures, least := g.lits[:0], noCost
	for _, l := range core {
		if !g.roles[l].must {
			failures, least = append(failures, l.Not()), min(least, g.roles[l].weight)
		}
	}
	if g.lits = failures; len(failures) == 0 {
		panic("a core denies its solution")
	}
	g.bound += least
	for _, l := range failures {
		goal := &g.roles[l.Not()]
		if goal.weight -= least; goal.next.counter != nil {
			g.pending, goal.next = append(g.pending, goal.next), count{}
		}
	}
	if len(failures) > 1 {
		g.pending = append(g.pending, count{g.counterOf(failures), 2, least})
	}
	g.Charge(8 * len(core))
}

// relax turns the pending counts into goals.
func (g *coreGuided) relax() {
	for _, c := range g.pending {
		if c.limit <= c.Size() {
			g.addGoal(g.atLeast(g.Solver, c.counter, c.limit).Not(), c.weight, count{c.counter, c.limit + 1, c.weight})
		}
	}
	g.pending = g.pending[:0]
}

// lowerStratum admits the heaviest of the goals that are wanted, and all down to half its weight.
func (g *coreGuided) lowerStratum(wanted func(wcnf.Lit) bool) {
	var heaviest uint64
	for _, l := range g.goals {
		if weight := g.roles[l].weight; weight > heaviest && wanted(l) {
			heaviest = weight
		}
	}
	g.stratum = heaviest/2 + 1
	g.reassume()
}

func (g *coreGuided) reassume() {
	g.assumptions = append(g.assumptions[:0], g.musts...)
	for _, l := range g.goals {
		if g.roles[l].weight >= g.stratum {
			g.assumptions = append(g.assumptions, l)
		}
	}
	g.Charge(len(g.goals))
}

// shrunk returns a copy of a core without the goals, lightest first, that it is quickly shown to do without.
func (g *coreGuided) shrunk(found []wcnf.Lit) []wcnf.Lit {
	core := slices.Clone(found)
	rank := func(l wcnf.Lit) uint64 { return g.roles[l].weight - 1 } // a must has no weight, and so comes first
	slices.SortStableFunc(core, func(a, b wcnf.Lit) int { return cmp.Compare(rank(b), rank(a)) })
	needed := max(slices.IndexFunc(core, func(l wcnf.Lit) bool { return !g.roles[l].must }), 0)
	for musts := needed; needed < len(core) && len(core) > musts+2 && g.credit > 0 && !g.over(); {
		last, before := len(core)-1, g.Ticks()
		status := g.Solve(core[:last], maxShortCall)
		if g.credit -= g.Ticks() - before; status == wcnf.Unsatisfiable {
			smaller := slices.Sorted(slices.Values(g.Core()))
			core = slices.DeleteFunc(core, func(l wcnf.Lit) bool { return !contains(smaller, l) })
			continue
		}
		l := core[last]
		copy(core[needed+1:], core[needed:])
		core[needed] = l
		needed++
	}
	return core
}
