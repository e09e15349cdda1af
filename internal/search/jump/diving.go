package jump

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

// What a dive may change of the best solution. A share of 0 stands for a round of annealing on the core.
var shares = [...]float64{0.7, 0, 0.42, 0.25, 0.15, 0.09, 0.05}

// Diving follows the linear relaxation. A dive rounds a few variables, propagates, solves the
// relaxation again, and so on; chains repair what is left. Once there is a solution,
// dives keep most of it (large neighbourhood search), and take turns with annealing on a core.
type Diving struct {
	*Annealing
	lp    *relaxation
	phase func() // takes the next small step

	root     root
	given    int    // the narrowings that hold in every solution
	downward []bool // by variable: it is 0 that takes up a group

	spent   [len(shares)]float64 // on each share, with a discount for success; the least goes next
	current int
	started int64
	target  uint64 // the cost to beat

	sweeps, patience int // of the relaxation since the last rounding, and their limit
	repairs          int // the chains that are left

	noise      float64 // see roundingNoise
	candidates []candidate
	chosen     []wcnf.Var
	loose      set
	coreTerms  []term
}

// SharedName names the one diving search of a thread, which keeps its relaxation from stage to stage.
const SharedName = "linear relaxation"

// IsWide reports whether f has far more variables than constraints, as a choice among many
// ready-made columns has, each in several rows. The relaxation then prices most of them out,
// so diving suits it even without sums.
func IsWide(f *wcnf.Formula) bool {
	const varsPerRow = 3
	rows := f.NumSums()
	for c := 0; c < f.NumClauses() && varsPerRow*rows <= f.NumVars(); c++ {
		if len(f.Clause(c)) > 1 {
			rows++
		}
	}
	return varsPerRow*rows <= f.NumVars() && f.NumSoft() > 0 && f.NumLits() >= varsPerRow*f.NumVars()
}

// SharedDiving returns that search.
func SharedDiving(env *search.Env) *Diving {
	return search.Shared(env, SharedName, func(env *search.Env) *Diving {
		env.Overhead += setupTicks(env.Formula)
		return newDiving(env.Formula, env, env.Rand, env.Params.Jump)
	})
}

func newDiving(f *wcnf.Formula, judge search.Judge, rng *rand.Rand, p params.Jump) *Diving {
	d := &Diving{Annealing: newAnnealing(f, judge, rng, p), downward: make([]bool, f.NumVars()), loose: newSet(f.NumVars())}
	d.lp = newRelaxation(newDomains(d.model, &d.visits), d.typical/10)
	d.lp.propagate()
	d.lp.reopen(d.free)
	d.given, d.phase = len(d.lp.trail), d.solveRoot
	for i, r := range d.rows {
		for _, t := range r.terms {
			d.downward[t.v] = d.downward[t.v] || d.states[i].kind == groupRow && t.coef < 0
		}
	}
	return d
}

// Run implements search.Search.
func (d *Diving) Run(budget int64) (int64, bool) { return d.turn(budget, func() { d.phase() }) }

func (d *Diving) solveRoot() {
	violation := d.lp.Sweep(d.sweeps)
	if d.sweeps++; d.sweeps%30 == 0 && violation > 0.001 {
		d.lp.Balance()
	}
	if d.sweeps < d.RootSweeps && (violation > 0.005 || d.sweeps%lp.PricingPeriod != 1 || d.sweeps < 50) {
		return
	}
	d.saveRoot()
	if hot := min(d.root.threshold(d.root.used), d.typical/3); hot > d.typical/1000 {
		d.hot, d.cold = hot, hot/10
	}
	d.started, d.target = d.visits, search.NoCost
	d.dive()
}

// next charges for what has just ended, and begins whatever has had the least time.
func (d *Diving) next() {
	work := float64(d.visits - d.started)
	if shares[d.current] == 0 {
		work /= 3 // it gets the time of three shares
	}
	if d.spent[d.current] += work; d.bestCost < d.target {
		d.spent[d.current] *= 0.8
	}
	for i, spent := range d.spent {
		if spent < d.spent[d.current] {
			d.current = i
		}
	}
	d.started = d.visits
	d.offer()
	d.target = d.bestKnown()
	d.liftRestriction()
	d.beginRound(true)
	if shares[d.current] > 0 {
		d.dive()
		return
	}
	if d.heat(true); d.target != search.NoCost {
		d.restrictToCore()
	}
	d.phase = d.anneal
}

func (d *Diving) anneal() {
	if !d.step() {
		d.review()
		d.phase = d.next
	}
}

func (d *Diving) dive() {
	d.lp.backtrack(d.given)
	d.noise = roundingNoise
	if d.rng.Float() < wildDives && d.target != search.NoCost {
		d.noise = 1
	}
	if d.target != search.NoCost {
		d.fixAllBut(shares[d.current])
	}
	d.lp.reopen(d.free)
	d.lp.moveTo(d.root.x, d.root.duals)
	d.sweeps, d.patience, d.phase = 0, 3*d.NodeSweeps, d.solveNode
}

func (d *Diving) solveNode() {
	violation := d.lp.Sweep(d.sweeps)
	if d.sweeps++; d.sweeps < d.patience && (violation > 0.05 || d.sweeps < 5) {
		return
	}
	d.sweeps, d.patience = 0, d.NodeSweeps
	improving := d.target != search.NoCost
	if improving && d.lp.estimate() > float64(d.target)+d.lp.Stiffness/10 {
		d.phase = d.next
	} else if fractional, consistent := d.round(); !fractional {
		d.load()
	} else if improving && !consistent {
		d.phase = d.next
	}
}

// load moves the engine to the nearest integers.
func (d *Diving) load() {
	for _, v := range d.free {
		d.place(v, int64(math.Round(d.lp.Columns[v].X)))
	}
	if d.measureDisorder(); len(d.violated.items) > 0 {
		d.penalties.restore(&d.first)
	}
	d.repairs, d.phase = 20+20*len(d.violated.items), d.repair
}

func (d *Diving) repair() {
	if d.repairs--; len(d.violated.items) == 0 || d.repairs < 0 {
		d.record()
		d.phase = d.next
		return
	}
	first := noChoice()
	if d.considerRepairs(&first, d.randomViolated(), d.Breadth); first.by == 0 {
		first.move = d.randomMove()
	}
	if !d.try(first.move, 0, 5) {
		d.penalties.adapt(d.typical/10, 0.01, 0)
	}
}
