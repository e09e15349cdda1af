package repair

import (
	"context"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// Each round loads at least one part in so many more, so that the rounds are few.
const growthDivisor = 4

// patch is a SAT solver that holds only the hard constraints around those that an assignment violates.
type patch struct {
	*sat.Solver
	formula *wcnf.Formula
	index   *wcnf.Occurrences
	old     wcnf.Assignment
	values  wcnf.Assignment // old, but for the solver's last model

	vars     []wcnf.Var // by the solver's variable
	inner    []wcnf.Var // the inverse, plus 1
	costly   []wcnf.Var // the solver's variables that satisfy a soft clause
	expanded int        // the variables before this one have all their constraints loaded
	loaded   []bool     // clauses, then sums
	size     int
	lits     []wcnf.Lit
}

// Locally is Nearest for an assignment that is wrong in few places. Beyond one pass, it costs
// about the size of the part that has to change. f must be normalised.
func Locally(ctx context.Context, f *wcnf.Formula, values wcnf.Assignment, budget int64) (wcnf.Assignment, int64) {
	p := &patch{
		Solver: sat.New(), formula: f, index: f.Occurrences(), old: values, values: append(wcnf.Assignment{}, values...),
		inner: make([]wcnf.Var, f.NumVars()), loaded: make([]bool, f.NumClauses()+f.NumSums()),
	}
	p.Interrupt(ctx.Done())
	for c := range p.loaded {
		p.loadIfViolated(c)
	}
	for solved := 0; p.size > solved; {
		for p.size < solved+solved/growthDivisor && p.expanded < len(p.vars) {
			p.around(p.vars[p.expanded], p.load)
			p.expanded++
		}
		for _, v := range p.costly { // so that they are the last to give way
			p.Promote(v)
		}
		if solved = p.size; ctx.Err() != nil || p.Ticks() >= budget || p.Solve(nil, budget-p.Ticks()) != wcnf.Satisfiable {
			return nil, min(p.Ticks(), budget)
		}
		p.follow(p.Model())
	}
	return p.values, p.Ticks()
}

// follow takes over a model, and loads what that violates.
func (p *patch) follow(model wcnf.Assignment) {
	var flipped []wcnf.Var
	for i, value := range model {
		if v := p.vars[i]; p.values[v] != value {
			p.values[v], flipped = value, append(flipped, v)
		}
	}
	for _, v := range flipped {
		p.around(v, p.loadIfViolated)
	}
}

func (p *patch) around(v wcnf.Var, visit func(c int)) {
	for _, c := range p.index.OfVar(v) {
		visit(int(c))
	}
	for _, m := range p.index.SumsOf(v) {
		visit(p.formula.NumClauses() + int(m.Sum))
	}
}

func (p *patch) loadIfViolated(c int) {
	f := p.formula
	switch p.Charge(2); {
	case p.loaded[c]:
	case c >= f.NumClauses():
		sum := f.Sum(c - f.NumClauses())
		if p.Charge(len(sum.Terms)); sum.Violation(sum.Value(p.values)) > 0 {
			p.load(c)
		}
	case f.IsHard(c) && !p.values.Satisfies(f.Clause(c)):
		p.load(c)
	}
}

func (p *patch) load(c int) {
	f := p.formula
	if p.loaded[c] || c < f.NumClauses() && !f.IsHard(c) {
		return
	}
	if p.loaded[c] = true; c < f.NumClauses() {
		p.lits = p.lits[:0]
		for _, l := range f.Clause(c) {
			p.lits = append(p.lits, p.lit(l))
		}
		p.AddClause(p.lits...)
		p.size += len(p.lits)
		return
	}
	sum := *f.Sum(c - f.NumClauses())
	sum.Terms = append([]wcnf.Term{}, sum.Terms...)
	for i, t := range sum.Terms {
		sum.Terms[i].Lit = p.lit(t.Lit)
	}
	p.AddSum(&sum, sat.NoLit)
	p.size += len(sum.Terms)
}

// lit returns the solver's literal. Every decision keeps the old value, so a variable changes only if it is forced to.
func (p *patch) lit(l wcnf.Lit) wcnf.Lit {
	v := l.Var()
	if p.inner[v] == 0 {
		inner := p.NewVar()
		p.inner[v], p.vars = inner+1, append(p.vars, v)
		p.Prefer(inner.Lit(p.old[v]))
		for _, c := range p.index.Of(p.old.Lit(v)) {
			if p.Charge(1); !p.formula.IsHard(int(c)) {
				p.costly = append(p.costly, inner)
				break
			}
		}
	}
	return (p.inner[v] - 1).Lit(l.IsPos())
}
