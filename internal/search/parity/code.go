package parity

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

const none = ^uint32(0)

// code is the parities as a check matrix: flipping a set of columns keeps them if each row has an even number of it.
//
// An encoder cuts a long parity into short ones, linked by variables without a price.
// A spanning tree of such links makes one row again. If a link is loose at one end, the row asks nothing.
type code struct {
	vars      []wcnf.Var // by column
	price     []float64  // by column: see extraction
	rowsOf    lists      // by column
	columnsOf lists      // by row

	paritiesOf lists  // by variable
	up         []link // by parity: the way to the root of its tree
}

// link is a variable that two parities share. At a root, the parent is none, and so is the variable unless it is loose.
type link struct{ parent, variable uint32 }

func newCode(x *extraction) *code {
	c := &code{paritiesOf: x.parities.transposed(len(x.price)), up: make([]link, x.parities.len())}
	rowOf, linking, numRows := c.growTrees(x)
	var rows []uint32
	for v := range uint32(len(x.price)) {
		if x.frozen[v] || linking[v] {
			continue
		}
		rows = rows[:0]
		for _, p := range c.paritiesOf.of(v) {
			if rowOf[p] != none {
				rows = append(rows, rowOf[p])
			}
		}
		c.vars, c.price = append(c.vars, wcnf.Var(v)), append(c.price, x.price[v])
		c.rowsOf.items = append(c.rowsOf.items, odd(rows)...)
		c.rowsOf.end()
	}
	c.columnsOf = c.rowsOf.transposed(numRows)
	return c
}

// growTrees sets up, and returns each parity's row or none, and the variables that are links.
func (c *code) growTrees(x *extraction) (rowOf []uint32, linking []bool, numRows int) {
	rowOf, linking = make([]uint32, len(c.up)), make([]bool, len(x.price))
	reached := make([]bool, len(c.up))
	links := func(v uint32, ends int) bool {
		return x.price[v] == 0 && !x.frozen[v] && len(c.paritiesOf.of(v)) == ends
	}
	var queue []uint32
	grow := func(root, loose, row uint32) {
		reached[root], c.up[root] = true, link{none, loose}
		for queue = append(queue, root); len(queue) > 0; {
			p := queue[len(queue)-1]
			queue, rowOf[p] = queue[:len(queue)-1], row
			for _, v := range x.parities.of(p) {
				if ends := c.paritiesOf.of(v); links(v, 2) && !reached[ends[0]^ends[1]^p] {
					next := ends[0] ^ ends[1] ^ p
					queue, reached[next], c.up[next], linking[v] = append(queue, next), true, link{p, v}, true
				}
			}
		}
	}
	for v := range uint32(len(x.price)) {
		if links(v, 1) && !reached[c.paritiesOf.of(v)[0]] {
			linking[v] = true
			grow(c.paritiesOf.of(v)[0], v, none)
		}
	}
	for p := range uint32(len(c.up)) {
		if !reached[p] {
			grow(p, none, uint32(numRows))
			numRows++
		}
	}
	return rowOf, linking, numRows
}

// flips returns the variables of some columns, and the links that must flip with them.
func (c *code) flips(columns []uint32) (vars []uint32, ticks int64) {
	// A link flips if an odd number of the columns' parities lie below it.
	flipped := make([]bool, c.paritiesOf.len())
	for _, column := range columns {
		v := uint32(c.vars[column])
		flipped[v] = !flipped[v]
	}
	uneven, waiting := make([]bool, len(c.up)), make([]uint32, len(c.up))
	for _, column := range columns {
		for _, p := range c.paritiesOf.of(uint32(c.vars[column])) {
			uneven[p] = !uneven[p]
		}
	}
	for _, l := range c.up {
		if l.parent != none {
			waiting[l.parent]++
		}
	}
	for leaf := range uint32(len(c.up)) {
		for p := leaf; p != none && waiting[p] == 0; p = c.up[p].parent {
			l := c.up[p]
			if waiting[p] = none; uneven[p] && l.variable != none {
				flipped[l.variable] = true
			}
			if l.parent != none {
				uneven[l.parent] = uneven[l.parent] != uneven[p]
				waiting[l.parent]--
			}
		}
	}
	for v, flips := range flipped {
		if flips {
			vars = append(vars, uint32(v))
		}
	}
	return vars, int64(len(flipped)/4 + len(c.up))
}

// odd sorts items, and keeps one of each that occurs an odd number of times.
func odd(items []uint32) []uint32 {
	slices.Sort(items)
	kept := items[:0]
	for _, item := range items {
		if last := len(kept) - 1; last >= 0 && kept[last] == item {
			kept = kept[:last]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}
