package bound

import (
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// A region is a ball of variables, as a relaxation of the formula: it has the clauses
// that lie wholly inside, and of each sum what must hold whatever the terms outside are.
type region struct {
	formula *wcnf.Formula
	prices  *lp.Prices
	solver  *sat.Solver
	columns []wcnf.Var // the variables, nearest first, and then the columns of soft clauses
	numVars int
	local   []uint32 // by column: 1 + its place in columns, or 0
	inside  []uint32 // by clause, and then by sum: its variables in the region
	touched []uint32
	// terms are the solver's literals that still have weight, and priced the program's literals that they stand for.
	terms  []sat.Term
	priced []wcnf.Lit
	clause []wcnf.Lit
	work   int64
}

func newRegion(f *wcnf.Formula, prices *lp.Prices) *region {
	return &region{
		formula: f, prices: prices, solver: sat.New(),
		local: make([]uint32, prices.NumColumns()), inside: make([]uint32, f.NumClauses()+f.NumSums()),
	}
}

// grow makes the region the size variables nearest to a clause, and reports whether there were that many.
func (r *region) grow(center, size int) bool {
	for _, v := range r.columns {
		r.local[v] = 0
	}
	for _, c := range r.touched {
		r.inside[c] = 0
	}
	f := r.formula
	r.columns, r.touched = r.columns[:0], r.touched[:0]
	for _, l := range f.Clause(center) {
		r.admit(l.Var())
	}
	for next := 0; next < len(r.touched) && len(r.columns) < size; next++ {
		if c := int(r.touched[next]); c < f.NumClauses() {
			for _, l := range f.Clause(c) {
				r.admit(l.Var())
			}
		} else {
			for _, t := range f.Sum(c - f.NumClauses()).Terms {
				r.admit(t.Lit.Var())
			}
		}
	}
	r.numVars = len(r.columns)
	return r.numVars >= size
}

func (r *region) admit(v wcnf.Var) {
	if r.work++; r.local[v] != 0 {
		return
	}
	r.columns = append(r.columns, v)
	r.local[v] = uint32(len(r.columns))
	for _, c := range r.formula.Occurrences().OfVar(v) {
		r.touch(c)
	}
	for _, m := range r.formula.Occurrences().SumsOf(v) {
		r.touch(uint32(r.formula.NumClauses()) + m.Sum)
	}
}

func (r *region) touch(c uint32) {
	if r.inside[c]++; r.inside[c] == 1 {
		r.touched = append(r.touched, c)
	}
	r.work += 2
}

func (r *region) translate(l wcnf.Lit) wcnf.Lit { return wcnf.Var(r.local[l.Var()] - 1).Lit(l.IsPos()) }

// load puts the region into its solver, with the current prices, and steers that towards a solution.
func (r *region) load(solution wcnf.Assignment) {
	f := r.formula
	r.solver.Reset()
	r.terms, r.priced = r.terms[:0], r.priced[:0]
	for _, v := range r.columns {
		r.solver.Suggest(r.solver.NewVar().Lit(solution[v]))
		r.addTerm(v.Lit(r.prices.PriceOf(v.Pos()) > 0))
	}
	for _, c := range r.touched {
		if int(c) < f.NumClauses() && int(r.inside[c]) == len(f.Clause(int(c))) {
			r.addClause(int(c))
		}
	}
	for _, c := range r.touched {
		if int(c) >= f.NumClauses() {
			r.addSum(f.Sum(int(c) - f.NumClauses()))
		}
	}
	r.work += int64(2 * len(r.touched))
}

func (r *region) addTerm(l wcnf.Lit) {
	if weight := r.prices.PriceOf(l); weight > 0 {
		r.terms, r.priced = append(r.terms, sat.Term{Lit: r.translate(l), Weight: weight}), append(r.priced, l)
	}
}

func (r *region) addClause(c int) {
	lits := r.formula.Clause(c)
	r.clause = r.clause[:0]
	if falsified := r.prices.Falsified(c); falsified != lp.NoLit {
		if len(lits) == 1 || r.prices.PriceOf(falsified) == 0 {
			return
		}
		if v := falsified.Var(); r.local[v] == 0 {
			r.columns, r.local[v] = append(r.columns, v), uint32(r.solver.NewVar())+1
			r.addTerm(falsified)
		}
		r.clause = append(r.clause, r.translate(falsified))
	}
	for _, l := range lits {
		r.clause = append(r.clause, r.translate(l))
	}
	r.solver.AddClause(r.clause...)
}

func (r *region) addSum(sum *wcnf.Sum) {
	part := wcnf.Sum{Min: sum.Min, Parity: sum.Parity, Weight: wcnf.Hard}
	for _, t := range sum.Terms {
		if r.local[t.Lit.Var()] == 0 {
			part.Min -= t.Coef
		} else {
			part.Terms = append(part.Terms, wcnf.Term{Coef: t.Coef, Lit: r.translate(t.Lit)})
		}
	}
	r.work += int64(len(sum.Terms))
	part.Min, part.Max = max(part.Min, 0), min(sum.Max, part.Total())
	if sum.Parity && len(part.Terms) == len(sum.Terms) || !sum.Parity && (part.Min > 0 || part.Max < part.Total()) {
		r.solver.AddSum(&part, sat.NoLit)
	}
}
