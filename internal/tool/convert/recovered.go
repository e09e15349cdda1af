package convert

import (
	"math"

	"github.com/slimsat/slimsat/internal/presolve/recovery"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/wcnf"
)

// Recover plans to write the model behind the clauses of f as OPB, in the variables and costs of f.
func Recover(f *wcnf.Formula, opts wcnf.WriteOptions) (*Plan, error) {
	p, normal := newPlan(f, opts), simplify.Normalize(f)
	r := recovery.New(normal.Formula)
	for done := false; !done; {
		_, done = r.Run(math.MaxInt32)
	}
	m := r.Model()
	if m == nil {
		p.warnf("found no sums behind the clauses; writing the instance as it is")
		return p, nil
	}
	estimates := 0
	for _, proved := range m.Proved {
		comment := "proved"
		if !proved {
			comment, estimates = "estimate", estimates+1
		}
		p.Options.Comments.Sums = append(p.Options.Comments.Sums, comment)
	}
	p.commentf("recovered from clauses: %d sums proved, %d estimated; the rows above the first are the input's own clauses", len(m.Proved)-estimates, estimates)
	if estimates > 0 {
		p.warnf("%d of the %d sums are estimates, so the output may have more or fewer solutions than the input", estimates, len(m.Proved))
	}
	var err error
	p.Formula, err = inInputVars(m, normal)
	return p, err
}

// inInputVars undoes the renumbering and the offset of normalization and recovery.
func inInputVars(m *recovery.Model, normal *simplify.Reduction) (*wcnf.Formula, error) {
	original := func(l wcnf.Lit) wcnf.Lit { return normal.Origin(m.Vars[l.Var()]).Lit(l.IsPos()) }
	var b wcnf.Builder
	var lits []wcnf.Lit
	for c := range m.Formula.NumClauses() {
		lits = lits[:0]
		for _, l := range m.Formula.Clause(c) {
			lits = append(lits, original(l))
		}
		b.Add(m.Formula.Weight(c), lits...)
	}
	for rest := normal.Offset; rest > 0; rest -= min(rest, wcnf.MaxWeight) {
		b.Add(min(rest, wcnf.MaxWeight))
	}
	for i := range m.Formula.NumSums() {
		s := *m.Formula.Sum(i)
		s.Terms = nil
		for _, t := range m.Formula.Sum(i).Terms {
			s.Terms = append(s.Terms, wcnf.Term{Coef: t.Coef, Lit: original(t.Lit)})
		}
		b.AddSum(s)
	}
	return b.Build()
}
