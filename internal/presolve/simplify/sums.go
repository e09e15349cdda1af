package simplify

import "github.com/slimsat/slimsat/wcnf"

// sumState is what the propagated part of the trail has left of one of the input's sums.
type sumState struct {
	low, high int64 // its least and greatest possible values
	next      int   // the terms before this one are assigned
}

// loadSums freezes the variables of the sums. They may be assigned, but never substituted or eliminated.
func (s *simplifier) loadSums() {
	f := s.input
	if f.NumSums() == 0 {
		return
	}
	s.sums, s.locked = make([]sumState, f.NumSums()), make([]bool, 2*s.numVars)
	for i := range s.sums {
		sum := f.Sum(i)
		total := sum.Total()
		s.sums[i].high = total
		for _, t := range sum.Terms {
			s.locked[t.Lit] = s.locked[t.Lit] || sum.Parity || sum.Max < total
			s.locked[t.Lit.Not()] = s.locked[t.Lit.Not()] || sum.Parity || sum.Min > 0
		}
	}
	s.spend(2 * f.NumTerms())
	s.connect() // sums and clauses may take many turns to propagate
}

// endangers reports whether making l true may violate a sum.
func (s *simplifier) endangers(l wcnf.Lit) bool { return s.locked != nil && s.locked[l] }

func (s *simplifier) frozen(v wcnf.Var) bool { return s.endangers(v.Pos()) || s.endangers(v.Neg()) }

// propagate does unit propagation through clauses and sums. It reports whether
// simplification can go on, in which case no clause has an assigned variable left.
func (s *simplifier) propagate() bool {
	for s.propagateClauses() {
		if s.sums == nil || s.summed == len(s.trail) {
			return true
		}
		for ; s.summed < len(s.trail); s.summed++ {
			s.count(s.trail[s.summed])
		}
	}
	return false
}

// count tells the sums that l is true, and assigns what they then imply.
func (s *simplifier) count(l wcnf.Lit) {
	for _, m := range s.input.Occurrences().SumsOf(l.Var()) {
		sum, state := s.input.Sum(int(m.Sum)), &s.sums[m.Sum]
		if t := sum.Terms[m.Term]; t.Lit == l {
			state.low += t.Coef
		} else {
			state.high -= t.Coef
		}
		s.spend(editTicks)
		if sum.Parity {
			s.completeParity(sum, state)
			continue
		}
		if state.low > sum.Max || state.high < sum.Min {
			s.unsatisfiable = true
			return
		}
		for ; state.next < len(sum.Terms) && sum.Terms[state.next].Coef > min(sum.Max-state.low, state.high-sum.Min); state.next++ {
			switch t := sum.Terms[state.next]; {
			case s.assigned(t.Lit.Var()):
			case t.Coef > sum.Max-state.low:
				s.assign(t.Lit.Not())
			default:
				s.assign(t.Lit)
			}
		}
	}
}

func (s *simplifier) completeParity(sum *wcnf.Sum, state *sumState) {
	switch wrong := sum.Violation(state.low); state.high - state.low {
	case 0:
		s.unsatisfiable = s.unsatisfiable || wrong == 1
	case 1:
		for _, t := range sum.Terms {
			if !s.assigned(t.Lit.Var()) {
				s.assign(t.Lit ^ wcnf.Lit(1-wrong))
			}
		}
	}
}

// settleSums returns the sums without their assigned variables, and adds the others to used.
func (s *simplifier) settleSums(used varSet) *sumList {
	list := new(sumList)
	for i := range s.sums {
		sum, open := *s.input.Sum(i), []wcnf.Term(nil)
		var fixed int64
		for _, t := range sum.Terms {
			if s.holds[t.Lit] {
				fixed += t.Coef
			} else if !s.holds[t.Lit.Not()] {
				open = append(open, t)
			}
		}
		if sum.Terms = open; sum.Parity {
			sum.Min = (sum.Min ^ fixed) & 1
			sum.Max = sum.Min
		} else if sum.Min, sum.Max = max(sum.Min-fixed, 0), min(sum.Max-fixed, sum.Total()); sum.Min > sum.Max {
			s.unsatisfiable = true
			continue
		}
		list.sums = append(list.sums, sum)
	}
	list.tidy()
	s.spend(tidyTicks * s.input.NumTerms())
	for _, c := range list.clauses {
		s.unsatisfiable = s.unsatisfiable || len(c.lits) == 0
		used.addAll(c.lits)
	}
	for _, sum := range list.sums {
		used.addTerms(sum.Terms)
	}
	return list
}

// keepsSums reports whether a satisfies every sum.
func (s *simplifier) keepsSums(a wcnf.Assignment) bool {
	s.spend(s.input.NumTerms())
	for i := range s.sums {
		if sum := s.input.Sum(i); sum.Violation(sum.Value(a)) > 0 {
			return false
		}
	}
	return true
}
