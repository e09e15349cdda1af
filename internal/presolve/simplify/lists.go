package simplify

import "github.com/slimsat/slimsat/wcnf"

// lists holds a growable list per literal, all in one array.
type lists[T any] struct {
	spans []span
	items []T
}

type span struct{ start, size, capacity uint32 }

func newLists[T any](numVars int) *lists[T] { return &lists[T]{spans: make([]span, 2*numVars)} }

// reserve announces one item for the list of l. It must precede allocate.
func (ls *lists[T]) reserve(l wcnf.Lit) { ls.spans[l].capacity++ }

// allocate makes room for the reserved items.
func (ls *lists[T]) allocate() {
	var total uint32
	for l := range ls.spans {
		ls.spans[l].start = total
		total += ls.spans[l].capacity
	}
	ls.items = make([]T, total)
}

// of returns the list of l, valid until the next push to any list.
func (ls *lists[T]) of(l wcnf.Lit) []T {
	s := ls.spans[l]
	return ls.items[s.start : s.start+s.size]
}

func (ls *lists[T]) size(l wcnf.Lit) int { return int(ls.spans[l].size) }

func (ls *lists[T]) full(l wcnf.Lit) bool { return ls.spans[l].size == ls.spans[l].capacity }

func (ls *lists[T]) truncate(l wcnf.Lit, size int) { ls.spans[l].size = uint32(size) }

func (ls *lists[T]) push(l wcnf.Lit, item T) {
	s := &ls.spans[l]
	if s.size == s.capacity {
		ls.relocate(s)
	}
	ls.items[s.start+s.size] = item
	s.size++
}

// relocate moves a full list to the end of the array, with room to grow.
func (ls *lists[T]) relocate(s *span) {
	start := len(ls.items)
	s.capacity = 2*s.capacity + 2
	ls.items = roomFor(ls.items, int(s.capacity))[:start+int(s.capacity)]
	copy(ls.items[start:], ls.items[s.start:s.start+s.size])
	s.start = uint32(start)
}

// roomFor returns items with capacity for n more. It doubles, where append would
// grow a large slice by a quarter and leave several times its size in garbage.
func roomFor[T any](items []T, n int) []T {
	if len(items)+n <= cap(items) {
		return items
	}
	return append(make([]T, 0, 2*len(items)+n), items...)
}
