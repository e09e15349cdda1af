package lp

import "math"

// pivotRow is a combination of the rows, and the ratio test on it.
type pivotRow struct {
	values     []float64 // by column
	columns    []int32   // where values may be nonzero
	candidates []candidate
	passed     []candidate
}

// A candidate is a column whose reduced cost changes sign after a dual step of this ratio.
type candidate struct {
	ratio, size float64
	column      int32
}

// multiply sets the row to the combination of the program's rows with these factors.
func (r *pivotRow) multiply(s *Simplex, factors []float64) {
	const listed = 1e-100 // keeps a value that cancels from looking untouched
	values, columns := r.values, r.columns
	for _, j := range columns {
		values[j] = 0
	}
	columns = columns[:0]
	for i, factor := range factors {
		if math.Abs(factor) <= negligible {
			continue
		}
		row, slack := s.rows.at(int32(i)), s.structurals+int32(i)
		values[slack], columns = factor, append(columns, slack)
		for _, e := range row {
			old := values[e.index]
			if old == 0 {
				columns = append(columns, e.index)
			}
			values[e.index] = old + factor*e.value + listed
		}
		s.work += 8 + 2*len(row)
	}
	r.columns = columns
	s.work += len(factors) + 2*len(columns)
}

// entering is the bound-flipping ratio test (Fourer, 1994). The columns with the least ratios go
// to their other bounds for as long as that leaves some excess, and the next one enters the basis.
func (r *pivotRow) entering(s *Simplex, excess float64) (in int32, flips []candidate) {
	sign, left := math.Copysign(1, excess), math.Abs(excess)
	heap, reach := r.candidates[:0], math.Inf(1) // the step ends by reach, where one column makes up everything
	for _, j := range r.columns {
		size, slack, width := sign*r.values[j], s.reduced[j], s.upper[j]-s.lower[j]
		if s.x[j] != s.lower[j] {
			size, slack = -size, -slack
		}
		if size > minPivot && slack <= reach*size && width > 0 && !s.basic[j] {
			heap = append(heap, candidate{max(slack, 0) / size, size, j})
			if size*width >= left {
				reach = min(reach, (max(slack, 0)+dualTolerance)/size)
			}
		}
	}
	r.candidates = heap
	s.work += 6*len(r.columns) + 16*len(heap)
	for i := len(heap)/2 - 1; i >= 0; i-- {
		sink(heap, i)
	}
	passed, largest := r.passed[:0], 0.0
	for left > primalTolerance {
		if len(heap) == 0 {
			return vacant, nil
		}
		c := heap[0]
		heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		sink(heap, 0)
		left -= c.size * (s.upper[c.column] - s.lower[c.column])
		passed, largest = append(passed, c), max(largest, c.size)
	}
	r.passed = passed
	s.work += 40 * len(passed)
	if len(passed) == 0 {
		return vacant, nil
	}
	// A shorter step is better than a tiny pivot.
	const stableShare = 1e-2
	last := len(passed) - 1
	for passed[last].size < stableShare*largest {
		last--
	}
	return passed[last].column, passed[:last]
}

// sink restores a heap with the least ratio on top. Of equal ratios, the larger pivot comes first.
func sink(heap []candidate, i int) {
	before := func(a, b *candidate) bool { return a.ratio < b.ratio || a.ratio == b.ratio && a.size > b.size }
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && before(&heap[child+1], &heap[child]) {
			child++
		}
		if !before(&heap[child], &heap[i]) {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}
