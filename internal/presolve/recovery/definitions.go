package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// definitions finds the clauses that define a variable as a monotone gate with both directions: an and,
// an or, a cell of a sequential counter, or a digit of a totalizer. Take the variable out of those
// clauses, and they are a chain of implications from one unit to the negation of another.
type definitions struct {
	*meter
	rest  *remainder
	taken []bool // by clause: it is no longer free to define anything

	first   []int32 // by literal: its latest implication, counting from 1
	arcs    []implication
	reached []int32 // by literal: its place in the queue, counting from 1
	queue   []consequence
	found   []uint32
}

type implication struct {
	from, to wcnf.Lit
	clause   uint32
	next     int32
}

// consequence is a literal that unit propagation has derived.
type consequence struct {
	lit            wcnf.Lit
	clause         uint32
	parent, length int32
}

// longestDefinition is the most clauses of a gate. A variable in several times as many is a decision.
const longestDefinition = 64

func newDefinitions(m *remainder, meter *meter) *definitions {
	meter.charge(len(m.holds)/4 + len(m.gone)/16)
	return &definitions{
		meter: meter, rest: m, taken: make([]bool, len(m.gone)),
		first: make([]int32, len(m.holds)), reached: make([]int32, len(m.holds)),
	}
}

// of returns a shortest definition of v, if one has at most so many clauses. It is valid until the next call.
func (d *definitions) of(v wcnf.Var, longest int32) []uint32 {
	d.arcs, d.queue, d.found = d.arcs[:0], d.queue[:0], d.found[:0]
	if clauses := d.rest.occurrences.ofVar(v); len(clauses) <= 4*longestDefinition {
		d.load(v, clauses)
	}
	d.propagate(longest)
	for _, arc := range d.arcs {
		d.first[arc.from] = 0
	}
	for _, c := range d.queue {
		d.reached[c.lit] = 0
	}
	d.charge(4 + len(d.arcs) + 2*len(d.queue))
	return d.found
}

// load takes v out of its free clauses of two and three literals, which leaves units and implications.
func (d *definitions) load(v wcnf.Var, clauses []uint32) {
	var room [8]wcnf.Lit
	for _, c := range clauses {
		if d.charge(1); d.taken[c] || !d.rest.isOpen(c) || len(d.rest.f.Clause(int(c))) > len(room) {
			continue
		}
		d.charge(3)
		switch others := slices.DeleteFunc(d.rest.appendFree(room[:0], c), func(l wcnf.Lit) bool { return l.Var() == v }); len(others) {
		case 1:
			d.reach(consequence{lit: others[0], clause: c, length: 1})
		case 2:
			for i, l := range others {
				d.arcs = append(d.arcs, implication{l.Not(), others[1-i], c, d.first[l.Not()]})
				d.first[l.Not()] = int32(len(d.arcs))
			}
		}
	}
}

func (d *definitions) reach(c consequence) {
	if d.reached[c.lit] == 0 {
		d.queue = append(d.queue, c)
		d.reached[c.lit] = int32(len(d.queue))
	}
}

// propagate goes breadth first, and puts the clauses behind the shortest conflict into found.
func (d *definitions) propagate(longest int32) {
	var ends [2]int32
	for i := int32(1); int(i) <= len(d.queue) && 2*d.queue[i-1].length <= longest+1; i++ {
		at := d.queue[i-1]
		for a := d.first[at.lit]; a > 0; a = d.arcs[a-1].next {
			d.reach(consequence{d.arcs[a-1].to, d.arcs[a-1].clause, i, at.length + 1})
		}
		if j := d.reached[at.lit.Not()]; j > 0 && at.length+d.queue[j-1].length <= longest {
			ends, longest = [2]int32{i, j}, at.length+d.queue[j-1].length-1
		}
	}
	for _, i := range ends {
		for ; i > 0; i = d.queue[i-1].parent {
			d.found = append(d.found, d.queue[i-1].clause)
		}
	}
}

func (d *definitions) mark(clauses []uint32, taken bool) {
	for _, c := range clauses {
		d.taken[c] = taken
	}
}

// isWire reports whether v has two definitions that share no clause. A wire in a counter does: the gates that read it
// lose nothing, so it also follows from their outputs and their other inputs. In other circuits that is rare.
func (d *definitions) isWire(v wcnf.Var) bool {
	own := slices.Clone(d.of(v, longestDefinition))
	if len(own) < 3 {
		return false
	}
	d.mark(own, true)
	defer d.mark(own, false)
	return len(d.of(v, longestDefinition)) > 3
}
