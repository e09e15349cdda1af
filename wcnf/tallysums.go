package wcnf

// sumTally is the state of one sum under a Tally's assignment.
type sumTally struct {
	value int64
	// order lists the positions of the terms, the true ones first, and place is its inverse.
	order, place []uint32
	numTrue      uint32
	position     uint32 // in Tally.violated
}

// move takes a term across the border between the true and the false ones.
func (s *sumTally) move(term uint32, holds bool) {
	if !holds {
		s.numTrue--
	}
	other, from := s.order[s.numTrue], s.place[term]
	s.order[from], s.order[s.numTrue] = other, term
	s.place[other], s.place[term] = from, s.numTrue
	if holds {
		s.numTrue++
	}
}

func (t *Tally) countSums() {
	f := t.formula
	if len(f.sums) == 0 {
		return
	}
	t.sums = make([]sumTally, len(f.sums))
	pool := make([]uint32, 2*f.numTerms)
	for i := range f.sums {
		s, n := &t.sums[i], len(f.sums[i].Terms)
		s.order, s.place, pool = pool[:n], pool[n:2*n], pool[2*n:]
		for k, term := range f.sums[i].Terms {
			if s.order[k], s.place[k] = uint32(k), uint32(k); t.values.Holds(term.Lit) {
				s.value += term.Coef
				s.move(uint32(k), true)
			}
		}
		if f.sums[i].Violation(s.value) > 0 {
			t.violate(uint32(i))
		}
	}
}

// SumValue returns the value of sum i.
func (t *Tally) SumValue(i uint32) int64 { return t.sums[i].value }

// SumTerms returns the positions of the true and of the false terms of sum i, valid until the next change.
func (t *Tally) SumTerms(i uint32) (holding, failing []uint32) {
	s := &t.sums[i]
	return s.order[:s.numTrue], s.order[s.numTrue:]
}

// ViolatedSums returns the soft sums that do not hold, valid until the next change.
func (t *Tally) ViolatedSums() []uint32 { return t.violated }

// updateSums follows l turning true, and returns the number of sums that this touched.
func (t *Tally) updateSums(l Lit) int {
	memberships := t.index.SumsOf(l.Var())
	for _, m := range memberships {
		sum, s := &t.formula.sums[m.Sum], &t.sums[m.Sum]
		held := sum.Violation(s.value) == 0
		if !l.IsPos() {
			m.Delta = -m.Delta
		}
		s.move(m.Term, m.Delta > 0)
		switch s.value += m.Delta; {
		case held && sum.Violation(s.value) > 0:
			t.violate(m.Sum)
		case !held && sum.Violation(s.value) == 0:
			t.restore(m.Sum)
		}
	}
	return len(memberships)
}

func (t *Tally) violate(i uint32) {
	weight := t.formula.sums[i].Weight
	if weight == Hard {
		t.violations++
		return
	}
	t.cost += weight
	t.sums[i].position, t.violated = uint32(len(t.violated)), append(t.violated, i)
}

func (t *Tally) restore(i uint32) {
	weight := t.formula.sums[i].Weight
	if weight == Hard {
		t.violations--
		return
	}
	t.cost -= weight
	last, position := t.violated[len(t.violated)-1], t.sums[i].position
	t.violated[position], t.sums[last].position = last, position
	t.violated = t.violated[:len(t.violated)-1]
}
