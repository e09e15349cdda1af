package jump

import "github.com/slimsat/slimsat/wcnf"

// A clauseUse is a variable's part in clauses.
type clauseUse struct {
	clauses [2][]uint32 // that each value satisfies
	needed  int32       // the hard clauses that it alone satisfies
}

func (e *engine) flipInClauses(v wcnf.Var, value int64) {
	gained, lost := e.uses[v].clauses[value], e.uses[v].clauses[1-value]
	for _, c := range gained {
		s := &e.states[c]
		if s.value++; s.value == 1 {
			e.setFalsified(c, -1)
			e.setNeeded(s, v, 1)
		} else if s.value == 2 {
			e.setNeeded(s, s.holders, -1)
			if s.kind == hardClause && e.uses[s.holders].needed == 0 {
				e.released = append(e.released, s.holders)
			}
		}
		s.holders ^= v
	}
	for _, c := range lost {
		s := &e.states[c]
		s.holders ^= v
		if s.value--; s.value == 0 {
			e.setNeeded(s, v, -1)
			if e.setFalsified(c, 1); s.kind == hardClause {
				e.broken = append(e.broken, breach{row: c, by: v})
			}
		} else if s.value == 1 {
			e.setNeeded(s, s.holders, 1)
		}
	}
	e.visits += int64(len(gained) + len(lost))
}

// setNeeded records that v alone satisfies a clause (sign 1), or no longer does (-1).
func (e *engine) setNeeded(s *state, v wcnf.Var, sign int32) {
	if s.kind == softClause {
		e.vars[v].soft += float64(sign) * s.under
	} else {
		e.vars[v].hard += float64(sign) * s.under
		e.uses[v].needed += sign
	}
}

// setFalsified records that a clause is falsified (sign 1), or no longer is (-1).
func (e *engine) setFalsified(c uint32, sign int64) {
	r, s := &e.rows[c], &e.states[c]
	weight := float64(sign) * s.under
	if s.kind == softClause {
		e.cost += uint64(sign) * r.price
		e.paying.put(uint32(len(e.vars))+c, sign > 0)
		for _, t := range r.terms {
			e.vars[t.v].soft -= weight
		}
	} else {
		e.violated.put(c, sign > 0)
		for _, t := range r.terms {
			e.vars[t.v].hard -= weight
		}
	}
	e.visits += int64(3 + len(r.terms)/2)
}
