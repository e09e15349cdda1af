package optimize

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// The limits on each attempt to satisfy one more soft clause.
const (
	callConflicts = 1000
	callTicks     = 20_000_000
)

// Whole is a whole formula on the built-in solver, which several searches share
// so that each profits from the clauses that the others learn.
type Whole struct {
	Relaxation
	solver *sat.Solver
	judge  search.Judge
	rng    *rand.Rand
}

// NewWhole loads f, with the heaviest soft clauses to be decided first (target score bumping).
func NewWhole(f *wcnf.Formula, judge search.Judge, rng *rand.Rand) *Whole {
	w := &Whole{solver: sat.New(), judge: judge, rng: rng}
	w.Load(w.solver, f)
	w.penalty = nil
	slices.SortStableFunc(w.terms, heavier)
	for _, term := range slices.Backward(w.terms) {
		w.solver.Promote(term.Lit.Var())
	}
	return w
}

// Ticks returns the work done so far, loading included.
func (w *Whole) Ticks() int64 { return w.solver.Ticks() }

func heavier(a, b sat.Term) int { return cmp.Compare(b.Weight, a.Weight) }

// heaviestFirst sorts terms in place, breaking ties at random.
func (w *Whole) heaviestFirst(terms []sat.Term) []sat.Term {
	w.rng.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
	slices.SortFunc(terms, heavier)
	w.solver.Charge(16 * len(terms))
	return terms
}

// follow copies the best solution into dst, and steers the solver towards it.
func (w *Whole) follow(dst wcnf.Assignment) {
	w.judge.CopyBest(dst)
	w.guide(dst)
	w.solver.Charge(len(dst)/2 + len(w.terms))
}

// repeat calls step until the budget is spent or step returns false.
func (w *Whole) repeat(budget int64, step func(budget int64) bool) (spent int64, more bool) {
	start := w.Ticks()
	for more = true; more && spent < budget; spent = w.Ticks() - start {
		more = step(budget - spent)
	}
	return spent, more
}
