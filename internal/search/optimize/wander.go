package optimize

import (
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// wanderConflicts limits one step. Another variable is as good as a hard one.
const wanderConflicts = 100

// Wander perturbs a solution by a random walk, whatever that costs, and returns the ticks spent.
// Each step demands that one variable changes, and takes a model near the last.
func Wander(env *search.Env, a wcnf.Assignment, budget int64) int64 {
	w := sharedWhole(env)
	spent, _ := w.repeat(budget, func(int64) bool {
		for v, value := range a {
			w.solver.Prefer(wcnf.Var(v).Lit(value))
		}
		w.solver.Charge(len(a) / 2)
		change := a.Lit(wcnf.Var(w.env.Rand.IntN(len(a)))).Not()
		if w.solver.SolveLimited([]wcnf.Lit{change}, w.env.Params.Polosat.Budget, wanderConflicts) == wcnf.Satisfiable {
			copy(a, w.model())
		}
		return true
	})
	return spent
}
