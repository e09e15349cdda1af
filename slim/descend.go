package slim

import (
	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/anneal"
	"github.com/slimsat/slimsat/internal/search/descent"
	"github.com/slimsat/slimsat/internal/search/kempe"
	"github.com/slimsat/slimsat/internal/search/parity"
	"github.com/slimsat/slimsat/internal/search/reformulate"
	"github.com/slimsat/slimsat/internal/search/shop"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/neighborhood"
)

// A course is a way to descend.
type course int

const (
	// byWeighting is weighting search on the whole formula, in a race with wide windows if they fit.
	byWeighting course = iota
	// bySmallWindows is several times as fast, since it flips in the cache.
	bySmallWindows
	byAnnealing
	byParities
)

// These name the course that all threads take, and a thread's sweeps.
const courseName, sweepsName = "course", "sweeps"

// With fewer falsified clauses for each variable than this, a start is no poor one. Weighting search goes
// straight to them, while annealing and sweeps of windows would spend their time on all the rest.
const sparseCost = 0.01

// newOpening begins with the search for the formula's structure, if one knows it.
func newOpening(env *search.Env) search.Search {
	if jobs := shop.Open(env); jobs != nil {
		start := env.Cost()
		return descent.After(jobs, func() search.Search {
			if env.Cost() < start { // weighting would take long to get as far
				return nil
			}
			return newDescent(env)
		})
	}
	if chains := kempe.Open(env); chains != nil {
		return descent.After(chains, func() search.Search { return newDescent(env) })
	}
	return newDescent(env)
}

// newDescent chooses a course by sample windows. All threads decide alike.
// The next stage has every kind of window, but no long run on the whole, so small windows may yet give way to that.
func newDescent(env *search.Env) search.Search {
	switch search.Common(env, courseName, func() course { return chooseCourse(env) }) {
	case byAnnealing:
		if env.Helper { // it has windows in the next stage
			return nil
		}
		return anneal.NewCooling(env)
	case byParities:
		return descent.NewParity(env)
	case bySmallWindows:
		s := search.Shared(env, sweepsName, newSweeps)
		return descent.After(descent.NewWindows(env, s), func() search.Search {
			if !s.isHampered() {
				return nil
			}
			return newWeighting(env)
		})
	}
	return newWeighting(env)
}

func newWeighting(env *search.Env) search.Search {
	if reformulate.Supersedes(env) { // the engine would only take memory
		return nil
	}
	w := newWindowPlans(env)
	if w.addWide(1); env.IsRushed() && len(w.all) > 0 { // they gain at once, and need no second copy
		return descent.NewWindows(env, w.search())
	}
	return descent.NewWalk(env, w.search())
}

func chooseCourse(env *search.Env) course {
	switch {
	case env.Params.Windows.Size*windowsPerFormula > env.Formula.NumVars():
		return byWeighting
	case parity.Suits(env.Formula):
		return byParities
	case search.ReckonFalsified(env.Formula, env.Cost()) < sparseCost*float64(env.Formula.NumVars()):
		return byWeighting
	case anneal.Suits(env.Formula) && annealingWins(env):
		return byAnnealing
	case hasThinBoundary(env):
		return bySmallWindows
	}
	return byWeighting
}

// sample shows some balls to visit, which may extract each.
func sample(env *search.Env, count int, visit func(*neighborhood.Region)) {
	s, ball := newImprover(env, nil), neighborhood.NewRule("bfs", env.Formula)
	env.Overhead += s.catchUp() - s.region.Work()
	for range count {
		ball.Select(s.region, env.Params.Windows.Size, env.Rand)
		visit(s.region)
		s.region.Clear()
	}
	env.Overhead += s.region.Work()
}

// hasThinBoundary reports whether the fixed variables around sample windows force few
// of their variables, and share a clause with few.
func hasThinBoundary(env *search.Env) bool {
	const samples = 4
	p := &env.Params.Windows
	var unforced, interior float64
	sample(env, samples, func(r *neighborhood.Region) {
		interior += r.Interior() / samples
		unforced += float64(len(r.Extract().Vars)) / float64(p.Size) / samples
	})
	return 1-unforced <= p.ForcedRatio && 1-interior <= p.BoundaryRatio
}

// annealingWins reports whether it gets about as far as weighting search on a sample window, at equal work.
// It then runs on the whole, which leaves no seams.
func annealingWins(env *search.Env) (wins bool) {
	const seams = 1.06
	sample(env, 1, func(r *neighborhood.Region) {
		local := r.Extract()
		reach := func(create windowSearch) float64 {
			w := window{env: env, create: create, shrinking: new(shrinking)}
			answer, _ := w.Solve(env.Context, backends.Problem{Formula: local.Formula, Hint: local.Hint, Work: 2 * env.Params.Windows.ShortBudget})
			env.Overhead += answer.Work
			cost, _ := local.Formula.Cost(answer.Model)
			return float64(cost)
		}
		wins = reach(anneal.NewCycle) < seams*reach(weighting(walk.Gentle))
	})
	return wins
}
