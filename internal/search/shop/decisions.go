package shop

import (
	"iter"

	"github.com/slimsat/slimsat/internal/engine/flat"
)

// decisions is a tree of the starts of operations, in which each state of a beam is a path from the root.
type decisions struct {
	nodes []decision // a parent comes before its children
	live  int        // after the last collection
	moved []int32
}

type decision struct{ parent, operation, time int32 }

func (d *decisions) add(parent, operation, time int32) int32 {
	d.nodes = append(d.nodes, decision{parent, operation, time})
	return int32(len(d.nodes) - 1)
}

// before yields the operations and their starts, from a decision back to the root.
func (d *decisions) before(last int32) iter.Seq2[int32, int32] {
	return func(yield func(int32, int32) bool) {
		for i := last; i != none && yield(d.nodes[i].operation, d.nodes[i].time); {
			i = d.nodes[i].parent
		}
	}
}

// collect drops the decisions that lead to no state, once they are most of all.
func (d *decisions) collect(states []state) {
	const growth = 4
	if len(d.nodes) < growth*(d.live+len(states)) {
		return
	}
	d.moved, d.live = flat.Zeroed(d.moved, len(d.nodes)+1), 0 // by 1 + node: 1 + its new place, or 0
	for _, s := range states {
		for i := s.last; i != none && d.moved[i+1] == 0; i = d.nodes[i].parent {
			d.moved[i+1] = 1
		}
	}
	for i, node := range d.nodes {
		if d.moved[i+1] != 0 {
			node.parent = d.moved[node.parent+1] - 1
			d.nodes[d.live] = node
			d.live++
			d.moved[i+1] = int32(d.live)
		}
	}
	d.nodes = d.nodes[:d.live]
	for k := range states {
		states[k].last = d.moved[states[k].last+1] - 1
	}
}
