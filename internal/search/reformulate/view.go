package reformulate

import (
	"slices"

	"github.com/slimsat/slimsat/internal/presolve/recovery"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/wcnf"
)

// A view is a model as it stands for the current input, which may have changed since it was recovered.
type view struct {
	*recovery.Model
	input *simplify.Reduction // of the input as it was
	// formula has the model's variables, and then those that the input has gained.
	formula  *wcnf.Formula
	firstNew int    // the first of those in the input
	offset   uint64 // what the input costs more
}

// view returns the model for f. It is nil unless f keeps the hard constraints that the
// model was recovered from, and says the rest in the model's variables or in new ones.
func (r *recoverer) view(f *wcnf.Formula) *view {
	v := &view{Model: r.model(), input: r.input, firstNew: r.source.NumVars()}
	if f == r.source {
		v.formula, v.offset = v.Formula, r.input.Offset
		return v
	}
	clauses, sums, ok := beyond(f, r.source)
	if !ok {
		return nil
	}
	var b wcnf.Builder
	b.Declare(len(v.Vars) + f.NumVars() - v.firstNew)
	b.Grow(v.Formula.NumClauses()+len(clauses), v.Formula.NumLits())
	for c := range v.Formula.NumClauses() {
		if v.Formula.IsHard(c) {
			b.Add(wcnf.Hard, v.Formula.Clause(c)...)
		}
	}
	for i := range v.Formula.NumSums() {
		b.AddSum(*v.Formula.Sum(i))
	}
	t := v.newTranslation(f.NumVars())
	for _, c := range clauses {
		ok = ok && t.addClause(&b, f.Weight(c), f.Clause(c))
	}
	for _, sum := range sums {
		ok = ok && t.addSum(&b, sum)
	}
	if v.formula, _ = b.Build(); !ok || v.formula == nil {
		return nil
	}
	return v
}

// A translation restates the input's constraints for a view. Its methods report whether they could.
type translation struct {
	names    []wcnf.Var // by the input's variable: 1 + the view's, or 0
	isOutput []bool     // see recovery.Model.Outputs
	lits     []wcnf.Lit
}

func (v *view) newTranslation(numVars int) *translation {
	t := &translation{names: make([]wcnf.Var, numVars), isOutput: make([]bool, numVars)}
	for i, u := range v.Vars {
		t.names[v.input.Origin(u)] = wcnf.Var(i + 1)
	}
	for u := v.firstNew; u < numVars; u++ {
		t.names[u] = wcnf.Var(len(v.Vars) + u - v.firstNew + 1)
	}
	for _, u := range v.Outputs() {
		t.isOutput[v.input.Origin(u)] = true
	}
	return t
}

func (t *translation) lit(l wcnf.Lit) wcnf.Lit { return (t.names[l.Var()] - 1).Lit(l.IsPos()) }

// addClause has a hard clause do without outputs, which only makes it stricter.
func (t *translation) addClause(b *wcnf.Builder, weight uint64, clause []wcnf.Lit) bool {
	t.lits = t.lits[:0]
	for _, l := range clause {
		if t.names[l.Var()] == 0 {
			return false
		}
		if weight != wcnf.Hard || !t.isOutput[l.Var()] {
			t.lits = append(t.lits, t.lit(l))
		}
	}
	b.Add(weight, t.lits...)
	return len(t.lits) > 0 || len(clause) == 0
}

func (t *translation) addSum(b *wcnf.Builder, sum wcnf.Sum) bool {
	sum.Terms = slices.Clone(sum.Terms)
	for i, term := range sum.Terms {
		if v := term.Lit.Var(); t.names[v] == 0 || t.isOutput[v] {
			return false
		}
		sum.Terms[i].Lit = t.lit(term.Lit)
	}
	b.AddSum(sum)
	return true
}

// beyond returns the clauses and sums of f that are not hard ones of base. ok is false
// unless f has all of those in the same order, and base has no soft sum, which a model restates.
func beyond(f, base *wcnf.Formula) (clauses []int, sums []wcnf.Sum, ok bool) {
	next, matched := 0, 0
	for c := range f.NumClauses() {
		for next < base.NumClauses() && !base.IsHard(next) {
			next++
		}
		if next < base.NumClauses() && f.IsHard(c) && slices.Equal(f.Clause(c), base.Clause(next)) {
			next, matched = next+1, matched+1
		} else {
			clauses = append(clauses, c)
		}
	}
	next = 0
	for i := range f.NumSums() {
		if next < base.NumSums() && isSameHard(f.Sum(i), base.Sum(next)) {
			next++
		} else {
			sums = append(sums, *f.Sum(i))
		}
	}
	return clauses, sums, matched == base.NumHard() && next == base.NumSums() && f.NumVars() >= base.NumVars()
}

func isSameHard(a, b *wcnf.Sum) bool {
	return a.Weight == wcnf.Hard && b.Weight == wcnf.Hard && a.Min == b.Min && a.Max == b.Max && a.Parity == b.Parity && slices.Equal(a.Terms, b.Terms)
}

// proves reports whether a bound on the view's formula holds for the input.
// Nothing was proved of a model under other constraints than those that it was recovered with.
func (v *view) proves() bool { return v.Exact() && v.formula == v.Formula }

// origin returns the input's variable behind one of the view's formula.
func (v *view) origin(u wcnf.Var) wcnf.Var {
	if int(u) < len(v.Vars) {
		return v.input.Origin(v.Vars[u])
	}
	return u + wcnf.Var(v.firstNew-len(v.Vars))
}

// project returns the decisions of an assignment to the input.
func (v *view) project(a wcnf.Assignment) wcnf.Assignment {
	return append(v.Project(v.input.Project(a)), a[v.firstNew:]...)
}

// complete is Model.Complete, all the way to the input.
func (v *view) complete(a wcnf.Assignment) (full wcnf.Assignment, ticks int64) {
	if full, ticks = v.Complete(a); full == nil {
		return nil, ticks
	}
	return append(v.input.Lift(full), a[len(v.Vars):]...), ticks
}
