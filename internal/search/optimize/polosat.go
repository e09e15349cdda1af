package optimize

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Polosat is local search with a SAT solver as the move (Nadel, 2020): it demands one
// falsified soft clause, and lets the solver find a model near the best solution.
type Polosat struct {
	*Whole
	// Heavy makes it try little else than the heaviest falsified clauses.
	Heavy bool

	best wcnf.Assignment
}

// NewPolosat returns the search, which needs a solution to start from.
func NewPolosat(env *search.Env) *Polosat {
	w := sharedWhole(env)
	return &Polosat{Whole: w, best: make(wcnf.Assignment, w.formula.NumVars())}
}

// Run implements search.Search.
func (s *Polosat) Run(budget int64) (int64, bool) { return s.repeat(budget, s.step) }

// step draws a falsified soft clause. Half of the draws go by weight, so that
// a heavy one is tried often and profits from what earlier tries have learnt.
func (s *Polosat) step(int64) bool {
	s.follow(s.best)
	power := float64(s.env.Rand.IntN(2))
	if s.Heavy {
		power = 2
	}
	demand, total := sat.NoLit, 0.0
	for _, term := range s.terms {
		if s.pays(s.best, term) {
			odds := math.Pow(float64(term.Weight), power)
			if total += odds; total*s.env.Rand.Float64() < odds {
				demand = term.Lit.Not()
			}
		}
	}
	if demand == sat.NoLit {
		s.env.RaiseBound(s.constant)
		return false
	}
	if s.solver.SolveLimited([]wcnf.Lit{demand}, s.env.Params.Polosat.Budget, s.env.Params.Polosat.Conflicts) == wcnf.Satisfiable {
		s.env.Absorb(s.model())
	}
	return true
}
