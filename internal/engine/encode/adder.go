package encode

import (
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

// Adder sums weighted literals in binary (Warners, 1998). It propagates weakly,
// but its size is linear whatever the weights.
type Adder struct {
	digits []wcnf.Lit // least significant first
}

// NewAdder encodes the sum of weights[i] over the true lits[i].
func NewAdder(sink Sink, lits []wcnf.Lit, weights []uint64) *Adder {
	zero := sink.NewVar().Pos()
	sink.AddClause(zero.Not())
	columns := make([][]wcnf.Lit, 64)
	for i, l := range lits {
		for w := weights[i]; w != 0; w &= w - 1 {
			column := &columns[bits.TrailingZeros64(w)]
			*column = append(*column, l)
		}
	}
	a := new(Adder)
	var carries []wcnf.Lit
	for place := 0; place < len(columns) || len(carries) > 0; place++ {
		column := carries
		if place < len(columns) {
			column = append(columns[place], carries...)
		}
		if len(column)%2 == 0 { // each full adder removes two, and one must remain
			column = append(column, zero)
		}
		for carries = nil; len(column) > 1; {
			sum, carry := fullAdder(sink, column[0], column[1], column[2])
			column, carries = append(column[3:], sum), append(carries, carry)
		}
		a.digits = append(a.digits, column[0])
	}
	return a
}

func fullAdder(sink Sink, x, y, z wcnf.Lit) (sum, carry wcnf.Lit) {
	sum, carry = sink.NewVar().Pos(), sink.NewVar().Pos()
	for signs := range wcnf.Lit(8) {
		parity := wcnf.Lit(bits.OnesCount32(uint32(signs)) & 1)
		sink.AddClause(x^(signs&1), y^(signs>>1&1), z^(signs>>2), sum.Not()^parity)
	}
	for _, pair := range [][2]wcnf.Lit{{x, y}, {x, z}, {y, z}} {
		sink.AddClause(pair[0].Not(), pair[1].Not(), carry)
		sink.AddClause(pair[0], pair[1], carry.Not())
	}
	return sum, carry
}

// AtMost adds the constraint that guard implies a sum of at most limit.
func (a *Adder) AtMost(sink Sink, guard wcnf.Lit, limit uint64) {
	// Where the limit has a 0, the sum may have a 1 only if it is smaller higher up.
	smaller := []wcnf.Lit{guard.Not()}
	for place := len(a.digits) - 1; place >= 0; place-- {
		clause := append(smaller, a.digits[place].Not())
		if limit>>place&1 == 1 {
			smaller = clause
		} else {
			sink.AddClause(clause...)
		}
	}
}
