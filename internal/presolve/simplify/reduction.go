// Package simplify turns a formula into a smaller one with the same optimum,
// and carries solutions between the two.
package simplify

import (
	"github.com/slimsat/slimsat/wcnf"
)

// Reduction is a simplified formula, and the way back to the input.
// It is safe for concurrent use.
type Reduction struct {
	// Formula has no repeated literal, tautology, empty clause, weightless clause
	// or unused variable. Its variables keep the order they have in the input.
	// Its sums are hard, and none is trivial or a clause. Their coefficients are saturated and
	// have no common divisor, and an at-most-one or exactly-one has a Max of 1.
	Formula *wcnf.Formula
	// Offset is the cost that every solution pays on top of its cost in Formula.
	Offset uint64
	// Unsatisfiable is set if the input has no solution. Formula is then empty.
	Unsatisfiable bool
	// Work is the number of ticks spent.
	Work int64

	// With a restatement, the next three speak of its formula as the input.
	restatement *restatement
	inputVars   int
	origins     renaming
	extension   extension // over the input's variables

	// After hardening, a solution of the input that is dearer than the witness may have no image.
	input   *wcnf.Formula
	witness wcnf.Assignment
}

// renaming lists, in ascending order, the former name of each variable.
// It is nil if no variable changed its name.
type renaming []wcnf.Var

func (r renaming) former(v wcnf.Var) wcnf.Var {
	if r == nil {
		return v
	}
	return r[v]
}

func (r renaming) formerLit(l wcnf.Lit) wcnf.Lit { return r.former(l.Var()).Lit(l.IsPos()) }

// followedBy returns the renaming from the names of later to those before r. It overwrites later.
func (r renaming) followedBy(later renaming) renaming {
	if later == nil {
		return r
	}
	for v, former := range later {
		later[v] = r.former(former)
	}
	return later
}

// Lift turns a solution of r.Formula into a new solution of the input,
// which costs exactly r.Offset more.
func (r *Reduction) Lift(a wcnf.Assignment) wcnf.Assignment {
	lifted := make(wcnf.Assignment, r.inputVars)
	for v, value := range a[:r.Formula.NumVars()] {
		lifted[r.origins.former(wcnf.Var(v))] = value
	}
	r.extension.extend(lifted)
	if r.restatement != nil {
		return r.restatement.lift(lifted)
	}
	return lifted
}

// Project turns a solution of the input into a new solution of r.Formula,
// which costs at least r.Offset less.
func (r *Reduction) Project(a wcnf.Assignment) wcnf.Assignment {
	if r.witness != nil {
		ceiling, _ := r.input.Cost(r.witness)
		if cost, _ := r.input.Cost(a); cost > ceiling {
			a = r.witness
		}
	}
	if r.restatement != nil {
		a = r.restatement.project(a)
	}
	projected := make(wcnf.Assignment, r.Formula.NumVars())
	for v := range projected {
		projected[v] = a[r.origins.former(wcnf.Var(v))]
	}
	return projected
}

// Origin returns the input variable that variable v of r.Formula stands for.
// Those that soft sums have brought are numbered on from the input's.
func (r *Reduction) Origin(v wcnf.Var) wcnf.Var {
	if r.restatement != nil {
		return r.restatement.origin(r.origins.former(v))
	}
	return r.origins.former(v)
}

// refutation returns the reduction of a formula that has no solution.
func refutation(inputVars int, work int64) *Reduction {
	return &Reduction{Formula: build(new(wcnf.Builder)), Unsatisfiable: true, Work: work, inputVars: inputVars}
}

// build finishes a reduced formula, which is within every limit that its input was within.
func build(b *wcnf.Builder) *wcnf.Formula {
	f, err := b.Build()
	if err != nil {
		panic("simplify: " + err.Error())
	}
	return f
}
