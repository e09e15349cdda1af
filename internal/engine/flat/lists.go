// Package flat holds containers that live in one or two arrays, for hot loops.
package flat

import "github.com/slimsat/slimsat/internal/engine/unchecked"

// Lists holds one list for each index.
type Lists[T any] struct {
	ends  []uint32 // after a 0
	Items []T
}

// Of returns list i, which must exist.
func (ls *Lists[T]) Of(i int32) []T {
	return ls.Items[*unchecked.At(ls.ends, uint32(i)):*unchecked.At(ls.ends, uint32(i+1))]
}

// Count returns the number of lists.
func (ls *Lists[T]) Count() int32 { return int32(max(len(ls.ends)-1, 0)) }

// Add appends to a list that is not yet closed.
func (ls *Lists[T]) Add(items ...T) { ls.Items = append(ls.Items, items...) }

// Close makes a list of what was added since the last one.
func (ls *Lists[T]) Close() {
	if len(ls.ends) == 0 {
		ls.ends = append(ls.ends, 0)
	}
	ls.ends = append(ls.ends, uint32(len(ls.Items)))
}

// Gather returns n lists, filled in any order. It calls fill twice, which must add the same items both times.
func Gather[T any](n int, fill func(add func(list int32, item T))) Lists[T] {
	ends := make([]uint32, n+2)
	fill(func(list int32, _ T) { ends[list+2]++ })
	for i := 2; i < len(ends); i++ {
		ends[i] += ends[i-1]
	}
	items := make([]T, ends[n+1])
	fill(func(list int32, item T) {
		items[ends[list+1]] = item
		ends[list+1]++
	})
	return Lists[T]{ends[:n+1], items}
}
