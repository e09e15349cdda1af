package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	// maxResolventSize keeps elimination from trading short clauses for ones that never propagate.
	maxResolventSize = 20
	// maxSwell limits the resolvents' literals, as a multiple of those they replace.
	maxSwell = 1.5
	// maxResolutions skips variables with more pairs of clauses than this.
	maxResolutions = 2500
	// maxStoredLits stops elimination long before garbage can overflow a 32-bit offset.
	maxStoredLits = 1 << 29
)

// eliminator does bounded variable elimination (Eén and Biere, "Effective preprocessing
// in SAT"). It spares the variables of soft clauses, so costs are not affected.
type eliminator struct {
	*simplifier
	growth    int    // how many clauses an elimination may add
	grown     []bool // by variable: is in a resolvent added since subsumeResolvents
	unchecked bool   // whether there is any such resolvent

	resolvents    []resolvent
	resolventLits []wcnf.Lit
}

type resolvent struct {
	start, end int // in resolventLits
	parent     clauseID
}

// eliminate works in rounds, and allows more growth only once nothing cheaper is left.
func (s *simplifier) eliminate() {
	if s.input.NumHard() == 0 {
		return
	}
	s.connect()
	e := eliminator{simplifier: s, grown: make([]bool, s.numVars)}
	for s.propagate() && s.running() {
		switch {
		case e.round():
		case e.unchecked && s.enabled(Subsumption):
			e.subsumeResolvents()
		case e.growth < s.opts.Growth:
			e.growth = min(max(1, 2*e.growth), s.opts.Growth)
			for v := range s.touched {
				s.touched[v] = true
			}
		default:
			return
		}
	}
}

// round tries the touched variables, and reports whether it eliminated any.
func (e *eliminator) round() (progress bool) {
	for _, key := range e.cheapestFirst() {
		if !e.propagate() || !e.running() || len(e.lits) > maxStoredLits {
			return false
		}
		firstResolvent := e.numClauses()
		if e.tryEliminate(wcnf.Var(key)) {
			progress = true
			if e.enabled(Subsumption) {
				e.subsumeFrom(firstResolvent)
			}
		}
	}
	return progress
}

// cheapestFirst returns the candidates in the low halves of keys sorted by number of resolutions.
func (e *eliminator) cheapestFirst() (keys []uint64) {
	e.spend(e.numVars / 4)
	for v := wcnf.Var(0); int(v) < e.numVars && e.running(); v++ {
		if !e.touched[v] {
			continue
		}
		if pos, neg, ok := e.eliminable(v); ok {
			keys = append(keys, uint64(len(pos)*len(neg))<<32|uint64(v))
		} else {
			e.touched[v] = false
		}
	}
	const sortTicks = 16
	e.spend(sortTicks * len(keys))
	slices.Sort(keys)
	return keys
}

// eliminable returns the clauses of v and of its negation, if v is worth trying.
func (e *eliminator) eliminable(v wcnf.Var) (pos, neg []clauseID, ok bool) {
	if !e.active(v) || e.frozen(v) {
		return nil, nil, false
	}
	pos, neg = e.occurrences(v.Pos()), e.occurrences(v.Neg())
	soft := func(c clauseID) bool { return !e.clauses[c].hard }
	return pos, neg, len(pos)+len(neg) > 0 && len(pos)*len(neg) <= maxResolutions &&
		!slices.ContainsFunc(pos, soft) && !slices.ContainsFunc(neg, soft)
}

// tryEliminate replaces the clauses of v by their resolvents, if there are few enough.
func (e *eliminator) tryEliminate(v wcnf.Var) bool {
	e.touched[v] = false
	pos, neg, ok := e.eliminable(v)
	if !ok {
		return false
	}
	defined := e.enabled(Gates) && e.findGate(v, pos, neg)
	bounded := e.resolveAll(v, pos, neg, defined)
	if defined {
		e.setGate(false, pos...)
		e.setGate(false, neg...)
	}
	if !bounded || e.opts.Growth == 0 && e.swells(pos, neg) {
		return false
	}

	// Reconstruction needs only one side: its literal is false unless a clause needs it.
	witness, side := v.Pos(), pos
	if len(neg) < len(pos) {
		witness, side = v.Neg(), neg
	}
	for _, c := range side {
		e.extension.push(witness, e.literals(c))
	}
	e.extension.push(witness.Not(), nil)

	for _, side := range [...][]clauseID{pos, neg} {
		for _, c := range side {
			e.remove(c)
		}
	}
	e.retired[v] = true
	for _, r := range e.resolvents {
		e.add(e.resolventLits[r.start:r.end], e.home(r.parent))
	}
	for _, l := range e.resolventLits {
		e.grown[l.Var()], e.unchecked = true, true
	}
	return true
}

// swells reports whether the resolvents are much longer than their parents. Eliminating one value
// of a one-hot domain copies the domain into each of its conflicts, which hobbles local search.
func (e *eliminator) swells(pos, neg []clauseID) bool {
	lits := 0
	for _, side := range [...][]clauseID{pos, neg} {
		for _, c := range side {
			lits += len(e.literals(c))
		}
	}
	return float64(len(e.resolventLits)) > maxSwell*float64(lits)
}

// resolveAll collects the resolvents on v, and reports whether they stay within bounds.
// If v is defined by a gate, the resolvents between gate and other clauses imply the rest.
func (e *eliminator) resolveAll(v wcnf.Var, pos, neg []clauseID, defined bool) (bounded bool) {
	e.resolvents, e.resolventLits = e.resolvents[:0], e.resolventLits[:0]
	limit := len(pos) + len(neg) + e.growth
	bounded = true
	for i := 0; i < len(pos) && bounded; i++ {
		c := pos[i]
		e.setMarks(e.literals(c), true)
		e.spend(editTicks + len(e.literals(c)) + len(neg)/2)
		for j := 0; j < len(neg) && bounded; j++ {
			if d := neg[j]; !defined || e.clauses[c].gate != e.clauses[d].gate {
				bounded = e.resolve(v, c, d) <= maxResolventSize && len(e.resolvents) <= limit
			}
		}
		e.setMarks(e.literals(c), false)
	}
	return bounded
}

// resolve collects the resolvent of the marked clause c with d, and returns its size,
// or 0 for a tautology.
func (e *eliminator) resolve(v wcnf.Var, c, d clauseID) int {
	lits, start := e.resolventLits, len(e.resolventLits)
	e.spend(2 + 2*len(e.literals(d)))
	for _, l := range e.literals(d) {
		switch {
		case l.Var() == v || e.marks[l]:
		case e.marks[l.Not()]:
			return 0
		default:
			lits = append(lits, l)
		}
	}
	for _, l := range e.literals(c) {
		if l.Var() != v {
			lits = append(lits, l)
		}
	}
	e.resolventLits = lits
	e.resolvents = append(e.resolvents, resolvent{start, len(lits), c})
	return len(lits) - start
}

// subsumeResolvents lets older clauses subsume the recent resolvents.
// Only a clause whose variables are all in resolvents can do so.
func (e *eliminator) subsumeResolvents() {
	e.spend(2 * len(e.clauses))
	outside := func(l wcnf.Lit) bool { return !e.grown[l.Var()] }
	for c := range e.numClauses() {
		if !slices.ContainsFunc(e.literals(c), outside) {
			e.clauses[c].fresh = true
		}
	}
	clear(e.grown)
	e.unchecked = false
	e.subsumeFrom(0)
}
