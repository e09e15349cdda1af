package encode

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// The constants, as literals. They never reach a sink.
const (
	always wcnf.Lit = math.MaxUint32 - 1
	never           = always ^ 1
)

// circuit writes gates. Each output is a new variable, which its clauses force to be true
// where the gate is. So false, unless a clause objects, is always the right value.
type circuit struct {
	sink Sink
	// exact also forces each output to be false where its gate is. A hard sum can do without.
	exact  bool
	buffer []wcnf.Lit
}

// open returns a clause without the constants, valid until the next call; ok is false if it always holds.
func (c *circuit) open(lits []wcnf.Lit) (clause []wcnf.Lit, ok bool) {
	c.buffer = c.buffer[:0]
	for _, l := range lits {
		if l == always {
			return nil, false
		}
		if l != never {
			c.buffer = append(c.buffer, l)
		}
	}
	return c.buffer, true
}

func (c *circuit) clause(lits ...wcnf.Lit) {
	if clause, ok := c.open(lits); ok {
		c.sink.AddClause(clause...)
	}
}

// orAnd returns a literal for: a, or both x and y.
func (c *circuit) orAnd(a, x, y wcnf.Lit) wcnf.Lit {
	switch {
	case a == always || x == never || y == never || a == y:
		return a
	case x == always && y == always:
		return always
	case a == never && x == always:
		return y
	case a == never && y == always:
		return x
	}
	out := c.sink.NewVar().Pos()
	c.clause(out, a.Not())
	c.clause(out, x.Not(), y.Not())
	if c.exact {
		c.clause(out.Not(), a, x)
		c.clause(out.Not(), a, y)
	}
	return out
}

func (c *circuit) or(x, y wcnf.Lit) wcnf.Lit  { return c.orAnd(x, y, always) }
func (c *circuit) and(x, y wcnf.Lit) wcnf.Lit { return c.orAnd(never, x, y) }

// odd returns a literal that is true exactly if an odd number of the terms are.
func (c *circuit) odd(terms []wcnf.Term) wcnf.Lit {
	switch len(terms) {
	case 0:
		return never
	case 1:
		return terms[0].Lit
	}
	x, y := c.odd(terms[:len(terms)/2]), c.odd(terms[len(terms)/2:])
	out := c.sink.NewVar().Pos()
	c.clause(out, x, y.Not())
	c.clause(out, x.Not(), y)
	c.clause(out.Not(), x, y)
	c.clause(out.Not(), x.Not(), y.Not())
	return out
}
