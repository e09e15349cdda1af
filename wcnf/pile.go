package wcnf

import "slices"

// pile collects a list of unknown length. It grows by adding blocks, so each item
// is copied at most once, where append would leave four times the list as garbage.
type pile[T any] struct {
	full    [][]T
	numFull int // items in full
	last    []T
}

const (
	minBlock = 1 << 8
	maxBlock = 1 << 18
)

// reserve makes one block for n more items. If the guess is good, take copies nothing.
func (p *pile[T]) reserve(n int) {
	block := make([]T, 0, p.len()+n)
	*p = pile[T]{last: append(block, p.take()...)}
}

func (p *pile[T]) len() int { return p.numFull + len(p.last) }

func (p *pile[T]) push(item T) {
	if len(p.last) == cap(p.last) {
		p.addBlock()
	}
	p.last = append(p.last, item)
}

func (p *pile[T]) addBlock() {
	p.full = append(p.full, p.last)
	p.numFull += len(p.last)
	p.last = make([]T, 0, min(max(p.numFull, minBlock), maxBlock))
}

// take empties the pile into one slice with little spare room.
func (p *pile[T]) take() []T {
	items := p.last
	if p.numFull > 0 || cap(items)-len(items) > len(items)/2 {
		items = slices.Concat(append(p.full, p.last)...)
	}
	*p = pile[T]{}
	return items
}

// top returns the item that was just pushed.
func (p *pile[T]) top() T { return p.last[len(p.last)-1] }

func (p *pile[T]) pop() T {
	for len(p.last) == 0 {
		p.last, p.full = p.full[len(p.full)-1], p.full[:len(p.full)-1]
		p.numFull -= len(p.last)
	}
	item := p.top()
	p.last = p.last[:len(p.last)-1]
	return item
}
