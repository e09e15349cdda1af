package optimize

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Polosat is local search with a SAT solver as the move (Nadel, 2020): it demands one more literal,
// and lets the solver find a model near the current one. Its schedule chooses the demands.
type Polosat struct {
	*Whole
	current wcnf.Assignment
	step    func(budget int64) bool

	// For Mrs Beaver:
	waiting []sat.Term
	kept    []wcnf.Lit
	paid    uint64
}

// Run implements search.Search.
func (s *Polosat) Run(budget int64) (int64, bool) { return s.repeat(budget, s.step) }

// move goes to a model in which the demands hold, if it soon finds one.
func (s *Polosat) move(conflicts int64, demands ...wcnf.Lit) (moved bool) {
	if moved = s.solver.SolveLimited(demands, s.env.Params.Polosat.Budget, conflicts) == wcnf.Satisfiable; moved {
		copy(s.current, s.model())
	}
	return moved
}

func newPolosat(env *search.Env, step func(*Polosat) bool) *Polosat {
	s := &Polosat{Whole: sharedWhole(env), current: make(wcnf.Assignment, env.Formula.NumVars())}
	s.step = func(int64) bool { return step(s) }
	return s
}

// NewPolosat demands a soft clause that the best solution falsifies. Half of the draws go by weight,
// so that a heavy one is tried often and profits from what earlier tries have learnt.
func NewPolosat(env *search.Env) *Polosat {
	return newPolosat(env, func(s *Polosat) bool { return s.repair(float64(env.Rand.IntN(2))) })
}

// NewHeavyPolosat demands little else than the heaviest falsified clauses.
func NewHeavyPolosat(env *search.Env) *Polosat {
	return newPolosat(env, func(s *Polosat) bool { return s.repair(2) })
}

// repair draws a falsified soft clause by a power of its weight.
func (s *Polosat) repair(power float64) bool {
	s.follow(s.current)
	demand, total := sat.NoLit, 0.0
	for _, term := range s.terms {
		if s.pays(s.current, term) {
			odds := math.Pow(float64(term.Weight), power)
			if total += odds; total*s.env.Rand.Float64() < odds {
				demand = term.Lit.Not()
			}
		}
	}
	if demand == sat.NoLit {
		s.env.RaiseBound(s.constant)
	} else if s.move(s.env.Params.Polosat.Conflicts, demand) {
		s.env.Absorb(s.current)
	}
	return demand != sat.NoLit
}

// NewBeaver is Mrs Beaver (Nadel, 2018). Each pass demands the soft clauses in a new order,
// heaviest first, and keeps every one that can hold together with those kept before.
func NewBeaver(env *search.Env) *Polosat { return newPolosat(env, (*Polosat).keepNext) }

func (s *Polosat) keepNext() bool {
	for len(s.waiting) > 0 && !s.pays(s.current, s.waiting[0]) {
		s.kept, s.waiting = append(s.kept, s.waiting[0].Lit.Not()), s.waiting[1:]
	}
	if len(s.waiting) == 0 || s.paid >= s.env.Cost() {
		s.follow(s.current)
		s.waiting, s.kept, s.paid = s.heaviestFirst(slices.Clone(s.terms)), s.kept[:0], s.constant
		return len(s.waiting) > 0
	}
	term := s.waiting[0]
	s.kept, s.waiting = append(s.kept, term.Lit.Not()), s.waiting[1:]
	s.guide(s.current)
	if s.solver.Charge(len(s.current) / 2); s.move(s.env.Params.Polosat.Conflicts, s.kept...) {
		s.env.Absorb(s.current)
	} else {
		s.kept[len(s.kept)-1], s.paid = term.Lit, s.paid+term.Weight
	}
	return true
}

// Wander perturbs a solution by demanding that random variables change, whatever that costs, and returns the ticks spent.
func Wander(env *search.Env, a wcnf.Assignment, budget int64) int64 {
	const conflicts = 100 // another variable is as good as a hard one
	s := Polosat{Whole: sharedWhole(env), current: a}
	spent, _ := s.repeat(budget, func(int64) bool {
		for v, value := range a {
			s.solver.Prefer(wcnf.Var(v).Lit(value))
		}
		s.solver.Charge(len(a) / 2)
		s.move(conflicts, a.Lit(wcnf.Var(env.Rand.IntN(len(a)))).Not())
		return true
	})
	return spent
}
