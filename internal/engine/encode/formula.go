package encode

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Encoding is a formula whose sums have been turned into clauses.
type Encoding struct {
	// Formula has the input's variables and clauses first. Cut down to those
	// variables, each of its solutions is one of the input at the same cost.
	Formula *wcnf.Formula

	input *wcnf.Formula
}

// Size returns an upper bound on the literals of Clauses(f).Formula, at the cost of a pass over the sums.
func Size(f *wcnf.Formula) int64 {
	size := int64(f.NumLits())
	for i := range f.NumSums() {
		sum := f.Sum(i)
		if size += exactGateLits + 1; sum.Parity {
			size += xorLits * int64(len(sum.Terms))
			continue
		}
		for _, s := range sidesOf(sum) {
			_, lits := s.plan(sum.Weight == wcnf.Hard)
			size += lits
		}
	}
	return size
}

// Clauses encodes every sum of f, in a size linear in its terms. A formula without sums is shared.
// It fails only if the result is beyond the limits of a formula.
func Clauses(f *wcnf.Formula) (*Encoding, error) {
	return Some(f, func(*wcnf.Sum) bool { return true })
}

// Some is Clauses for the chosen sums. The others stay.
func Some(f *wcnf.Formula, chosen func(*wcnf.Sum) bool) (*Encoding, error) {
	some := false
	for i := range f.NumSums() {
		some = some || chosen(f.Sum(i))
	}
	if !some {
		return &Encoding{f, f}, nil
	}
	b := &builder{vars: f.NumVars()}
	b.Grow(f.NumClauses(), f.NumLits())
	for c := range f.NumClauses() {
		b.Add(f.Weight(c), f.Clause(c)...)
	}
	for i := range f.NumSums() {
		switch sum := f.Sum(i); {
		case !chosen(sum):
			b.AddSum(*sum)
		case sum.Weight == wcnf.Hard:
			Require(b, sum)
		case sum.Weight > 0:
			c := circuit{sink: b, exact: true}
			sides := c.violation(sum)
			if clause, ok := c.open([]wcnf.Lit{c.or(sides[0], sides[1]).Not()}); ok {
				b.Add(sum.Weight, clause...)
			}
		}
	}
	b.Declare(b.vars)
	encoded, err := b.Build()
	if err != nil {
		return nil, err
	}
	return &Encoding{encoded, f}, nil
}

// Extend turns a solution of the input into a new solution of e.Formula, at the same cost.
func (e *Encoding) Extend(a wcnf.Assignment) wcnf.Assignment {
	f, extended := e.Formula, make(wcnf.Assignment, e.Formula.NumVars())
	copy(extended, a[:e.input.NumVars()])
	// A gate's clauses follow those of its inputs, and its output is their last variable.
	for c := e.input.NumClauses(); c < f.NumClauses(); c++ {
		if clause := f.Clause(c); f.IsHard(c) && len(clause) > 0 && !extended.Satisfies(clause) {
			if out := slices.Max(clause); out.IsPos() && int(out.Var()) >= e.input.NumVars() {
				extended.Set(out)
			}
		}
	}
	return extended
}

// builder is a Sink.
type builder struct {
	wcnf.Builder
	vars int
}

func (b *builder) NewVar() wcnf.Var {
	b.vars++
	return wcnf.Var(b.vars - 1)
}

func (b *builder) AddClause(lits ...wcnf.Lit) { b.Add(wcnf.Hard, lits...) }
