package recovery

import "github.com/slimsat/slimsat/wcnf"

// articulations marks the variables that alone hold two sizeable parts of a block together, such as
// the choice between two conditional sums. It is a depth-first search through the unknown variables
// and their open clauses.
func articulations(m *remainder, meter *meter) []bool {
	const sizeable = 24 // variables and clauses
	type frame struct {
		node, next int32 // variables come first, then clauses
		low        int32 // the earliest node that its subtree touches
	}
	type part struct{ at, size int32 }
	vars := int32(len(m.known))
	marked, entered := make([]bool, vars), make([]int32, int(vars)+m.f.NumClauses())
	isOut := func(v wcnf.Var) bool { return m.known[v] || m.isFixed(v.Pos()) }
	// neighbour returns the next node beside that of f, or none.
	neighbour := func(f *frame) int32 {
		if f.node < vars {
			for clauses := m.occurrences.ofVar(wcnf.Var(f.node)); int(f.next) < len(clauses); {
				if f.next++; !m.gone[clauses[f.next-1]] {
					return vars + int32(clauses[f.next-1])
				}
			}
			return none
		}
		for clause := m.f.Clause(int(f.node - vars)); int(f.next) < len(clause); {
			if f.next++; !isOut(clause[f.next-1].Var()) {
				return int32(clause[f.next-1].Var())
			}
		}
		return none
	}
	var stack []frame
	var parts []part
	clock := int32(0)
	enter := func(node int32) {
		clock++
		entered[node], stack = clock, append(stack, frame{node: node, low: clock})
	}
	for start := range vars {
		if entered[start] > 0 || isOut(wcnf.Var(start)) {
			continue
		}
		for enter(start); ; meter.charge(3) {
			top := &stack[len(stack)-1]
			if node := neighbour(top); node != none && entered[node] == 0 {
				enter(node)
			} else if node != none {
				top.low = min(top.low, entered[node])
			} else if stack = stack[:len(stack)-1]; len(stack) == 0 {
				break
			} else {
				parent := &stack[len(stack)-1]
				parent.low = min(parent.low, top.low)
				if size := clock - entered[top.node]; parent.node < vars && top.low >= entered[parent.node] && size >= sizeable {
					parts = append(parts, part{parent.node, size})
				}
			}
		}
		for _, p := range parts {
			marked[p.at] = marked[p.at] || clock-entered[start]-p.size >= sizeable
		}
		parts = parts[:0]
	}
	return marked
}
