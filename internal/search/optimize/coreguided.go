package optimize

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

// A goal is a literal of the reformulated objective, which costs its weight when false.
type goal struct {
	lit    wcnf.Lit
	weight uint64
	// If next.counter is set, the goal bounds that counter, and next is the looser bound after it.
	next count
}

// A count is the goal "fewer than limit inputs are true", before it is encoded.
type count struct {
	counter *encode.Totalizer
	limit   int
	weight  uint64
}

// CoreGuided is the OLL algorithm (Morgado, Dodaro and Marques-Silva, 2014) with
// stratification, hardening and weight-aware core extraction. Each core raises the
// lower bound, and each stratum yields a solution.
type CoreGuided struct {
	*Relaxation
	judge search.Judge

	goals       []goal
	goalOf      []int32 // by variable
	assumptions []wcnf.Lit
	pending     []count // relaxing waits until the assumptions are satisfiable
	stratum     uint64  // lighter goals are not assumed yet; 0 before the first run
	bound       uint64
	calls       int64 // to the oracle, that gave a core or a model

	params params.Core // zero in a local solve, where minimising cores does not pay
	effort effort
	core   []wcnf.Lit
}

// NewCoreGuided returns the search. Hardening removes solutions worse than the judge's from the oracle.
// It shares a solver only to save memory, since its counters slow the others down.
func NewCoreGuided(env *search.Env) *CoreGuided {
	s, r := new(CoreGuided), new(Relaxation)
	if env.IsLarge() {
		r = &sharedWhole(env).Relaxation
	} else {
		r.Load(sat.New(), env.Formula)
	}
	s.reset(r, env)
	s.params = env.Params.Core
	return s
}

func (s *CoreGuided) reset(r *Relaxation, judge search.Judge) {
	*s = CoreGuided{
		Relaxation: r, judge: judge, bound: r.constant,
		goals: s.goals[:0], goalOf: s.goalOf[:0], pending: s.pending[:0], assumptions: s.assumptions[:0],
	}
	for _, term := range r.terms {
		s.addGoal(goal{lit: term.Lit.Not(), weight: term.Weight})
	}
}

// Run implements search.Search.
func (s *CoreGuided) Run(budget int64) (int64, bool) {
	start := s.oracle.Ticks()
	if s.stratum == 0 {
		s.effort = newEffort(start, budget)
		s.harden()
		s.adaptAtMostOnes()
		s.lowerStratum()
	}
	_, more := s.repeat(budget, func(budget int64) bool {
		more := s.step(budget)
		s.judge.RaiseBound(s.bound)
		return more
	})
	return s.oracle.Ticks() - start, more
}

// Bound returns the bound that the cores have proved.
func (s *CoreGuided) Bound() uint64 { return s.bound }

// step makes one call to the oracle, and reports whether the optimum is still open.
func (s *CoreGuided) step(budget int64) bool {
	status := s.oracle.Solve(s.assumptions, budget)
	if status != wcnf.Unknown {
		s.calls++
	}
	switch status {
	case wcnf.Unsatisfiable:
		if len(s.oracle.Core()) == 0 {
			s.bound = s.judge.Cost()
			return false
		}
		s.process(s.minimized(s.oracle.Core()))
	case wcnf.Satisfiable:
		s.judge.Absorb(s.model())
		// Going on to a model of the bound's cost yields an equally good alternative to the best.
		if s.bound >= s.constant+s.price(s.model(), s.terms) {
			return false
		}
		return s.widen()
	}
	return true
}

// widen assumes more goals after a model, and reports whether there were any.
func (s *CoreGuided) widen() bool {
	if len(s.pending) == 0 {
		return s.lowerStratum()
	}
	s.relax()
	s.reassume()
	return true
}

func (s *CoreGuided) addGoal(g goal) {
	for len(s.goalOf) <= int(g.lit.Var()) {
		s.goalOf = append(s.goalOf, 0)
	}
	s.goalOf[g.lit.Var()] = int32(len(s.goals))
	s.goals = append(s.goals, g)
}

func (s *CoreGuided) goal(l wcnf.Lit) *goal { return &s.goals[s.goalOf[l.Var()]] }

func (s *CoreGuided) byWeight(a, b wcnf.Lit) int {
	return cmp.Compare(s.goal(a).weight, s.goal(b).weight)
}

// process moves a core's least weight into the bound. One of its goals must fail;
// a counter will charge for any further ones.
func (s *CoreGuided) process(core []wcnf.Lit) {
	least := s.goal(slices.MinFunc(core, s.byWeight)).weight
	s.bound += least
	for i, l := range core {
		g := s.goal(l)
		g.weight -= least
		if g.next.counter != nil {
			s.pending, g.next = append(s.pending, g.next), count{}
		}
		core[i] = l.Not()
	}
	if len(core) > 1 {
		s.pending = append(s.pending, count{encode.NewTotalizer(core), 2, least})
	}
	s.assumptions = slices.DeleteFunc(s.assumptions, func(l wcnf.Lit) bool { return s.goal(l).weight < s.stratum })
}

// relax turns the pending counts into goals.
func (s *CoreGuided) relax() {
	for _, c := range s.pending {
		for ; c.limit <= c.counter.Size(); c.limit++ {
			fewer := c.counter.AtLeast(s.oracle, c.limit).Not()
			if !s.exhausted(fewer) {
				s.addGoal(goal{fewer, c.weight, count{c.counter, c.limit + 1, c.weight}})
				break
			}
			s.bound += c.weight
		}
	}
	s.pending = s.pending[:0]
}

func (s *CoreGuided) gap() uint64 { return s.judge.Cost() - min(s.bound, s.judge.Cost()) }

// harden makes a clause of each goal that costs more than the gap.
func (s *CoreGuided) harden() {
	gap := s.gap()
	for i := range s.goals {
		if g := &s.goals[i]; g.weight > gap {
			s.oracle.AddClause(g.lit)
			g.weight = 0
		}
	}
}

// reassume assumes the goals of the stratum.
func (s *CoreGuided) reassume() {
	s.harden()
	s.assumptions = s.assumptions[:0]
	for _, g := range s.goals {
		if g.weight >= s.stratum {
			s.assumptions = append(s.assumptions, g.lit)
		}
	}
}

// lowerStratum admits the heaviest waiting goals, down to half their weight.
// It reports whether any were waiting.
func (s *CoreGuided) lowerStratum() bool {
	var heaviest uint64
	for _, g := range s.goals {
		if s.stratum == 0 || g.weight < s.stratum {
			heaviest = max(heaviest, g.weight)
		}
	}
	s.stratum = heaviest/2 + 1
	s.reassume()
	return heaviest > 0
}
