package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// isTooTight reports whether the block's clauses allow a point just above the sum's bound.
// A circuit read by rule of thumb can refuse too much and still be a sum. No completion would ever show that.
func (b *block) isTooTight(sum *wcnf.Sum, meter *meter) bool {
	const points = 6
	if sum.Parity || sum.Max >= sum.Total() {
		return false
	}
	s := b.solver()
	defer func() { meter.ticks += s.Ticks() }()
	terms := b.renamed(sum.Terms)
	point := make([]wcnf.Lit, len(terms))
	for range points {
		value := int64(0)
		for i := range terms {
			j := i + meter.rng.Below(len(terms)-i)
			terms[i], terms[j] = terms[j], terms[i]
			if point[i] = terms[i].Lit.Not(); value <= sum.Max {
				point[i], value = terms[i].Lit, value+terms[i].Coef
			}
		}
		if s.Solve(point, b.solverBudget()) == wcnf.Satisfiable {
			return true
		}
	}
	return false
}

// allowsBarredInput reports whether the block's clauses allow an input that the sum rules out altogether.
// If inputs must change in step, as two names of one decision do, simulation sees only that each alone is refused.
func (b *block) allowsBarredInput(sum *wcnf.Sum, meter *meter) bool {
	const tries = 6
	barred := slices.DeleteFunc(slices.Clone(sum.Terms), func(t wcnf.Term) bool { return sum.Parity || t.Coef <= sum.Max })
	if len(barred) == 0 {
		return false
	}
	s := b.solver()
	defer func() { meter.ticks += s.Ticks() }()
	barred = b.renamed(barred)
	for i := range min(tries, len(barred)) {
		j := i + meter.rng.Below(len(barred)-i)
		barred[i], barred[j] = barred[j], barred[i]
		if s.Solve([]wcnf.Lit{barred[i].Lit}, b.solverBudget()) == wcnf.Satisfiable {
			return true
		}
	}
	return false
}

// solver returns a SAT solver with the block's clauses and pairs.
func (b *block) solver() *sat.Solver {
	s := sat.New()
	for range b.vars {
		s.NewVar()
	}
	for c := range int32(len(b.clauses)) {
		s.AddClause(b.clause(c)...)
	}
	for _, x := range b.pairs {
		s.AddClause(x.a, x.b)
	}
	return s
}

func (b *block) solverBudget() int64 { return int64(4*len(b.lits) + 2000) }

// renamed returns terms over the block's inputs in the block's own variables.
func (b *block) renamed(terms []wcnf.Term) []wcnf.Term {
	inputs := b.vars[reserved:][:b.inputs]
	for i, v := range inputs {
		b.names[v] = input(i).Var()
	}
	terms = slices.Clone(terms)
	for i := range terms {
		terms[i].Lit = b.rename(terms[i].Lit)
	}
	for _, v := range inputs {
		b.names[v] = 0
	}
	return terms
}
