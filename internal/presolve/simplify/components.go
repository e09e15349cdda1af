package simplify

import "github.com/slimsat/slimsat/wcnf"

// Components labels each variable with its independent component: no clause or sum
// joins two labels. Labels count from 0, in the order of their first variables.
func Components(f *wcnf.Formula) (labels []uint32, count int) {
	// Union-find in which a parent is always below its child.
	parents := make([]uint32, f.NumVars())
	for v := range parents {
		parents[v] = uint32(v)
	}
	find := func(l wcnf.Lit) uint32 {
		v := uint32(l.Var())
		for parents[v] != v {
			parents[v] = parents[parents[v]]
			v = parents[v]
		}
		return v
	}
	for c := range f.NumClauses() {
		clause := f.Clause(c)
		for i := 1; i < len(clause); i++ {
			x, y := find(clause[i-1]), find(clause[i])
			parents[max(x, y)] = min(x, y)
		}
	}
	for i := range f.NumSums() {
		terms := f.Sum(i).Terms
		for k := 1; k < len(terms); k++ {
			x, y := find(terms[k-1].Lit), find(terms[k].Lit)
			parents[max(x, y)] = min(x, y)
		}
	}

	labels = parents // each parent has its label before its children ask for it
	for v, parent := range parents {
		if parent == uint32(v) {
			labels[v] = uint32(count)
			count++
		} else {
			labels[v] = labels[parent]
		}
	}
	return labels, count
}
