package cuts

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

// Beside their values, each priced literal and each clause add this to the length of a derivation, so that short ones come first.
const literalLength, clauseLength float32 = 0.02, 0.001

// A reason is a clause or one of these.
const (
	assumed = -1 // of the literal that a derivation starts from
	paid    = -2 // of a conflict that is just a priced literal
	byArc   = -3 // less the place in the trail of the arc's start
)

// A derivation is unit propagation that may take any priced literal to be false, at the expense of its
// value in the point. It goes on where the sum of those, its length, is least, as Dijkstra's algorithm does.
// Resolving its clauses gives one of priced literals only: a core.
type derivation struct {
	trail    []step
	position []int32 // by literal: 1 + its place in the trail, or 0
	pending  []step  // a heap, with the least length on top
	conflict step    // the shortest so far
	needed   []bool  // by place in the trail
}

type step struct {
	length    float32
	lit       wcnf.Lit
	reason    int32
	falsified wcnf.Lit // of its clause or arc
}

// Core looks for a violated set of priced literals of which one must hold, and reports whether it added one.
// It assumes l and propagates. If that fails it assumes the opposite, unless that has a price itself.
// Among equivalences, this finds the frustrated cycles.
func (s *Separator) Core(l wcnf.Lit) bool {
	s.row = s.row[:0]
	found, direct := false, s.program.PriceOf(l.Not()) > 0
	if direct && s.derive(l, 1-s.x[l.Not()]) {
		s.include(s.explain(false).Not())
		found = true
	} else if !direct && s.derive(l, 1) {
		if failed := s.explain(true); s.derive(failed.Not(), 1-s.value(s.row)) {
			s.explain(false)
			found = true
		}
	}
	for _, l := range s.row {
		s.marked[l] = false
	}
	shortfall := 1 - s.value(s.row)
	return found && shortfall > s.Margin && len(s.row) > 0 && s.addClause(shortfall)
}

func (s *Separator) value(lits []wcnf.Lit) (sum float32) {
	for _, l := range lits {
		sum += s.x[l]
	}
	return sum
}

// lengthOf returns what it adds to take a priced literal to be false.
func (s *Separator) lengthOf(l wcnf.Lit) float32 {
	if s.marked[l] {
		return 0
	}
	return s.x[l] + literalLength
}

// derive propagates l, and reports whether that gives a conflict shorter than the limit.
func (s *Separator) derive(l wcnf.Lit, limit float32) bool {
	for _, t := range s.trail {
		s.position[t.lit] = 0
	}
	s.trail, s.pending = s.trail[:0], append(s.pending[:0], step{0, l, assumed, lp.NoLit})
	s.conflict = step{length: limit - s.Margin, reason: assumed}
	for len(s.pending) > 0 && len(s.trail) < s.Reach {
		next := s.pop()
		if next.length >= s.conflict.length || s.conflict.reason != assumed && 3*next.length >= s.conflict.length {
			break // two derivations meet halfway, so a much shorter conflict would have been seen
		}
		if s.position[next.lit] != 0 || s.position[next.lit.Not()] != 0 {
			continue
		}
		s.trail = append(s.trail, next)
		s.position[next.lit] = int32(len(s.trail))
		if s.program.PriceOf(next.lit) > 0 {
			s.noteConflict(step{next.length + s.lengthOf(next.lit), next.lit, paid, lp.NoLit})
		}
		s.follow(next)
	}
	*s.work += int64(10 + 4*len(s.trail))
	return s.conflict.reason != assumed
}

// follow visits the clauses of which a step has made a literal false.
func (s *Separator) follow(t step) {
	arcs, reason := s.arcsOf(t.lit), byArc-(s.position[t.lit]-1)
	for _, a := range arcs {
		implied, length := a.rival.Not(), t.length+clauseLength
		if s.position[implied] != 0 {
			continue
		}
		if a.falsified != lp.NoLit {
			length += s.lengthOf(a.falsified)
		}
		if at := s.position[a.rival]; at != 0 {
			s.noteConflict(step{length + s.trail[at-1].length, implied, reason, a.falsified})
		} else if length < s.conflict.length {
			s.push(step{length, implied, reason, a.falsified})
		}
	}
	if *s.work += int64(len(arcs)); s.others[t.lit] {
		for _, c := range s.formula.Occurrences().Of(t.lit.Not()) {
			s.visit(int(c))
		}
	}
}

