package optimize

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// minVarsPerTerm is how many variables a formula must have for each term, to have room for a counter.
const minVarsPerTerm = 4

// counting is linear search on one totalizer over all terms, in the shape in which the clauses join them.
// Where the clauses count those terms too, a proof relates the two counters node by node.
// OLL's counters follow the cores and so cut across the formula's, and their proofs grow exponentially.
type counting struct {
	Relaxation
	judge   search.Judge
	counter *encode.Totalizer
	refused uint64 // the least count that a clause rules out, or 0
}

// suitsCounting reports whether the terms are few and of one weight.
func (r *Relaxation) suitsCounting() bool {
	return len(r.terms) <= min(maxUnarySize, r.formula.NumVars()/minVarsPerTerm) && r.formula.NumSums() == 0 && r.isUniform()
}

func (r *Relaxation) isUniform() bool {
	return len(r.terms) > 0 && !slices.ContainsFunc(r.terms, func(t sat.Term) bool { return t.Weight != r.terms[0].Weight })
}

func newCounting(f *wcnf.Formula, judge search.Judge) *counting {
	s := &counting{judge: judge}
	s.Load(sat.New(), f)
	s.counter = s.alignedCounter()
	return s
}

// alignedCounter joins the terms as the clauses connect them, taken in the order of their last
// variable. An encoder numbers a node's variables after those of its children.
func (r *Relaxation) alignedCounter() (all *encode.Totalizer) {
	f := r.formula
	parent, counters := make([]wcnf.Var, f.NumVars()), make([]*encode.Totalizer, f.NumVars())
	for v := range parent {
		parent[v] = wcnf.Var(v)
	}
	root := func(l wcnf.Lit) wcnf.Var {
		v := l.Var()
		for ; parent[v] != v; v = parent[v] {
			parent[v] = parent[parent[v]]
		}
		return v
	}
	for _, term := range r.terms {
		v := term.Lit.Var()
		if i := int(v) - f.NumVars(); i >= 0 {
			v = f.Clause(int(r.relaxed[i]))[0].Var()
		}
		counters[v] = encode.Join(counters[v], encode.NewTotalizer([]wcnf.Lit{term.Lit}))
	}
	var clauses [][]wcnf.Lit
	for c := range f.NumClauses() {
		if len(f.Clause(c)) > 1 {
			clauses = append(clauses, f.Clause(c))
		}
	}
	slices.SortStableFunc(clauses, func(a, b []wcnf.Lit) int { return cmp.Compare(slices.Max(a).Var(), slices.Max(b).Var()) })
	for _, lits := range clauses {
		for _, l := range lits[1:] {
			if u, v := root(lits[0]), root(l); u != v {
				parent[v], counters[u], counters[v] = u, encode.Join(counters[u], counters[v]), nil
			}
		}
	}
	for _, counter := range counters {
		all = encode.Join(all, counter)
	}
	return all
}

// step asks for a solution that is cheaper than the best, and reports whether there may be one.
func (s *counting) step(budget int64) bool {
	cost := s.judge.Cost()
	if cost <= s.constant {
		s.judge.RaiseBound(cost)
		return false
	}
	allowed := (cost - 1 - s.constant) / s.terms[0].Weight
	if allowed < uint64(len(s.terms)) && allowed+1 != s.refused {
		s.oracle.AddClause(s.counter.AtLeast(s.oracle, int(allowed)+1).Not())
		s.refused = allowed + 1
	}
	switch s.oracle.Solve(nil, budget) {
	case wcnf.Unsatisfiable:
		s.judge.RaiseBound(cost)
		return false
	case wcnf.Satisfiable:
		s.judge.Offer(s.model())
	}
	return true
}
