package encode

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// diagram is a reduced ordered decision diagram for "the terms exceed a limit" (Abío et al., 2012).
// Unit propagation on it finds all that the sum implies. On a count it is the sequential counter.
type diagram struct {
	*circuit
	terms  []wcnf.Term
	rest   []int64  // the total of the terms from each one on
	levels [][]node // for each term, by ascending limit
}

// A node says whether the terms from its level on exceed a limit, for any limit from low to high.
type node struct {
	low, high int64
	out       wcnf.Lit
}

func (c *circuit) diagram(terms []wcnf.Term, limit int64) wcnf.Lit {
	d := diagram{c, terms, make([]int64, len(terms)+1), make([][]node, len(terms))}
	for i, t := range slices.Backward(terms) {
		d.rest[i] = d.rest[i+1] + t.Coef
	}
	return d.node(0, limit).out
}

func (d *diagram) node(level int, limit int64) node {
	if limit < 0 {
		return node{math.MinInt64, -1, always}
	}
	if limit >= d.rest[level] {
		return node{d.rest[level], wcnf.MaxSum, never}
	}
	at, found := slices.BinarySearchFunc(d.levels[level], limit, func(n node, limit int64) int {
		switch {
		case n.high < limit:
			return -1
		case n.low > limit:
			return 1
		}
		return 0
	})
	if !found {
		t := d.terms[level]
		without, with := d.node(level+1, limit), d.node(level+1, limit-t.Coef)
		n := node{max(without.low, with.low+t.Coef), min(without.high, with.high+t.Coef), d.orAnd(without.out, t.Lit, with.out)}
		d.levels[level] = slices.Insert(d.levels[level], at, n)
	}
	return d.levels[level][at]
}

// diagramNodes bounds the size of a diagram, by the values that the terms before each level can leave open.
func diagramNodes(terms []wcnf.Term, total, limit int64) (nodes int64) {
	const plenty = 1 << 30
	var before, step int64
	width := int64(1)
	for _, t := range terms {
		nodes += width
		before, step = before+t.Coef, integer.GCD(step, t.Coef)
		width = min(2*width, min(before, limit, total-before, total-limit-1)/step+1, plenty)
	}
	return nodes
}
