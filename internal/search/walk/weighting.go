package walk

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Without a new best, a round ends after so many flips per variable, which double
	// every four rounds up to a limit: short rounds soon try every tuning and start.
	firstRoundPerVar, maxRoundFlips = 50, 10_000_000
	// Before that, it may jump to another search's better solution after this many flips.
	minPatience = 300_000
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
	rng    random.Source
	scheme scheme
	settings

	stalls        int // turns without a gain, which choose the escape
	rounds        int
	spent         bool   // the round is over
	began, gained int64  // the flips at which the climb began, and last gained
	offered       uint64 // the round's best cost that the judge has seen
	incumbent     wcnf.Assignment

	lowest, headway uint64 // see Headway
}

func newWeighting(f *wcnf.Formula, judge search.Judge, rng *rand.Rand) *Weighting {
	return &Weighting{
		Engine: allocateEngine(f), judge: judge, rng: random.From(rng),
		incumbent: make(wcnf.Assignment, f.NumVars()), spent: true, lowest: search.NoCost,
	}
}

// Run implements search.Search.
func (w *Weighting) Run(budget int64) (int64, bool) {
	start := w.ticks
	if w.roundIsOver() {
		w.beginRound()
	} else if w.judge.Cost() < w.best.cost && w.flips-w.gained > max(w.gained-w.began, minPatience) {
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

// Headway returns the lowest cost that the search has been at, and by how much the flips
// of its last turn lowered that. A jump to another search's solution is no headway.
func (w *Weighting) Headway() (lowest, headway uint64) { return w.lowest, w.headway }

// Walk flips on from the current assignment for about budget ticks, and offers nothing to the judge.
func (w *Weighting) Walk(budget int64) { w.walkBelow(1, budget) }

func (w *Weighting) walkBelow(cost uint64, budget int64) {
	for limit := w.ticks + budget; w.ticks < limit && w.best.cost >= cost; {
		w.step()
	}
}

func (w *Weighting) roundIsOver() bool {
	perVar := int64(firstRoundPerVar) << min(w.rounds/4, 20)
	return w.spent || w.flips-w.gained >= min(perVar*int64(len(w.vars)), maxRoundFlips)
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
		escapes[w.stalls%len(escapes)](w)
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
		for _, v := range w.promising {
			best = w.better(best, v)
		}
	default:
		for range w.samples {
			best = w.better(best, w.promising[w.rng.Below(len(w.promising))])
		}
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
