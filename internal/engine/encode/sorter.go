package encode

import (
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

// sorted returns the first k outputs of an odd-even merge sort, the true ones first:
// a cardinality network (Asín et al., 2011).
func (c *circuit) sorted(terms []wcnf.Term, k int) []wcnf.Lit {
	if len(terms) == 1 {
		return []wcnf.Lit{terms[0].Lit}
	}
	merged := c.merge(c.sorted(terms[:len(terms)/2], k), c.sorted(terms[len(terms)/2:], k))
	return merged[:min(k, len(merged))]
}

func (c *circuit) merge(a, b []wcnf.Lit) []wcnf.Lit {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0:
		return a
	case len(a) == 1 && len(b) == 1:
		return []wcnf.Lit{c.or(a[0], b[0]), c.and(a[0], b[0])}
	}
	even, odd := c.merge(alternate(a, 0), alternate(b, 0)), c.merge(alternate(a, 1), alternate(b, 1))
	merged := append(make([]wcnf.Lit, 0, len(a)+len(b)), even[0])
	for even = even[1:]; len(even) > 0 && len(odd) > 0; even, odd = even[1:], odd[1:] {
		merged = append(merged, c.or(even[0], odd[0]), c.and(even[0], odd[0]))
	}
	return append(append(merged, even...), odd...)
}

// alternate returns every second literal.
func alternate(lits []wcnf.Lit, first int) (some []wcnf.Lit) {
	for i := first; i < len(lits); i += 2 {
		some = append(some, lits[i])
	}
	return some
}

// sorterGates bounds the size of a network with n inputs and k outputs.
func sorterGates(n, k int) int64 {
	var gates int64
	for merges, size := 1, n; size > 1; merges, size = 2*merges, (size+1)/2 {
		wires := min(size, 2*k)
		gates += int64(merges) * int64(wires) * int64(bits.Len(uint(wires-1)))
	}
	return gates
}
