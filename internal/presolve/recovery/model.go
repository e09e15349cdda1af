package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Model is a formula over the input's decisions. If it is exact, its solutions are those
// of the input, at the same costs. Otherwise it may have more or fewer, and proves nothing.
type Model struct {
	// Formula has the input's soft clauses, its own sums, the recovered sums, and the clauses that were not recognised.
	Formula *wcnf.Formula
	// Vars holds the input's variable behind each of the formula's, in ascending order.
	Vars []wcnf.Var
	// Proved tells for each sum of the formula whether it is known to follow from the input's clauses,
	// and together with the formula's clauses to imply those that it replaces.
	Proved []bool
	Census Census

	estimated bool
	completer
}

// Exact reports whether the model rests on no estimate, neither a sum nor a block that seemed to allow everything.
func (m *Model) Exact() bool { return !m.estimated }

// Project returns the decisions of an assignment to the input.
func (m *Model) Project(a wcnf.Assignment) wcnf.Assignment {
	decisions := make(wcnf.Assignment, len(m.Vars))
	for i, v := range m.Vars {
		decisions[i] = a[v]
	}
	return decisions
}

// assemble makes the model of the encodings that still stand.
func (r *Recovery) assemble() {
	r.stage, r.model = nil, nil
	r.workshop, r.occurrences = workshop{}, occurrences{}
	if r.compact(); r.layout != nil {
		r.layout.restore(r.formula, &r.remainder, r.encodings, &r.meter)
		r.layout = nil
	}
	r.open = slices.Clone(r.open) // without the room that it once needed
	m := &Model{}
	var sums ledger
	for _, e := range r.encodings {
		sums.add(e.sum)
		for _, s := range e.further {
			sums.add(s)
		}
		m.estimated = m.estimated || !e.sum.proved
		r.charge(100 + 20*len(e.sum.Terms))
		m.Census.Gates += len(e.circuit.vars) - reserved - e.circuit.inputs - len(e.outputs)
		m.Census.Clauses += len(e.clauses)
	}
	covered := make([]bool, r.formula.NumClauses())
	r.coverImpliedPairs(covered)
	pairs := newExclusions(&r.remainder, &r.meter)
	for _, group := range append(pairs.exactlyOnes(covered), pairs.atMostOnes(covered)...) {
		sums.add(group)
		r.charge(100 + 20*len(group.Terms))
	}
	var clause []wcnf.Lit
	for _, c := range r.open {
		if clause = r.appendFree(clause[:0], c); covered[c] || sums.joinClause(clause, &r.meter) {
			covered[c] = true
			m.Census.Clauses++
		}
	}
	kept := slices.DeleteFunc(slices.Clone(r.open), func(c uint32) bool { return covered[c] })
	r.charge(2 * len(r.open))
	if m.Census.Clauses*4 <= m.Census.Clauses+len(kept) {
		return // searching a near copy of the input would gain nothing
	}
	if m.build(&r.remainder, kept, sums.sums) == nil {
		m.completer.init(r)
		r.model = m
		r.charge(r.formula.NumVars() + r.formula.NumClauses() + 4*m.Formula.NumLits() + 30*m.Formula.NumTerms())
	}
}

// coverImpliedPairs marks the binary clauses that a recovered sum makes redundant.
func (r *Recovery) coverImpliedPairs(covered []bool) {
	var coefs []int64
	var clause []wcnf.Lit
	for _, e := range r.encodings {
		if len(e.pairs) == 0 || e.sum.Parity {
			continue
		}
		if coefs == nil {
			coefs = make([]int64, len(r.holds))
		}
		s := &e.sum
		for _, t := range s.Terms {
			coefs[t.Lit] = t.Coef
		}
		for _, c := range e.pairs {
			clause = r.appendFree(clause[:0], c)
			covered[c] = covered[c] || coefs[clause[0].Not()]+coefs[clause[1].Not()] > s.Max
		}
		for _, t := range s.Terms {
			coefs[t.Lit] = 0
		}
		r.charge(len(s.Terms) + 4*len(e.pairs))
	}
}

// build makes the formula of the kept hard clauses, the sums, and what the input has besides hard clauses.
func (m *Model) build(rest *remainder, kept []uint32, sums []finding) (err error) {
	f := rest.f
	names := m.number(rest)
	rename := func(l wcnf.Lit) wcnf.Lit { return names[l.Var()].Lit(l.IsPos()) }
	var b wcnf.Builder
	b.Declare(len(m.Vars))
	var clause []wcnf.Lit
	addClause := func(weight uint64) {
		for i, l := range clause {
			clause[i] = rename(l)
		}
		b.Add(weight, clause...)
	}
	addSum := func(s wcnf.Sum, proved bool) {
		s.Terms = slices.Clone(s.Terms)
		for i := range s.Terms {
			s.Terms[i].Lit = rename(s.Terms[i].Lit)
		}
		b.AddSum(s)
		m.Proved = append(m.Proved, proved)
	}
	for i, v := range m.Vars {
		if rest.isFixed(v.Pos()) {
			b.Add(wcnf.Hard, wcnf.Var(i).Lit(rest.holds[v.Pos()]))
		}
	}
	for _, c := range kept {
		clause = rest.appendFree(clause[:0], c)
		addClause(wcnf.Hard)
	}
	for c := range f.NumClauses() {
		if !f.IsHard(c) {
			clause = append(clause[:0], f.Clause(c)...)
			addClause(f.Weight(c))
		}
	}
	for i := range f.NumSums() {
		addSum(*f.Sum(i), true)
	}
	for i := range sums {
		makeNatural(&sums[i].Sum)
		m.Census.add(&sums[i])
		addSum(sums[i].Sum, sums[i].proved)
	}
	m.Formula, err = b.Build()
	return err
}

// number fills in Vars, and returns the model's variable for each of them.
func (m *Model) number(rest *remainder) []wcnf.Var {
	needed := slices.Clone(rest.known)
	for _, c := range rest.open {
		for _, l := range rest.f.Clause(int(c)) {
			needed[l.Var()] = needed[l.Var()] || !rest.isFixed(l)
		}
	}
	names := make([]wcnf.Var, len(needed))
	for v := range wcnf.Var(len(needed)) {
		if needed[v] {
			names[v], m.Vars = wcnf.Var(len(m.Vars)), append(m.Vars, v)
		}
	}
	return names
}
