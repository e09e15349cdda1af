package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// sources guesses the inputs of counters and sorting networks with both directions: they are the variables that no gate defines.
// Such an input is in as few clauses as a wire, and the same clauses can be read as defining it from the gates that read it.
// That reading is never the shorter one, so gates take their clauses in the order of their length.
type sources struct {
	*definitions
	cuts    *cuts
	lengths []int32   // of the definitions that the rounds to come look for
	defined []bool    // by variable
	classes flat.Sets // of variables that are equivalent, or opposite
	copies  []int32   // by variable: how many such pairs it is in
	marked  []bool    // by variable: the result
}

// newSources returns nil unless a good part of the unknown variables are wires of such counters.
func newSources(m *remainder, c *cuts, meter *meter) *sources {
	const probes = 64
	s := &sources{definitions: newDefinitions(m, meter), cuts: c, lengths: []int32{3, 4, longestDefinition}}
	probed, wires := 0, 0
	for i := uint64(0); i < 8*probes && probed < probes; i++ {
		if v := wcnf.Var(integer.Scramble(i) % uint64(len(m.known))); c.profiles[v].degree > 0 {
			if probed++; s.isWire(v) {
				wires++
			}
		}
	}
	if 5*wires <= probed {
		return nil
	}
	return s
}

// advance makes one pass over the variables, and reports whether marked is ready.
func (s *sources) advance() (done bool) {
	switch {
	case s.defined == nil:
		s.defined = make([]bool, len(s.rest.known))
		s.joinEquivalents()
		s.takeGroups()
	case len(s.lengths) > 0:
		s.takeGates(s.lengths[0])
		s.lengths = s.lengths[1:]
	default:
		s.markUndefined()
	}
	return s.marked != nil
}

// joinEquivalents finds the gates that only copy a variable, as those do whose other input is fixed.
func (s *sources) joinEquivalents() {
	s.classes, s.copies = separate(nil, len(s.defined)), make([]int32, len(s.defined))
	for v := range wcnf.Var(len(s.defined)) {
		for pair := s.of(v, 2); len(pair) > 0; pair = s.of(v, 2) {
			ends := s.rest.appendFree(nil, pair[0])
			s.classes.Join(int32(ends[0].Var()), int32(ends[1].Var()))
			s.copies[ends[0].Var()]++
			s.copies[ends[1].Var()]++
			s.mark(pair, true)
		}
	}
}

// takeGroups sets aside the exactly-one groups of three, in which each member would pass for a gate of the others.
func (s *sources) takeGroups() {
	var clause []wcnf.Lit
	for _, c := range s.rest.open {
		if clause = s.rest.appendFree(clause[:0], c); len(clause) == 3 {
			s.taken[c] = !slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return !s.cuts.inTriple[l.Var()] })
		}
	}
	s.charge(3 * len(s.rest.open))
}

// takeGates lets definitions of one round share clauses, or the order of the variables would decide between them.
func (s *sources) takeGates(longest int32) {
	var clauses []uint32
	for v := range wcnf.Var(len(s.defined)) {
		if !s.defined[v] && s.cuts.profiles[v].longest < longClause {
			gate := s.of(v, longest)
			s.defined[v], clauses = len(gate) > 0, append(clauses, gate...)
		}
	}
	s.mark(clauses, true)
	s.charge(len(s.defined) + len(clauses))
}

// markUndefined marks the classes without a gate. It leaves out their members that are only a counter's name for its input.
func (s *sources) markUndefined() {
	n := int32(len(s.defined))
	for v := range n {
		root := s.classes.Root(v)
		s.defined[root] = s.defined[root] || s.defined[v]
	}
	s.marked = make([]bool, n)
	best := slices.Repeat([]int32{none}, int(n)) // by root: the member that stands for a class of mere names
	for v := range n {
		root := s.classes.Root(v)
		if s.defined[root] {
			continue
		}
		if s.marked[v] = !s.isName(wcnf.Var(v)); s.marked[v] {
			best[root] = several
		} else if b := best[root]; b == none || b != several && s.copies[v] > s.copies[b] {
			best[root] = v
		}
	}
	for _, v := range best {
		if v >= 0 {
			s.marked[v] = true
		}
	}
	s.charge(4 * int(n))
}

// isName reports whether v is a copy that at most one comparator reads.
func (s *sources) isName(v wcnf.Var) bool {
	const comparator = 4 // clauses of an input
	if s.copies[v] == 0 || s.rest.known[v] || s.cuts.inTriple[v] || s.cuts.profiles[v].degree > 2*s.copies[v]+comparator {
		return false
	}
	clauses := s.rest.occurrences.ofVar(v)
	s.charge(len(clauses))
	return !slices.ContainsFunc(clauses, func(c uint32) bool { return s.rest.isOpen(c) && !s.taken[c] })
}
