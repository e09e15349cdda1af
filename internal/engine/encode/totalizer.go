// Package encode turns counts, linear constraints and parities into clauses.
package encode

import "github.com/slimsat/slimsat/wcnf"

// Sink takes the variables and clauses of an encoding.
type Sink interface {
	NewVar() wcnf.Var
	AddClause(lits ...wcnf.Lit)
}

// Totalizer counts true literals in unary (Bailleux and Boufkhad, 2003).
// It encodes only the outputs that have been asked for (Martins et al., 2014).
type Totalizer struct {
	size        int
	left, right *Totalizer
	outputs     []wcnf.Lit
}

// NewTotalizer returns a counter over at least one input. It adds no clause yet.
func NewTotalizer(inputs []wcnf.Lit) *Totalizer {
	if len(inputs) == 1 {
		return &Totalizer{size: 1, outputs: []wcnf.Lit{inputs[0]}}
	}
	half := len(inputs) / 2
	return &Totalizer{size: len(inputs), left: NewTotalizer(inputs[:half]), right: NewTotalizer(inputs[half:])}
}

// Size returns the number of inputs.
func (t *Totalizer) Size() int { return t.size }

// AtLeast returns a literal that is true whenever k or more inputs are, for k from 1 to Size.
func (t *Totalizer) AtLeast(sink Sink, k int) wcnf.Lit {
	t.extend(sink, k)
	return t.outputs[k-1]
}

func (t *Totalizer) extend(sink Sink, k int) {
	if k = min(k, t.size); k <= len(t.outputs) {
		return
	}
	t.left.extend(sink, k)
	t.right.extend(sink, k)
	clause := make([]wcnf.Lit, 0, 3)
	for sum := len(t.outputs) + 1; sum <= k; sum++ {
		output := sink.NewVar().Pos()
		t.outputs = append(t.outputs, output)
		for i := max(0, sum-t.right.size); i <= min(sum, t.left.size); i++ {
			clause = append(clause[:0], output)
			if i > 0 {
				clause = append(clause, t.left.outputs[i-1].Not())
			}
			if i < sum {
				clause = append(clause, t.right.outputs[sum-i-1].Not())
			}
			sink.AddClause(clause...)
		}
	}
}
