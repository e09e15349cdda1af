package lp

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
)

const (
	// negligible is the size below which a computed entry counts as zero.
	negligible = 1e-11
	// A pivot of the factorisation must be this part of its column's largest candidate.
	pivotShare = 0.1
)

// etas is a product of elementary matrices. Each divides one entry of a vector by its pivot,
// and subtracts multiples of the result from others.
type etas struct {
	matrix
	pivots []entry
}

func (t *etas) reset() {
	t.matrix.reset()
	t.pivots = t.pivots[:0]
}

func (t *etas) close(row int32, pivot float64) {
	t.matrix.close()
	t.pivots = append(t.pivots, entry{row, pivot})
}

// solve applies the product to x, and returns the entries read.
func (t *etas) solve(x []float64) (work int) {
	for k, p := range t.pivots {
		if value := x[p.index]; math.Abs(value) > negligible {
			value /= p.value
			x[p.index] = value
			column := t.at(int32(k))
			for _, e := range column {
				x[e.index] -= e.value * value
			}
			work += 8 + len(column)
		}
	}
	return work + len(t.pivots)
}

// solveTransposed applies the transposed product to x, and returns the entries read.
func (t *etas) solveTransposed(x []float64) (work int) {
	for k, p := range slices.Backward(t.pivots) {
		value := x[p.index]
		for _, e := range t.at(int32(k)) {
			value -= e.value * x[e.index]
		}
		x[p.index] = value / p.value
	}
	return len(t.entries) + 6*len(t.pivots)
}

// factors is the inverse of the basis: an LU factorisation, then one eta for each later pivot.
// A basic column has the position of the row on which it was pivoted.
type factors struct {
	inverse etas
	// The rest is scratch space.
	upper            etas
	pending, queue   []int32 // columns
	height           []int32 // by column: its entries in rows without a pivot
	width            []int32 // by row: its entries in pending columns
	byRow, submatrix matrix
	dense            []float64
	pattern          []int32
}

// factorize rebuilds the inverse. It drops the columns that make the basis singular, for slacks.
func (s *Simplex) factorize() {
	f := &s.factors
	f.inverse.reset()
	f.upper.reset()
	f.pending = f.pending[:0]
	for i, j := range s.head {
		if s.head[i] = vacant; j < s.structurals {
			f.pending, s.basic[j] = append(f.pending, j), false
		}
	}
	for i := range s.head {
		if slack := s.structurals + int32(i); s.basic[slack] {
			s.head[i] = slack
		}
	}
	for _, k := range s.pivotOrder() {
		s.eliminate(f.pending[k])
	}
	for k, p := range slices.Backward(f.upper.pivots) {
		f.inverse.entries = append(f.inverse.entries, f.upper.at(int32(k))...)
		f.inverse.close(p.index, p.value)
	}
	for i, j := range s.head {
		if slack := s.structurals + int32(i); j == vacant {
			s.head[i], s.basic[slack], s.weight[slack] = slack, true, 1
		}
	}
	s.work += 8 * (len(s.head) + len(f.inverse.entries))
	s.updates, s.fresh = 0, len(f.inverse.entries)
}

// pivotOrder puts the triangular part of the pending columns first, since it causes no fill, and then the shortest.
func (s *Simplex) pivotOrder() []int32 {
	f := &s.factors
	f.submatrix.reset()
	f.height, f.width, f.queue = f.height[:0], flat.Zeroed(f.width, len(s.head)), f.queue[:0]
	for k, j := range f.pending {
		for _, e := range s.columns.at(j) {
			if s.head[e.index] == vacant {
				f.submatrix.entries = append(f.submatrix.entries, e)
				f.width[e.index]++
			}
		}
		f.submatrix.close()
		if f.height = append(f.height, int32(len(f.submatrix.at(int32(k))))); f.height[k] <= 1 {
			f.queue = append(f.queue, int32(k))
		}
	}
	f.byRow.transpose(&f.submatrix, len(s.head))
	for next := 0; next < len(f.queue); next++ {
		for _, e := range f.submatrix.at(f.queue[next]) {
			if f.width[e.index] == 0 {
				continue
			}
			f.width[e.index] = 0
			for _, other := range f.byRow.at(e.index) {
				if f.height[other.index]--; f.height[other.index] == 1 {
					f.queue = append(f.queue, other.index)
				}
			}
		}
	}
	// Then come the columns that are alone in a row.
	triangular := len(f.queue)
	takeSingleton := func(row int32) {
		for _, e := range f.byRow.at(row) {
			if f.width[row] == 1 && f.height[e.index] > 1 {
				f.queue, f.height[e.index] = append(f.queue, e.index), 0
			}
		}
	}
	for row := range f.width {
		takeSingleton(int32(row))
	}
	for ; triangular < len(f.queue); triangular++ {
		for _, e := range f.submatrix.at(f.queue[triangular]) {
			f.width[e.index]--
			takeSingleton(e.index)
		}
	}
	for k, height := range f.height {
		if height > 1 {
			f.queue = append(f.queue, int32(k))
		}
	}
	slices.SortStableFunc(f.queue[triangular:], func(a, b int32) int { return int(f.height[a] - f.height[b]) })
	s.work += 16 * len(f.submatrix.entries)
	return f.queue
}

// eliminate pivots column j on the sparsest row that is safe, and splits it between the two factors.
func (s *Simplex) eliminate(j int32) {
	f := &s.factors
	x, pattern := f.dense, f.pattern[:0]
	for _, e := range s.columns.at(j) {
		x[e.index], pattern = x[e.index]+e.value, append(pattern, e.index) // a clause may repeat a variable
	}
	for k, p := range f.inverse.pivots {
		if value := x[p.index]; value != 0 {
			for _, e := range f.inverse.at(int32(k)) {
				if x[e.index] == 0 { // a row may thus be listed twice
					pattern = append(pattern, e.index)
				}
				x[e.index] -= e.value * value
			}
			s.work += 2 * len(f.inverse.at(int32(k)))
		}
	}
	f.pattern, s.work = pattern, s.work+len(f.inverse.pivots)+8*len(pattern)
	largest, row := minPivot, vacant
	for _, i := range pattern {
		if s.head[i] == vacant {
			largest = max(largest, math.Abs(x[i]))
		}
	}
	for _, i := range pattern {
		if s.head[i] == vacant && math.Abs(x[i]) >= pivotShare*largest && (row == vacant || f.width[i] < f.width[row]) {
			row = i
		}
	}
	if row == vacant {
		clear(x)
		return
	}
	pivot, lower := x[row], len(f.inverse.entries)
	x[row], s.head[row], s.basic[j] = 0, j, true
	for _, i := range pattern {
		switch value := x[i]; {
		case math.Abs(value) <= negligible:
		case s.head[i] == vacant:
			f.inverse.entries = append(f.inverse.entries, entry{i, value / pivot})
		default:
			f.upper.entries = append(f.upper.entries, entry{i, value})
		}
		x[i] = 0
	}
	if f.upper.close(row, pivot); len(f.inverse.entries) > lower {
		f.inverse.close(row, 1)
	}
}
