package simplify

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// substitute replaces the literals of each cycle of implications by the lowest of them.
func (s *simplifier) substitute() {
	graph := s.implications()
	if len(graph.items) == 0 || !s.running() {
		return
	}
	s.spend(2*len(graph.items) + 3*len(graph.spans))
	representative := representatives(graph)
	found := false
	for v := range wcnf.Var(s.numVars) {
		switch r := representative[v.Pos()]; {
		case r == representative[v.Neg()]:
			s.unsatisfiable = true
			return
		case s.frozen(v):
			representative[v.Pos()], representative[v.Neg()] = v.Pos(), v.Neg()
		case r != v.Pos():
			s.retired[v], found = true, true
			s.extension.push(v.Pos(), []wcnf.Lit{r.Not()})
			s.extension.push(v.Neg(), nil)
		}
	}
	if !found {
		return
	}
	s.spendPasses(1)
	replaced := func(l wcnf.Lit) bool { return representative[l] != l }
	for c := range s.numClauses() {
		if slices.ContainsFunc(s.literals(c), replaced) {
			s.rewrite(c, representative)
		}
	}
}

// rewrite replaces the literals of c by their representatives.
func (s *simplifier) rewrite(c clauseID, representative []wcnf.Lit) {
	lits := s.literals(c)
	s.spend(editTicks * len(lits))
	// The literals that stay go first, so that only new ones enter occurrence lists.
	size := 0
	for i, l := range lits {
		if representative[l] == l {
			lits[i], lits[size] = lits[size], l
			s.marks[l] = true
			size++
		}
	}
	tautology := false
	for _, l := range lits[size:] {
		r := representative[l]
		if tautology = tautology || s.marks[r.Not()]; tautology || s.marks[r] {
			continue
		}
		lits[size], s.marks[r] = r, true
		size++
		if s.occurs != nil {
			s.occurs.push(r, c)
		}
	}
	s.setMarks(lits[:size], false)
	if tautology {
		s.remove(c)
	} else {
		s.shrink(c, size)
	}
}

// implications returns the binary implication graph of the hard clauses.
func (s *simplifier) implications() *lists[wcnf.Lit] {
	graph := newLists[wcnf.Lit](s.numVars)
	for _, cl := range s.clauses {
		if cl.hard && cl.size == 2 {
			graph.reserve(s.lits[cl.start].Not())
			graph.reserve(s.lits[cl.start+1].Not())
		}
	}
	graph.allocate()
	for _, cl := range s.clauses {
		if cl.hard && cl.size == 2 {
			a, b := s.lits[cl.start], s.lits[cl.start+1]
			graph.push(a.Not(), b)
			graph.push(b.Not(), a)
		}
	}
	s.spend(len(s.clauses) + 2*len(graph.items) + len(graph.spans))
	return graph
}

// representatives maps each literal to the lowest in its strongly connected
// component. It is Tarjan's algorithm, with an explicit stack for deep graphs.
func representatives(graph *lists[wcnf.Lit]) []wcnf.Lit {
	const unvisited, finished = 0, math.MaxUint32
	type frame struct {
		lit   wcnf.Lit
		depth uint32 // its position in open, counting from 1
		next  int
	}
	var (
		representative = make([]wcnf.Lit, len(graph.spans))
		low            = make([]uint32, len(graph.spans)) // the lowest depth known to be reachable
		open           []wcnf.Lit                         // visited, but not yet in a component
		path           []frame
	)
	enter := func(l wcnf.Lit) {
		open = append(open, l)
		low[l] = uint32(len(open))
		path = append(path, frame{lit: l, depth: low[l]})
	}
	for root := range wcnf.Lit(len(low)) {
		if low[root] == unvisited {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			edges := graph.of(top.lit)
			for ; top.next < len(edges) && low[edges[top.next]] != unvisited; top.next++ {
				low[top.lit] = min(low[top.lit], low[edges[top.next]])
			}
			if top.next < len(edges) {
				enter(edges[top.next])
			} else if done := pop(&path); low[done.lit] == done.depth {
				component := open[done.depth-1:]
				lowest := slices.Min(component)
				for _, l := range component {
					representative[l], low[l] = lowest, finished
				}
				open = open[:done.depth-1]
			}
		}
	}
	return representative
}
