package sat

import "slices"

// maxMinimizedRow is the longest explanation by a row that clause minimisation asks for.
const maxMinimizedRow = 32

// propagateRows counts the literals that the clauses have seen. It returns a falsified clause, or nil.
func (s *Solver) propagateRows() (conflict []Lit) {
	r := &s.rows
	r.reasons = r.reasons[:0]
	for ; conflict == nil && r.counted < s.propagated; r.counted++ {
		l := s.assigned[r.counted]
		uses := r.usesOf(l)
		s.ticks += int64(1 + 2*len(uses))
		for _, u := range uses { // to the end even after a conflict, since backtracking undoes them all
			c := &r.all[u.row]
			if c.kind == atMostOne {
				if conflict == nil {
					conflict = s.excludeOthers(c, l)
				}
				continue
			}
			r.paid[c.start+c.paid] = payment{u.coef, l, c.enforced}
			c.paid++
			switch c.slack -= u.coef; {
			case c.slack >= c.alert || conflict != nil:
			case c.kind == odd:
				conflict = s.completeParity(c, u.row)
			case c.slack < 0:
				conflict = s.explainRow(c, cause{paid: c.paid})
			default:
				s.enforce(c, u, l)
			}
		}
	}
	return conflict
}

// excludeOthers acts as the binary clauses of an at-most-one would, so there is nothing to count or undo.
func (s *Solver) excludeOthers(c *row, l Lit) []Lit {
	s.ticks += int64(c.size)
	for _, t := range s.rows.termsOf(c) {
		if value := s.values[t.Lit]; value == unset {
			s.imply(t.Lit.Not(), l.Not(), l.Not())
		} else if value == isTrue && t.Lit != l {
			s.analysis.conflict = [3]Lit{l.Not(), t.Lit.Not()}
			return s.analysis.conflict[:2]
		}
	}
	return nil
}

// enforce falsifies the terms that no longer fit, now that l is paid for.
func (s *Solver) enforce(c *row, u use, l Lit) {
	terms, next := s.rows.termsOf(c), c.enforced
	for ; next < c.size && terms[next].Coef > c.slack; next++ {
		switch t := terms[next]; {
		case s.values[t.Lit] != unset:
		case t.Coef > c.limit-u.coef:
			s.imply(t.Lit.Not(), l.Not(), l.Not())
		default:
			s.rows.causes[t.Lit.Var()] = cause{t.Coef, c.paid}
			s.assign(t.Lit.Not(), because(byRow, u.row+1))
		}
	}
	s.ticks += int64(1 + next - c.enforced)
	c.enforced = next
}

// completeParity sets the last open variable of a parity, or checks it if there is none.
func (s *Solver) completeParity(c *row, number uint32) []Lit {
	open, isOdd := NoLit, false
	for _, t := range s.rows.termsOf(c) {
		if isOdd = isOdd != (s.values[t.Lit] == isTrue); s.values[t.Lit] == unset {
			open = t.Lit
		}
	}
	s.ticks += int64(c.size)
	if open == NoLit {
		if isOdd {
			return nil
		}
		return s.explainRow(c, cause{})
	}
	if isOdd {
		open = open.Not()
	}
	s.rows.causes[open.Var()] = cause{paid: c.size}
	s.assign(open, because(byRow, number+1))
	return nil
}

// explainRow returns the false literals behind an implication or a conflict, valid until the
// next propagation. Of a linear row it leaves out as many of the latest as it can.
func (s *Solver) explainRow(c *row, why cause) []Lit {
	r, first := &s.rows, len(s.rows.reasons)
	if c.kind == odd {
		for _, t := range r.termsOf(c) {
			r.reasons = append(r.reasons, t.Lit.Var().Lit(s.values[t.Lit.Var().Pos()] == isFalse))
		}
		return r.reasons[first:]
	}
	paid := r.paid[c.start : c.start+why.paid]
	surplus := why.coef - c.limit - 1
	for _, p := range paid {
		surplus += p.coef
	}
	for _, p := range slices.Backward(paid) {
		if p.coef <= surplus && s.levelOf(p.lit) > 0 {
			surplus -= p.coef
		} else {
			r.reasons = append(r.reasons, p.lit.Not())
		}
	}
	s.ticks += int64(len(paid))
	return r.reasons[first:]
}

// uncount takes the trail from position keep on out of the rows.
func (s *Solver) uncount(keep int) {
	r := &s.rows
	for _, l := range s.assigned[keep:r.counted] {
		uses := r.usesOf(l)
		s.ticks += int64(len(uses))
		for _, u := range uses {
			if c := &r.all[u.row]; c.kind != atMostOne {
				c.paid--
				c.slack, c.enforced = c.slack+u.coef, r.paid[c.start+c.paid].enforced
			}
		}
	}
	r.counted = keep
}

// opaque reports whether v is decided, or costs more to explain than dropping a literal saves.
func (s *Solver) opaque(v Var) bool {
	why := s.vars[v].reason
	return why.kind() == byBound || why.kind() == byRow && (why == decided || s.rows.causes[v].paid > maxMinimizedRow)
}
