package start

import (
	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/wcnf"
)

// Greedy runs CDCL on the hard clauses alone, and gives each variable that it decides
// the value that most soft weight asks for. It is the cheapest way to a fair start.
type Greedy struct {
	judge   search.Judge
	solver  *sat.Solver
	charged int64
}

// NewGreedy returns the search. Without hard clauses, decimation chooses the values, if there is time for it.
// On a large formula it first tries its luck and then blocks, though the start of one solver is better.
func NewGreedy(env *search.Env) search.Search {
	f := env.Formula
	if f.NumHard() == 0 && f.NumSums() == 0 && !env.IsRushed() {
		return built{env, walk.Decimate(f, env.Rand), int64(3 * f.NumLits())}
	}
	votes := softVotes(f)
	if env.IsLarge() {
		if solution, work := lucky(f, votes); solution != nil {
			return built{env, solution, work}
		}
		solution, work := inBlocks(env.Context, f, votes, random.From(env.Rand))
		if solution != nil {
			return built{env, solution, work}
		}
		env.Overhead += work
	}
	s := &Greedy{judge: env, solver: sat.New()}
	s.solver.LoadHard(f)
	prefer(s.solver, votes)
	return s
}

func prefer(solver *sat.Solver, votes []float64) {
	for v, vote := range votes {
		if vote != 0 {
			solver.Prefer(wcnf.Var(v).Lit(vote > 0))
		}
	}
}

// softVotes returns, by variable, the soft weight that asks for true minus that which asks for false.
func softVotes(f *wcnf.Formula) []float64 {
	votes := make([]float64, f.NumVars())
	for c := range f.NumClauses() {
		if f.IsHard(c) {
			continue
		}
		for _, l := range f.Clause(c) {
			vote := float64(f.Weight(c)) / float64(len(f.Clause(c)))
			if !l.IsPos() {
				vote = -vote
			}
			votes[l.Var()] += vote
		}
	}
	return votes
}

// Run implements search.Search.
func (s *Greedy) Run(budget int64) (spent int64, more bool) {
	status := s.solver.Solve(nil, budget)
	report(s.judge, status, s.solver.Model)
	spent, s.charged = s.solver.Ticks()-s.charged, s.solver.Ticks()
	return spent, status == wcnf.Unknown
}

// built is a start that was finished on creation, with that much work.
type built struct {
	judge    search.Judge
	solution wcnf.Assignment
	work     int64
}

// Run implements search.Search.
func (b built) Run(int64) (spent int64, more bool) {
	b.judge.Absorb(b.solution)
	return b.work, false
}

func report(judge search.Judge, status wcnf.Status, model func() wcnf.Assignment) {
	switch status {
	case wcnf.Satisfiable:
		judge.Absorb(model())
	case wcnf.Unsatisfiable:
		judge.RaiseBound(search.NoCost)
	}
}
