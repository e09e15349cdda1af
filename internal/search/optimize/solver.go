package optimize

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Solver solves one small instance after another, reusing its memory. It gives
// core-guided search half of the budget, and linear search the rest.
type Solver struct {
	// LinearOnly skips the cores. That proves less, but descends faster on many-valued costs.
	LinearOnly bool

	relaxation Relaxation
	cores      CoreGuided
	keeper     keeper
}

// Solve loads f into an empty oracle and searches for about budget ticks. hint is a
// solution to start from, or nil; the model returned is no worse, but may differ at
// equal cost. The model is valid until the next call.
func (s *Solver) Solve(oracle Oracle, f *wcnf.Formula, hint wcnf.Assignment, budget int64, seed uint64) (wcnf.Status, wcnf.Assignment) {
	s.relaxation.Load(oracle, f)
	s.keeper.reset(&s.relaxation, hint)
	if native, ok := oracle.(*sat.Solver); ok && hint != nil {
		s.aim(native, hint, rand.New(rand.NewPCG(seed, 0)))
	}

	more := true
	if !s.LinearOnly {
		s.cores.reset(&s.relaxation, &s.keeper)
		var spent int64
		spent, more = s.cores.Run(max(budget/2, 1))
		budget -= spent
	}
	if more && budget > 0 {
		cost := newWholeCost(&s.relaxation, costSlot)
		if cost.sidestep = true; !s.LinearOnly {
			cost.boost(&s.cores)
		}
		newLinear(&s.relaxation, &s.keeper, cost).Run(budget)
	}
	return s.keeper.result()
}

// aim chooses at random how the solver sets out. Starting from the hint repairs it fastest,
// while starting afresh is more likely to end on a new solution of equal cost.
// Either way the terms that the hint pays for are decided first.
func (s *Solver) aim(native *sat.Solver, hint wcnf.Assignment, rng *rand.Rand) {
	if native.SetMode(sat.Focused); !s.LinearOnly && rng.IntN(2) == 0 {
		native.SetMode(sat.Stable)
	}
	if rng.IntN(2) == 0 {
		for v, value := range hint {
			native.Suggest(wcnf.Var(v).Lit(value))
		}
	} else {
		// The early variables tend to be the ones that the others are derived from.
		const kicks, earlyPart = 8, 4
		for range min(kicks, len(hint)) {
			v := wcnf.Var(rng.IntN(len(hint)/earlyPart + 1))
			native.Suggest(hint.Lit(v).Not())
			native.Promote(v)
		}
	}
	terms := s.relaxation.terms
	rng.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
	for _, term := range terms {
		if s.relaxation.pays(hint, term) {
			native.Suggest(term.Lit.Not())
			native.Promote(term.Lit.Var())
		}
	}
}

// keeper is the judge of one instance. It trusts the oracle's models.
type keeper struct {
	relaxation  *Relaxation
	best        wcnf.Assignment
	cost, bound uint64
}

func (k *keeper) reset(r *Relaxation, hint wcnf.Assignment) {
	k.relaxation, k.cost, k.bound = r, search.NoCost, 0
	if hint != nil {
		k.Offer(hint)
	}
}

func (k *keeper) result() (wcnf.Status, wcnf.Assignment) {
	switch {
	case k.cost == search.NoCost && k.bound == search.NoCost:
		return wcnf.Unsatisfiable, nil
	case k.cost == search.NoCost:
		return wcnf.Unknown, nil
	case k.bound >= k.cost:
		return wcnf.Optimal, k.best
	}
	return wcnf.Satisfiable, k.best
}

func (k *keeper) Cost() uint64            { return k.cost }
func (k *keeper) RaiseBound(bound uint64) { k.bound = max(k.bound, bound) }

func (k *keeper) CopyBest(dst wcnf.Assignment) uint64 {
	if k.cost != search.NoCost {
		copy(dst, k.best)
	}
	return k.cost
}

func (k *keeper) Absorb(a wcnf.Assignment) bool { return k.Offer(a) }

func (k *keeper) Offer(a wcnf.Assignment) bool {
	cost := k.relaxation.constant + k.relaxation.price(a, k.relaxation.terms)
	improved := cost < k.cost
	if cost <= k.cost {
		k.best, k.cost = append(k.best[:0], a...), cost
	}
	return improved
}
