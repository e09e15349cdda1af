package parity

import (
	"context"
	"math"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/random"
)

const ticksPerPoll = 100_000

// decoder looks for a cheap set of columns with a given syndrome, which is the rows that have an odd
// number of them. It is A* search on the syndrome that is left. Some column must cancel any one row of that,
// so a step tries only those of one. A limit on the rows keeps the search narrow:
// with columns in at most two rows and a limit of one, it is Dijkstra's shortest path.
type decoder struct {
	*code
	weight []float32 // by column
	// share is, by row, the least that a column costs for each of its rows. It bounds the cost to come.
	share []float32
	keys  []uint64 // by row; a syndrome's key is their XOR

	nodes []node
	table []int32 // 1 + the cheapest node of a key, by open addressing
	heap  []entry

	target, rows []int32
	uneven       []bool // by row: it is in rows
	ticks        int64
}

type node struct {
	key            uint64
	parent, column int32
	cost           float32
	outdated       bool
}

type entry struct {
	rank float32
	node int32
}

// limits narrow one search.
type limits struct {
	cost  float32 // which the set must stay below
	rows  int
	nodes int
	ticks int64 // a step costs as much as its node is deep, so the nodes do not bound the time
	// greed is the factor on the bound for the cost to come. Above 1, it leads to small syndromes first.
	greed float32
}

func newDecoder(c *code, rng *random.Source) *decoder {
	n := c.columnsOf.Count()
	d := &decoder{code: c, weight: make([]float32, len(c.vars)), share: make([]float32, n), keys: make([]uint64, n), uneven: make([]bool, n)}
	for column, price := range c.price {
		d.weight[column] = float32(math.Abs(price))
	}
	for row := range n {
		d.keys[row], d.share[row] = rng.Uint64(), math.MaxFloat32
		for _, column := range c.columnsOf.Of(row) {
			d.share[row] = min(d.share[row], d.weight[column]/float32(len(c.rowsOf.Of(column))))
		}
	}
	return d
}

// decode returns the columns, and whether it found any set. If not, exhausted says that more nodes would not help.
// It stops early if ctx ends.
func (d *decoder) decode(ctx context.Context, syndrome []int32, limit limits) (columns []int32, found, exhausted bool) {
	var key uint64
	for _, row := range syndrome {
		key ^= d.keys[row]
	}
	size := 4
	for size < 2*limit.nodes {
		size *= 2
	}
	d.target, d.nodes, d.heap, d.table = syndrome, d.nodes[:0], d.heap[:0], flat.Zeroed(d.table, size)
	d.ticks += int64(size / 16)
	d.reach(node{key: key, parent: none}, 0)
	best, end, poll := int32(none), d.ticks+limit.ticks, d.ticks
	for len(d.heap) > 0 && len(d.nodes) < limit.nodes && d.ticks < end {
		if d.ticks >= poll {
			if poll = d.ticks + ticksPerPoll; ctx.Err() != nil {
				break
			}
		}
		if n := d.pop(); !d.nodes[n].outdated {
			if goal := d.expand(n, &limit); goal != none {
				best = goal
			}
		}
	}
	for n := best; n != none && n != 0; n = d.nodes[n].parent {
		columns = append(columns, d.nodes[n].column)
	}
	return columns, best != none, len(d.heap) == 0 || d.ticks >= end
}

// expand adds the successors of node n. If one has an empty syndrome, it returns that and lowers the limit on the cost.
func (d *decoder) expand(n int32, limit *limits) (goal int32) {
	from, goal := d.nodes[n], int32(none)
	d.markSyndrome(n)
	if len(d.rows) == 0 {
		return n
	}
	var ahead float32
	pivot := d.rows[0]
	for _, row := range d.rows {
		if ahead += d.share[row]; len(d.columnsOf.Of(row)) < len(d.columnsOf.Of(pivot)) {
			pivot = row
		}
	}
	for _, column := range d.columnsOf.Of(pivot) {
		next, rows, ahead := node{key: from.key, parent: n, column: column, cost: from.cost + d.weight[column]}, len(d.rows), ahead
		for _, row := range d.rowsOf.Of(column) {
			if next.key ^= d.keys[row]; d.uneven[row] {
				rows, ahead = rows-1, ahead-d.share[row]
			} else {
				rows, ahead = rows+1, ahead+d.share[row]
			}
		}
		switch d.ticks += 3; {
		case next.cost+max(ahead, 0) >= limit.cost || rows > limit.rows || len(d.nodes) >= limit.nodes:
		case rows == 0:
			goal, limit.cost, d.nodes = int32(len(d.nodes)), next.cost, append(d.nodes, next)
		default:
			d.reach(next, next.cost+limit.greed*ahead)
		}
	}
	for _, row := range d.rows {
		d.uneven[row] = false
	}
	return goal
}

// markSyndrome works out what is left at node n.
func (d *decoder) markSyndrome(n int32) {
	d.rows = append(d.rows[:0], d.target...)
	for ; n != 0; n = d.nodes[n].parent {
		d.rows = append(d.rows, d.rowsOf.Of(d.nodes[n].column)...)
	}
	d.ticks += int64(10 + 2*len(d.rows))
	d.rows = odd(d.rows)
	for _, row := range d.rows {
		d.uneven[row] = true
	}
}

// reach queues a node, unless its syndrome has been reached as cheaply.
func (d *decoder) reach(n node, rank float32) {
	mask := uint64(len(d.table) - 1)
	slot := n.key & mask
	for d.table[slot] != 0 && d.nodes[d.table[slot]-1].key != n.key {
		slot = (slot + 1) & mask
	}
	if d.ticks += 6; d.table[slot] != 0 {
		rival := &d.nodes[d.table[slot]-1]
		if rival.cost <= n.cost {
			return
		}
		rival.outdated = true
	}
	d.nodes = append(d.nodes, n)
	d.table[slot] = int32(len(d.nodes))
	d.push(entry{rank, int32(len(d.nodes) - 1)})
}

func (d *decoder) push(e entry) {
	i := len(d.heap)
	for d.heap = append(d.heap, e); i > 0 && d.heap[(i-1)/2].rank > e.rank; i = (i - 1) / 2 {
		d.heap[i] = d.heap[(i-1)/2]
	}
	d.heap[i] = e
}

func (d *decoder) pop() int32 {
	top, last := d.heap[0], d.heap[len(d.heap)-1]
	heap, i := d.heap[:len(d.heap)-1], 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].rank < heap[child].rank {
			child++
		}
		if heap[child].rank >= last.rank {
			break
		}
		heap[i], i = heap[child], child
	}
	d.heap[i], d.heap = last, heap
	d.ticks += 10
	return top.node
}
