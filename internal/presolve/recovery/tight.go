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
		if s.Solve(point, int64(4*len(b.lits)+2000)) == wcnf.Satisfiable {
			return true
		}
	}
	return false
}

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