func (s *Separator) noteConflict(conflict step) {
	if conflict.length < s.conflict.length {
		s.conflict = conflict
	}
}

// visit looks at such a clause. It implies its one open literal
// without a price. If there is none it is a conflict, and also implies the literal of the highest value.
func (s *Separator) visit(c int) {
	lits, length := s.formula.Clause(c), clauseLength
	if *s.work += 2; len(lits) == 2 || len(lits) == 1 && !s.formula.IsHard(c) { // an arc, or a price
		return
	}
	falsified := s.program.Falsified(c)
	if falsified != lp.NoLit {
		length += s.lengthOf(falsified)
	}
	implied, longest, free := lp.NoLit, float32(0), false
	for _, l := range lits {
		switch *s.work++; {
		case s.position[l] != 0:
			return
		case s.position[l.Not()] != 0:
			length += s.trail[s.position[l.Not()]-1].length
		case s.program.PriceOf(l) == 0:
			if free {
				return
			}
			implied, length, longest, free = l, length+longest, 0, true
		case free || s.lengthOf(l) <= longest:
			length += s.lengthOf(l)
		default:
			implied, length, longest = l, length+longest, s.lengthOf(l)
		}
		if length >= s.conflict.length {
			return
		}
	}
	if !free {
		s.noteConflict(step{length + longest, lp.NoLit, int32(c), falsified})
	}
	if implied != lp.NoLit {
		s.push(step{length, implied, int32(c), falsified})
	}
}

// explain adds the priced literals behind the conflict to the row, and returns the literal that they refute:
// the assumed one, or if early is set, the last that all of the conflict follows from.
func (s *Separator) explain(early bool) wcnf.Lit {
	s.needed = slices.Grow(s.needed[:0], len(s.trail))[:len(s.trail)]
	clear(s.needed)
	open := 1
	if l := s.conflict.lit; s.conflict.reason == paid {
		s.include(l)
		s.needed[s.position[l]-1] = true
	} else {
		open = s.resolve(s.conflict, len(s.trail))
	}
	for i := len(s.trail) - 1; i > 0; i-- {
		if !s.needed[i] {
			continue
		}
		if early && open == 1 {
			return s.trail[i].lit
		}
		open += s.resolve(s.trail[i], i) - 1
	}
	return s.trail[0].lit
}

// resolve takes in the reason of a step that came after so many others, and returns how many more of those are now needed.
func (s *Separator) resolve(t step, after int) (more int) {
	if t.falsified != lp.NoLit {
		s.include(t.falsified)
	}
	var lits []wcnf.Lit
	if t.reason <= byArc {
		lits = []wcnf.Lit{s.trail[byArc-t.reason].lit.Not(), t.lit}
	} else {
		lits = s.formula.Clause(int(t.reason))
	}
	for _, l := range lits {
		switch at := int(s.position[l.Not()]); {
		case l == t.lit && after < len(s.trail): // a conflict implies nothing
		case at == 0 || at > after:
			s.include(l)
		case !s.needed[at-1]:
			s.needed[at-1] = true
			more++
		}
		*s.work += 2
	}
	return more
}

func (s *Separator) include(l wcnf.Lit) {
	if !s.marked[l] {
		s.marked[l], s.row = true, append(s.row, l)
	}
}

func (s *Separator) push(t step) {
	heap, i := append(s.pending, t), len(s.pending)
	for ; i > 0 && t.length < heap[(i-1)/2].length; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], s.pending = t, heap
	*s.work += 2
}

func (s *Separator) pop() step {
	heap := s.pending
	top, last, n, i := heap[0], heap[len(heap)-1], len(heap)-1, 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && heap[child+1].length < heap[child].length {
			child++
		}
		if last.length <= heap[child].length {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], s.pending = last, heap[:n]
	*s.work += 4
	return top
}
