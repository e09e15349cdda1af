package start

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/walk"
	"github.com/slimsat/slimsat/wcnf"
)

// Greedy runs CDCL on the hard clauses alone, and gives each variable that it decides
// the value that most soft weight asks for. It is the cheapest way to a fair start.
type Greedy struct {
	judge   search.Judge
	solver  *sat.Solver
	charged int64
}

// NewGreedy returns the search. Without hard clauses, decimation chooses the values.
func NewGreedy(f *wcnf.Formula, judge search.Judge, rng *rand.Rand) search.Search {
	if f.NumHard() == 0 {
		return decimation{f, judge, rng}
	}
	s := &Greedy{judge: judge, solver: sat.New()}
	s.solver.LoadHard(f)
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
	for v, vote := range votes {
		if vote != 0 {
			s.solver.Prefer(wcnf.Var(v).Lit(vote > 0))
		}
	}
	return s
}

// Run implements search.Search.
func (s *Greedy) Run(budget int64) (spent int64, more bool) {
	status := s.solver.Solve(nil, budget)
	report(s.judge, status, s.solver.Model)
	spent, s.charged = s.solver.Ticks()-s.charged, s.solver.Ticks()
	return spent, status == wcnf.Unknown
}

// decimation is the start for a formula that every assignment solves.
type decimation struct {
	formula *wcnf.Formula
	judge   search.Judge
	rng     *rand.Rand
}

// Run implements search.Search.
func (d decimation) Run(int64) (spent int64, more bool) {
	d.judge.Absorb(walk.Decimate(d.formula, d.rng))
	return int64(3 * d.formula.NumLits()), false
}

func report(judge search.Judge, status wcnf.Status, model func() wcnf.Assignment) {
	switch status {
	case wcnf.Satisfiable:
		judge.Absorb(model())
	case wcnf.Unsatisfiable:
		judge.RaiseBound(search.NoCost)
	}
}
