package encode

import (
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	// maxPairwise is the longest at-most-one that gets a clause for each pair.
	maxPairwise = 5
	// An encoding that propagates fully may take this many gates for each term. Beyond that, an adder it is.
	maxGatesPerTerm = 100

	// The literals in the clauses of a gate, at most.
	gateLits, exactGateLits, xorLits, fullAdderLits = 5, 11, 12, 50
)

// The ways to encode a side.
const (
	byNothing = iota
	byClause
	byPairs
	byDiagram
	bySorter
	byAdder
)

// A side is half of a linear constraint: its terms must not exceed the limit.
type side struct {
	terms        []wcnf.Term
	total, limit int64
}

func sidesOf(sum *wcnf.Sum) [2]side {
	total := sum.Total()
	var negated []wcnf.Term
	if sum.Min > 0 {
		for _, t := range sum.Terms {
			negated = append(negated, wcnf.Term{Coef: t.Coef, Lit: t.Lit.Not()})
		}
	}
	return [2]side{{sum.Terms, total, sum.Max}, {negated, total, total - sum.Min}}
}

// plan chooses the encoding, and bounds its literals. Only a hard side can do without an output.
func (s side) plan(hard bool) (method int, lits int64) {
	n, perGate := len(s.terms), int64(exactGateLits)
	if hard {
		perGate = gateLits
	}
	switch {
	case s.limit < 0 || s.limit >= s.total:
		return byNothing, 0
	case hard && s.total-s.terms[n-1].Coef <= s.limit:
		return byClause, int64(n)
	case hard && n <= maxPairwise && s.terms[0].Coef == 1 && s.limit == 1:
		return byPairs, int64(n * n)
	}
	method, gates := byDiagram, diagramNodes(s.terms, s.total, s.limit)
	if coef := s.terms[0].Coef; coef == s.terms[n-1].Coef {
		if network := sorterGates(n, int(s.limit/coef)+1); network < gates {
			method, gates = bySorter, network
		}
	}
	if gates <= maxGatesPerTerm*int64(n) {
		return method, gates*perGate + 1
	}
	// A full adder takes away one bit, and each column may be padded with one.
	adders := 2 * int64(bits.Len64(uint64(s.total)))
	for _, t := range s.terms {
		adders += int64(bits.OnesCount64(uint64(t.Coef)))
	}
	return byAdder, adders * (fullAdderLits + 2)
}

// violation returns two literals of which one is true where a sum in normal form does not hold.
// Parts of a hard sum may be required on the spot instead.
func (c *circuit) violation(sum *wcnf.Sum) (outputs [2]wcnf.Lit) {
	if sum.Parity {
		return [2]wcnf.Lit{c.odd(sum.Terms) ^ wcnf.Lit(sum.Min), never}
	}
	var digits []wcnf.Lit // both sides share an adder
	for i, s := range sidesOf(sum) {
		outputs[i] = never
		switch method, _ := s.plan(!c.exact); method {
		case byNothing:
			if s.limit < 0 {
				outputs[i] = always
			}
		case byClause:
			var clause []wcnf.Lit
			for _, t := range s.terms {
				clause = append(clause, t.Lit.Not())
			}
			c.clause(clause...)
		case byPairs:
			for k, t := range s.terms {
				for _, u := range s.terms[:k] {
					c.clause(t.Lit.Not(), u.Lit.Not())
				}
			}
		case byDiagram:
			outputs[i] = c.diagram(s.terms, s.limit)
		case bySorter:
			allowed := int(s.limit / s.terms[0].Coef)
			outputs[i] = c.sorted(s.terms, allowed+1)[allowed]
		case byAdder:
			if digits == nil {
				digits = c.add(sum.Terms)[:bits.Len64(uint64(s.total))]
			}
			outputs[i] = c.beyond(digits, [2]int64{sum.Max, sum.Min}[i], wcnf.Lit(i))
		}
	}
	return outputs
}

// add returns the binary digits of the terms' value.
func (c *circuit) add(terms []wcnf.Term) []wcnf.Lit {
	lits, weights := make([]wcnf.Lit, len(terms)), make([]uint64, len(terms))
	for i, t := range terms {
		lits[i], weights[i] = t.Lit, uint64(t.Coef)
	}
	return NewAdder(c.sink, lits, weights).digits
}

// beyond returns a literal for: the number is above the bound, or with a flip of 1 below it.
func (c *circuit) beyond(digits []wcnf.Lit, bound int64, flip wcnf.Lit) wcnf.Lit {
	out := never
	for place, digit := range digits {
		if wcnf.Lit(bound>>place&1) == flip {
			out = c.or(out, digit^flip)
		} else {
			out = c.and(out, digit^flip)
		}
	}
	return out
}

// Require adds clauses that can be satisfied exactly where a sum in normal form holds.
func Require(sink Sink, sum *wcnf.Sum) {
	c := circuit{sink: sink}
	for _, violated := range c.violation(sum) {
		c.clause(violated.Not())
	}
}

// RequireUnless is Require for where unless is false.
func RequireUnless(sink Sink, sum *wcnf.Sum, unless wcnf.Lit) {
	c := circuit{sink: sink, exact: true}
	for _, violated := range c.violation(sum) {
		c.clause(unless, violated.Not())
	}
}
