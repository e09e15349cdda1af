package incremental

import (
	"context"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// oracle is a SAT solver that takes a problem's variables as they come, among variables of its own.
type oracle struct {
	*sat.Solver
	inner []wcnf.Var      // by the problem's variable: 1 + the solver's, or 0
	hint  wcnf.Assignment // the first phases of the problem's variables, as far as it goes
	lits  []wcnf.Lit
	terms []wcnf.Term
}

// lit returns the solver's literal for one of the problem.
func (o *oracle) lit(l wcnf.Lit) wcnf.Lit {
	v := l.Var()
	if o.inner = grown(o.inner, int(v)+1); o.inner[v] == 0 {
		if o.inner[v] = o.NewVar() + 1; int(v) < len(o.hint) {
			o.Suggest((o.inner[v] - 1).Lit(o.hint[v]))
		}
	}
	return (o.inner[v] - 1).Lit(l.IsPos())
}

// require makes a clause, or a sum if there is one, hold wherever the solver's literal guard does.
// With sat.NoLit it holds everywhere.
func (o *oracle) require(clause []wcnf.Lit, sum *wcnf.Sum, guard wcnf.Lit) {
	unless := sat.NoLit
	if guard != sat.NoLit {
		unless = guard.Not()
	}
	if sum == nil {
		o.lits = o.lits[:0]
		for _, l := range clause {
			o.lits = append(o.lits, o.lit(l))
		}
		if unless != sat.NoLit {
			o.lits = append(o.lits, unless)
		}
		o.AddClause(o.lits...)
		return
	}
	renamed := *sum
	o.terms = o.terms[:0]
	for _, t := range sum.Terms {
		o.terms = append(o.terms, wcnf.Term{Coef: t.Coef, Lit: o.lit(t.Lit)})
	}
	if renamed.Terms = o.terms; sum.Parity && guard != sat.NoLit { // a parity fixes its literal both ways
		unless = o.NewVar().Pos()
		o.AddClause(guard.Not(), unless.Not())
	}
	o.AddSum(&renamed, unless)
}

// solveUntil is Solve until ctx ends or the solver's ticks reach end.
func (o *oracle) solveUntil(ctx context.Context, assumptions []wcnf.Lit, end int64) wcnf.Status {
	const betweenPolls = 500_000
	status := wcnf.Unknown
	for status == wcnf.Unknown && o.Ticks() < end && ctx.Err() == nil {
		status = o.Solve(assumptions, min(end-o.Ticks(), betweenPolls+int64(len(assumptions))))
	}
	return status
}

// readModel gives the variables that the solver knows their values in its model.
func (o *oracle) readModel(a wcnf.Assignment) {
	model := o.Model()
	for v, inner := range o.inner {
		if inner != 0 {
			a[v] = model[inner-1]
		}
	}
	o.Charge(len(o.inner) / 2)
}
