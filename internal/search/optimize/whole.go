package optimize

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Whole is a whole formula on the built-in solver, which several searches share
// so that each profits from the clauses that the others learn.
type Whole struct {
	Relaxation
	solver *sat.Solver
	env    *search.Env
}

// newWhole loads f, with the heaviest soft clauses to be decided first (target score bumping).
func newWhole(env *search.Env) *Whole {
	w := &Whole{solver: sat.New(), env: env}
	w.Load(w.solver, env.Formula)
	w.penalty = nil
	slices.SortStableFunc(w.terms, heavier)
	for _, term := range slices.Backward(w.terms) {
		w.solver.Promote(term.Lit.Var())
	}
	env.Overhead += w.solver.Ticks()
	return w
}

// SharedName names a thread's one shared Whole.
const SharedName = "SAT solver"

func sharedWhole(env *search.Env) *Whole { return search.Shared(env, SharedName, newWhole) }

func heavier(a, b sat.Term) int { return cmp.Compare(b.Weight, a.Weight) }

// heaviestFirst sorts terms in place, breaking ties at random.
func (w *Whole) heaviestFirst(terms []sat.Term) []sat.Term {
	w.env.Rand.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
	slices.SortFunc(terms, heavier)
	w.solver.Charge(16 * len(terms))
	return terms
}

// follow copies the best solution into dst, and steers the solver towards it.
func (w *Whole) follow(dst wcnf.Assignment) {
	w.env.CopyBest(dst)
	w.guide(dst)
	w.solver.Charge(len(dst)/2 + len(w.terms))
}
