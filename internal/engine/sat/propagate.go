package sat

import "github.com/slimsat/slimsat/internal/engine/unchecked"

// clauseTicks is the price of reading a clause, relative to reading a watch.
const clauseTicks = 2

// propagate assigns all that the clauses, sums and bounds imply.
// It returns a falsified clause, or nil if there is none.
func (s *Solver) propagate() []Lit {
	for {
		if conflict := s.propagateClauses(); conflict != nil {
			return conflict
		}
		if len(s.rows.all) > 0 {
			if conflict := s.propagateRows(); conflict != nil {
				return conflict
			}
			if s.propagated < len(s.assigned) {
				continue
			}
		}
		for _, b := range s.bounds {
			if conflict := b.propagate(s); conflict != nil {
				return conflict
			}
		}
		if s.propagated == len(s.assigned) {
			return nil
		}
	}
}

// propagateClauses takes each new literal through its short clauses, then through its long ones.
func (s *Solver) propagateClauses() (conflict []Lit) {
	for s.propagated < len(s.assigned) {
		falsified := unchecked.At(s.assigned, s.propagated).Not()
		s.propagated++
		values, list := s.values, unchecked.At(s.watches.lists, falsified)
		s.ticks += int64(2 + list.size - list.shorts/2)
		for _, w := range unchecked.Slice(s.watches.pool, list.start, list.shorts) {
			// One test covers both cases that need work: a unit and a conflict.
			a, b := w.blocker, Lit(w.clause)
			valueA, valueB := *unchecked.At(values, a), *unchecked.At(values, b)
			if valueA+valueB >= 0 {
				continue
			}
			if valueA == valueB {
				s.analysis.conflict = [3]Lit{falsified, a, b}
				return s.analysis.conflict[:]
			}
			if valueB == unset {
				a, b = b, a
			}
			s.imply(a, falsified, b)
		}
		if list.size > list.shorts {
			if conflict := s.visitWatches(falsified, list); conflict != nil {
				return conflict
			}
		}
	}
	return nil
}

// visitWatches finds a new watch, a unit or a conflict in each long clause that watches falsified.
func (s *Solver) visitWatches(falsified Lit, list *span) (conflict []Lit) {
	values, watches, kept := s.values, s.watches.of(list), int(list.shorts)
	for i := kept; i < len(watches); i++ {
		w := *unchecked.At(watches, i)
		*unchecked.At(watches, kept) = w
		kept++
		if *unchecked.At(values, w.blocker) == isTrue {
			continue
		}

		s.ticks += clauseTicks
		lits := s.clauses.lits(w.clause)
		other := lits[1] ^ lits[0] ^ falsified
		otherValue := *unchecked.At(values, other)
		if otherValue == isTrue {
			unchecked.At(watches, kept-1).blocker = other
			continue
		}
		resume := unchecked.At(s.clauses.arena, w.clause+resumeWord)
		if k := findWatch(values, lits, int(*resume)); k != 0 {
			*resume = Lit(k)
			replacement := lits[k]
			lits[0], lits[1], lits[k] = other, replacement, falsified
			kept--
			target := unchecked.At(s.watches.lists, replacement)
			if target.size == target.room {
				s.watches.enlarge(target)
				watches = s.watches.of(list) // the pool may have moved
			}
			*unchecked.At(s.watches.pool, target.start+target.size) = watch{other, w.clause}
			target.size++
			s.ticks += clauseTicks
			continue
		}
		if otherValue == unset {
			s.assign(other, because(byClause, w.clause))
			continue
		}
		s.markUsed(w.clause)
		conflict = lits
		kept += copy(watches[kept:], watches[i+1:])
		break
	}
	list.size = uint32(kept)
	return conflict
}

// findWatch returns the position of an unwatched literal that is not false, or 0.
// Resuming the last search keeps long clauses from costing quadratic time.
func findWatch(values []int8, lits []Lit, resume int) int {
	for k := resume; k < len(lits); k++ {
		if *unchecked.At(values, *unchecked.At(lits, k)) != isFalse {
			return k
		}
	}
	for k := 2; k < resume; k++ {
		if *unchecked.At(values, *unchecked.At(lits, k)) != isFalse {
			return k
		}
	}
	return 0
}

// antecedent returns a clause that implied v's value. It may include v's own literal,
// and is valid until the next call.
func (s *Solver) antecedent(v Var) []Lit {
	switch why := s.vars[v].reason; why.kind() {
	case byShort:
		others := &s.vars[v].others
		if others[0] == others[1] {
			return others[:1]
		}
		return others[:]
	case byClause:
		return s.clauses.lits(why.detail())
	case byRow:
		return s.explainRow(&s.rows.all[why.detail()-1], s.rows.causes[v])
	default:
		return s.explainBound(v, why)
	}
}
