package sat

import "github.com/slimsat/slimsat/internal/engine/unchecked"

// A watch is a clause that needs attention when the watched literal turns false.
//
// A short clause is never read, and its watches never move: each of its literals has one, which holds the
// other two in place of a blocker and a ref. In a binary clause the watched literal stands in for the third.
type watch struct {
	blocker Lit // while this literal is true, the clause need not be read
	clause  ref
}

// A span is a literal's list, which begins with the watches of short clauses.
type span struct{ start, shorts, size, room uint32 }

// watchLists keeps all lists in one pool, which the garbage collector need not scan.
type watchLists struct {
	pool  []watch
	lists []span // by literal
}

func (w *watchLists) reset() { w.pool, w.lists = w.pool[:0], w.lists[:0] }

func (w *watchLists) of(list *span) []watch { return unchecked.Slice(w.pool, list.start, list.size) }

func (w *watchLists) push(l Lit, entry watch) {
	list := &w.lists[l]
	if list.size == list.room {
		w.enlarge(list)
	}
	w.pool[list.start+list.size] = entry
	list.size++
}

func (w *watchLists) pushShort(l, second, third Lit) {
	entry, list := watch{second, ref(third)}, &w.lists[l]
	if w.push(l, entry); list.shorts+1 < list.size {
		w.pool[list.start+list.size-1], w.pool[list.start+list.shorts] = w.pool[list.start+list.shorts], entry
	}
	list.shorts++
}

// enlarge moves a full list to the end of the pool, which leaves a hole.
func (w *watchLists) enlarge(list *span) {
	room := 2*list.size + 2
	if len(w.pool)+int(room) > cap(w.pool) {
		w.compact(room)
	}
	w.move(list, w.of(list), room)
}

func (w *watchLists) move(list *span, watches []watch, room uint32) {
	list.start, list.room = uint32(len(w.pool)), room
	w.pool = append(w.pool, watches...)[:list.start+room]
}

// compact removes the holes, and makes extra room at least.
func (w *watchLists) compact(extra uint32) {
	const manyWatches = 1 << 20
	if cap(w.pool) > manyWatches { // a second pool would set the peak of memory
		if w.slide(); len(w.pool)+int(extra) < cap(w.pool)*7/8 {
			return
		}
	}
	total := extra
	for _, list := range w.lists {
		total += roomFor(list.size)
	}
	old := *w
	w.pool = make([]watch, 0, max(poolFor(total), cap(w.pool)))
	for l := range w.lists {
		list := &w.lists[l]
		w.move(list, old.of(list), roomFor(list.size))
	}
}

// slide moves the lists down over the holes, in place. To meet them in order without sorting,
// it first tags each list's head with its literal, and keeps the displaced ref in its span.
func (w *watchLists) slide() {
	const tag ref = 1 << 31 // above every ref and literal
	for l := range w.lists {
		if list := &w.lists[l]; list.room > 0 {
			head := &w.pool[list.start]
			list.start, head.clause = head.clause, tag|ref(l)
		} else {
			list.start = 0
		}
	}
	old := w.pool
	w.pool = w.pool[:0]
	for i := uint32(0); int(i) < len(old); i++ {
		if mark := old[i].clause; mark >= tag {
			list := &w.lists[mark&^tag]
			watches := old[i : i+list.size]
			old[i].clause, i = list.start, i+list.room-1
			w.move(list, watches, min(list.room, roomFor(list.size)))
		}
	}
}

func roomFor(size uint32) uint32 { return size + size/8 + 1 }

// poolFor leaves a small pool so much spare room that it seldom needs compacting.
func poolFor(total uint32) int { return int(total + max(total/4, min(3*total, 1<<20))) }

// watchNew watches the clauses added since it last ran.
func (s *Solver) watchNew() {
	d := &s.clauses
	for _, b := range d.binaries[d.watchedBinaries:] {
		s.watches.pushShort(b[0], b[1], b[0])
		s.watches.pushShort(b[1], b[0], b[1])
	}
	for _, t := range d.ternaries[d.watchedTernaries:] {
		s.watches.pushShort(t[0], t[1], t[2])
		s.watches.pushShort(t[1], t[0], t[2])
		s.watches.pushShort(t[2], t[0], t[1])
	}
	for c := ref(d.watchedArena); c < d.end(); c = d.next(c) {
		lits := d.lits(c)
		s.watches.push(lits[0], watch{lits[1], c})
		s.watches.push(lits[1], watch{lits[0], c})
	}
	d.watchedArena, d.watchedBinaries, d.watchedTernaries = len(d.arena), len(d.binaries), len(d.ternaries)
}

// watchAdded watches the sums and clauses that the caller added, in bulk if they are many.
func (s *Solver) watchAdded() {
	if s.rows.indexed < len(s.rows.all) {
		s.indexRows()
	}
	d := &s.clauses
	if len(d.arena)/8+len(d.binaries)+len(d.ternaries) > 2*(d.watchedArena/8+d.watchedBinaries+d.watchedTernaries) {
		s.rewatch()
	} else {
		s.watchNew()
	}
}

// rewatch lays all lists out afresh, in literal order.
func (s *Solver) rewatch() {
	d, lists := &s.clauses, s.watches.lists
	clear(lists)
	for _, b := range d.binaries {
		lists[b[0]].room++
		lists[b[1]].room++
	}
	for _, t := range d.ternaries {
		lists[t[0]].room++
		lists[t[1]].room++
		lists[t[2]].room++
	}
	for c := ref(0); c < d.end(); c = d.next(c) {
		lists[d.arena[c+headerWords]].room++
		lists[d.arena[c+headerWords+1]].room++
	}
	var total uint32
	for l := range lists {
		lists[l].start = total
		lists[l].room = roomFor(lists[l].room)
		total += lists[l].room
	}
	if cap(s.watches.pool) < int(total) {
		s.watches.pool = make([]watch, total, poolFor(total))
	}
	s.watches.pool = s.watches.pool[:total]
	d.watchedArena, d.watchedBinaries, d.watchedTernaries = 0, 0, 0
	s.watchNew()
	s.ticks += int64(total)
}
