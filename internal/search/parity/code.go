package parity

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const none = -1

// code is the parities as a check matrix: flipping a set of columns keeps them if each row has an even number of it.
//
// An encoder cuts a long parity into short ones, linked by variables without a price.
// A spanning tree of such links makes one row again. If a link is loose at one end, the row asks nothing.
type code struct {
	vars      []wcnf.Var        // by column
	price     []float64         // by column: see extraction
	rowsOf    flat.Lists[int32] // by column
	columnsOf flat.Lists[int32] // by row

	paritiesOf flat.Lists[int32] // by variable
	up         []link            // by parity: the way to the root of its tree
}

// link is a variable that two parities share. At a root, the parent is none, and so is the variable unless it is loose.
type link struct{ parent, variable int32 }

// newCode leaves out the frozen variables.
func newCode(x *extraction, frozen []bool) *code {
	c := &code{paritiesOf: transposed(&x.parities, len(x.price)), up: make([]link, x.parities.Count())}
	rowOf, linking, numRows := c.growTrees(x, frozen)
	var rows []int32
	for v := range int32(len(x.price)) {
		if frozen[v] || linking[v] {
			continue
		}
		rows = rows[:0]
		for _, p := range c.paritiesOf.Of(v) {
			if rowOf[p] != none {
				rows = append(rows, rowOf[p])
			}
		}
		c.vars, c.price = append(c.vars, wcnf.Var(v)), append(c.price, x.price[v])
		c.rowsOf.Add(odd(rows)...)
		c.rowsOf.Close()
	}
	c.columnsOf = transposed(&c.rowsOf, numRows)
	return c
}

// transposed returns, for each of n items, the lists that have it.
func transposed(lists *flat.Lists[int32], n int) flat.Lists[int32] {
	return flat.Gather(n, func(add func(int32, int32)) {
		for i := range lists.Count() {
			for _, item := range lists.Of(i) {
				add(item, i)
			}
		}
	})
}

// growTrees fills in up. It returns each parity's row or none, and the variables that are links.
func (c *code) growTrees(x *extraction, frozen []bool) (rowOf []int32, linking []bool, numRows int) {
	rowOf, linking = make([]int32, len(c.up)), make([]bool, len(x.price))
	reached := make([]bool, len(c.up))
	links := func(v int32, ends int) bool {
		return x.price[v] == 0 && !frozen[v] && len(c.paritiesOf.Of(v)) == ends
	}
	var queue []int32
	grow := func(root, loose, row int32) {
		reached[root], c.up[root] = true, link{none, loose}
		for queue = append(queue, root); len(queue) > 0; {
			p := queue[len(queue)-1]
			queue, rowOf[p] = queue[:len(queue)-1], row
			for _, v := range x.parities.Of(p) {
				if ends := c.paritiesOf.Of(v); links(v, 2) && !reached[ends[0]^ends[1]^p] {
					next := ends[0] ^ ends[1] ^ p
					queue, reached[next], c.up[next], linking[v] = append(queue, next), true, link{p, v}, true
				}
			}
		}
	}
	for v := range int32(len(x.price)) {
		if links(v, 1) && !reached[c.paritiesOf.Of(v)[0]] {
			linking[v] = true
			grow(c.paritiesOf.Of(v)[0], v, none)
		}
	}
	for p := range int32(len(c.up)) {
		if !reached[p] {
			grow(p, none, int32(numRows))
			numRows++
		}
	}
	return rowOf, linking, numRows
}

// flips returns the variables of some columns, and the links that must flip with them.
func (c *code) flips(columns []int32) (vars []int32, ticks int64) {
	// A link flips if an odd number of the columns' parities lie below it.
	flipped := make([]bool, c.paritiesOf.Count())
	for _, column := range columns {
		v := int32(c.vars[column])
		flipped[v] = !flipped[v]
	}
	uneven, waiting := make([]bool, len(c.up)), make([]int32, len(c.up))
	for _, column := range columns {
		for _, p := range c.paritiesOf.Of(int32(c.vars[column])) {
			uneven[p] = !uneven[p]
		}
	}
	for _, l := range c.up {
		if l.parent != none {
			waiting[l.parent]++
		}
	}
	for leaf := range int32(len(c.up)) {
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
			vars = append(vars, int32(v))
		}
	}
	return vars, int64(len(flipped)/4 + len(c.up))
}

// odd sorts items, and keeps one of each that occurs an odd number of times.
func odd(items []int32) []int32 {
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
