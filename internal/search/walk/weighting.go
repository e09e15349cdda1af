package walk

import (
	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

// A scheme is a way of changing clause weights at local optima, with the settings that suit it.
type scheme interface {
	// begin restarts the engine at a, with the scheme's first weights.
	begin(a wcnf.Assignment) settings
	update()
}

type settings struct {
	samples    int     // promising variables that compete for a greedy step (BMS)
	greedyJump float64 // chance of a random promising variable instead
	noise      float64 // chance of a random variable of the clause, at a local optimum
}

// Weighting is clause-weighting local search. It descends on search weights, and at
// each local optimum raises the weights of what is falsified.
type Weighting struct {
	*Engine
	// Tunings are what the rounds of SPB take in turn.
	Tunings []Tuning

	judge  search.Judge
	params params.SPB
	rng    random.Source
	scheme scheme
	settings
	escapes []escape
	sample  []wcnf.Var

	stalls        int // turns without a gain, which choose the escape
	rounds        int
	spent         bool   // the round is over
	began, gained int64  // the flips at which the climb began, and last gained
	offered       uint64 // the round's best cost that the judge has seen
	incumbent     wcnf.Assignment

	lowest, headway uint64 // see Headway
}

func newWeighting(env *search.Env) *Weighting {
	return &Weighting{
		Engine: allocateEngine(env.Formula), judge: env, params: env.Params.SPB, rng: random.From(env.Rand),
		incumbent: make(wcnf.Assignment, env.Formula.NumVars()), spent: true, lowest: search.NoCost, escapes: allEscapes,
	}
}

// Run implements search.Search.
func (w *Weighting) Run(budget int64) (int64, bool) {
	start := w.ticks
	if w.roundIsOver() {
		w.beginRound()
	} else if w.judge.Cost() < w.best.cost && w.flips-w.gained > max(w.gained-w.began, w.params.Patience) {
		// It has fallen behind, and stalled for as long as it climbed.
		w.judge.CopyBest(w.incumbent)
		w.MoveTo(w.incumbent)
		w.began, w.gained = w.flips, w.flips
	}
	before := min(w.lowest, w.best.cost)
	if w.judge.Cost() == search.NoCost {
		w.walkBelow(search.NoCost, budget) // a first solution should not wait for the end of a turn
	} else {
		w.Walk(budget)
	}
	if w.lowest = min(before, w.best.cost); before != search.NoCost {
		w.headway = before - w.lowest
	}
	if w.best.cost < w.offered {
		w.offered, w.gained = w.best.cost, w.flips
		w.judge.Absorb(w.best.values)
	} else {
		w.stalls++
	}
	if w.judge.Cost() != search.NoCost {
		w.judge.Absorb(w.values)
	}
	return w.ticks - start, w.judge.Cost() > 0
}

// Headway implements search.Trailing. A jump to another search's solution is no headway.
func (w *Weighting) Headway() (lowest, headway uint64) { return w.lowest, w.headway }

// Walk flips on from the current assignment for about budget ticks, and offers nothing to the judge.
func (w *Weighting) Walk(budget int64) { w.walkBelow(1, budget) }

func (w *Weighting) walkBelow(cost uint64, budget int64) {
	for limit := w.ticks + budget; w.ticks < limit && w.best.cost >= cost; {
		w.step()
	}
}

// roundIsOver keeps the first rounds short, so that every tuning and start is soon tried.
func (w *Weighting) roundIsOver() bool {
	perVar := w.params.RoundPerVar << min(w.rounds/4, 20)
	return w.spent || w.flips-w.gained >= min(perVar*int64(len(w.vars)), w.params.MaxRound)
}

// beginRound starts from the best solution and from decimation in turn.
func (w *Weighting) beginRound() {
	start := w.incumbent
	if w.rounds%2 == 1 || w.judge.CopyBest(start) == search.NoCost {
		start = decimate(w.formula, &w.rng)
		w.ticks += int64(3 * w.formula.NumLits())
	}
	w.beginRoundAt(start)
}

func (w *Weighting) beginRoundAt(start wcnf.Assignment) {
	w.settings = w.scheme.begin(start)
	w.rounds++
	w.offered, w.began, w.gained, w.spent = search.NoCost, w.flips, w.flips, false
}

func (w *Weighting) step() {
	if len(w.promising) > 0 {
		w.Flip(w.greedy())
	} else {
		w.escapes[w.stalls%len(w.escapes)](w)
	}
}

// greedy returns the best of a sample of the promising variables.
func (w *Weighting) greedy() wcnf.Var {
	if len(w.promising) == 1 {
		w.ticks++
		return w.promising[0]
	}
	best := w.promising[w.rng.Below(len(w.promising))]
	switch {
	case w.rng.Float() < w.greedyJump:
	case len(w.promising) <= w.samples:
		best = w.bestOf(best, w.promising)
	default:
		w.sample = w.sample[:0]
		for range w.samples {
			w.sample = append(w.sample, w.promising[w.rng.Below(len(w.promising))])
		}
		best = w.bestOf(best, w.sample)
	}
	w.ticks += int64(min(len(w.promising), w.samples))
	return best
}

// better prefers the higher score, then the variable left alone for longer.
func (e *Engine) better(u, v wcnf.Var) wcnf.Var {
	x, y := &e.vars[u], &e.vars[v]
	if a, b := e.score(x), e.score(y); b > a || b == a && y.flipped < x.flipped {
		return v
	}
	return u
}

// bestOf applies better to first and each of the others.
func (e *Engine) bestOf(first wcnf.Var, others []wcnf.Var) wcnf.Var {
	vars, best := e.vars, first
	score, flipped := e.score(&vars[best]), vars[best].flipped
	for _, v := range others {
		x := unchecked.At(vars, v)
		if s := e.score(x); s >= score && (s > score || x.flipped < flipped) {
			best, score, flipped = v, s, x.flipped
		}
	}
	return best
}

// softProfile returns the mean base weight of the soft clauses, and whether they differ.
func (e *Engine) softProfile() (mean float64, weighted bool) {
	var first int32
	count := 0
	for c := range uint32(len(e.clauses)) {
		if e.clauses[c].kind() == Soft {
			weight := e.BaseWeight(c)
			if count++; count == 1 {
				first = weight
			}
			mean, weighted = mean+float64(weight), weighted || weight != first
		}
	}
	return max(mean/float64(max(count, 1)), 1), weighted
}
