package evolve

import "github.com/slimsat/slimsat/wcnf"

// walker is the frame of the WalkSAT family: take a random falsified clause, and flip
// the variable that a heuristic picks. After cutoff steps it restarts at random.
type walker struct {
	*arena
	// pick returns false if no variable may be flipped.
	pick   func(clause []wcnf.Lit) (wcnf.Var, bool)
	cutoff int64

	steps     int64   // of this try
	flippedAt []int64 // by variable: the step, or 0. The engine's count includes moves between tries.
	best      fitness // of this try
	noise     adaptiveNoise
}

func newWalker(a *arena, cutoff int64) *walker {
	return &walker{arena: a, cutoff: cutoff, steps: cutoff, flippedAt: make([]int64, a.formula.NumVars())}
}

func (w *walker) adopt() { w.beginTry() }

func (w *walker) step() {
	if w.tryIsOver() {
		w.randomize()
		w.beginTry()
	}
	w.walk()
}

// beginTry starts a try at the engine's assignment.
func (w *walker) beginTry() {
	clear(w.flippedAt)
	w.charge(len(w.flippedAt) / 8)
	w.steps, w.best, w.noise = 0, w.fitness(), adaptiveNoise{reference: w.fitness()}
}

func (w *walker) tryIsOver() bool { return w.steps >= w.cutoff }

// walk goes on with the try, until it or the budget ends.
func (w *walker) walk() {
	for !w.tryIsOver() && w.running() {
		w.steps++
		w.flips++
		if v, ok := w.pick(w.falsifiedClause()); ok {
			w.flip(v)
			w.flippedAt[v] = w.steps
		}
		if now := w.fitness(); now.beats(w.best) {
			w.best = now
		}
	}
}
