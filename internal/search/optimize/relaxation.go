package optimize

import (
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// Relaxation is a formula loaded into an oracle, with its cost restated as a
// constant plus one term per variable. In any model that sum is at least the
// true cost, and every solution extends to a model where they are equal.
type Relaxation struct {
	oracle   Oracle
	formula  *wcnf.Formula
	terms    []sat.Term
	constant uint64
	relaxed  []uint32 // the clause behind each variable after the formula's own; sums, then rungs, are numbered on from the clauses
	ladders

	penalty []uint64 // by literal, while loading
	clause  []wcnf.Lit
}

// Load adds f to an empty oracle. It reuses the memory of an earlier load.
func (r *Relaxation) Load(oracle Oracle, f *wcnf.Formula) {
	r.oracle, r.formula = oracle, f
	r.terms, r.relaxed, r.constant = r.terms[:0], r.relaxed[:0], 0
	r.penalty = append(r.penalty[:0], make([]uint64, 2*f.NumVars())...)
	if native, ok := oracle.(*sat.Solver); ok {
		native.Reserve(f, true)
	}
	for range f.NumVars() {
		oracle.NewVar()
	}
	for c := range f.NumClauses() {
		switch lits, weight := f.Clause(c), f.Weight(c); {
		case weight == wcnf.Hard:
			oracle.AddClause(lits...)
		case len(lits) == 0 || weight == 0:
			r.constant += weight
		case len(lits) == 1:
			r.penalty[lits[0].Not()] += weight
		default:
			violated := oracle.NewVar().Pos()
			r.clause = append(append(r.clause[:0], violated), lits...)
			oracle.AddClause(r.clause...)
			r.terms, r.relaxed = append(r.terms, sat.Term{Lit: violated, Weight: weight}), append(r.relaxed, uint32(c))
		}
	}
	r.chargeGroups()
	r.loadSums()
	for v := range wcnf.Var(f.NumVars()) {
		ifTrue, ifFalse := r.penalty[v.Pos()], r.penalty[v.Neg()]
		r.constant += min(ifTrue, ifFalse)
		if ifTrue != ifFalse {
			r.terms = append(r.terms, sat.Term{Lit: v.Lit(ifTrue > ifFalse), Weight: max(ifTrue, ifFalse) - min(ifTrue, ifFalse)})
		}
	}
}

// model returns the oracle's model over the formula's own variables.
func (r *Relaxation) model() wcnf.Assignment { return r.oracle.Model()[:r.formula.NumVars()] }

// pays reports whether a pays for a term. It reads the soft clause itself,
// since a model may set a relaxation literal needlessly.
func (r *Relaxation) pays(a wcnf.Assignment, term sat.Term) bool {
	if i := int(term.Lit.Var()) - r.formula.NumVars(); i >= 0 {
		c := int(r.relaxed[i])
		if c >= r.formula.NumClauses() {
			return r.violates(a, c-r.formula.NumClauses())
		}
		return !a.Satisfies(r.formula.Clause(c))
	}
	return a.Holds(term.Lit)
}

// price sums the given terms that a pays for.
func (r *Relaxation) price(a wcnf.Assignment, terms []sat.Term) (sum uint64) {
	for _, term := range terms {
		if r.pays(a, term) {
			sum += term.Weight
		}
	}
	return sum
}

// guide steers decisions towards satisfied soft clauses, and otherwise towards a,
// which may be nil. This is TORC (Nadel, 2019).
func (r *Relaxation) guide(a wcnf.Assignment) {
	for v, value := range a {
		r.oracle.Prefer(wcnf.Var(v).Lit(value))
	}
	for _, term := range r.terms {
		r.oracle.Prefer(term.Lit.Not())
	}
}
