package simplify

import "github.com/slimsat/slimsat/wcnf"

// Probing can be quadratic and often finds nothing, so it must earn its time.
const (
	probePasses      = 8      // its starting allowance, in passes over the formula
	probeRewardTicks = 20_000 // the further allowance for each failed literal
)

// prober propagates over the hard clauses with watched literals. Unlike
// simplifier.propagate it removes nothing, so that it can backtrack.
type prober struct {
	*simplifier
	implied *lists[wcnf.Lit]
	watches *lists[watch] // of the clauses with more than two literals
	// harmless marks the literals that a successful probe implied: they cannot fail.
	harmless []bool
}

type watch struct {
	clause  clauseID
	blocker wcnf.Lit // if this literal holds, the clause needs no visit
}

// probe assigns the negation of each failed literal: one whose propagation ends in a conflict.
func (s *simplifier) probe() {
	implied := s.implications()
	if len(implied.items) == 0 { // then no single literal propagates
		return
	}
	p := prober{s, implied, s.watchLongClauses(), make([]bool, 2*s.numVars)}
	allowance := s.work + probePasses*s.size
	// The roots of the implication graph go first, since they vouch for all that they imply.
	for _, rootsOnly := range [...]bool{true, false} {
		for l := range wcnf.Lit(2 * s.numVars) {
			isRoot := implied.size(l.Not()) == 0
			if implied.size(l) == 0 || isRoot != rootsOnly || p.harmless[l] || s.assigned(l.Var()) {
				continue
			}
			if s.work > allowance || !s.running() {
				return
			}
			if !p.fails(l) {
				continue
			}
			allowance += probeRewardTicks
			if !p.assume(l.Not()) {
				s.unsatisfiable = true
				return
			}
		}
	}
}

func (s *simplifier) watchLongClauses() *lists[watch] {
	watches := newLists[watch](s.numVars)
	for _, cl := range s.clauses {
		if cl.hard && cl.size > 2 {
			watches.reserve(s.lits[cl.start])
			watches.reserve(s.lits[cl.start+1])
		}
	}
	watches.allocate()
	for c, cl := range s.clauses {
		if cl.hard && cl.size > 2 {
			a, b := s.lits[cl.start], s.lits[cl.start+1]
			watches.push(a, watch{clauseID(c), b})
			watches.push(b, watch{clauseID(c), a})
		}
	}
	s.spend(len(s.clauses) + 2*len(watches.items) + len(watches.spans))
	return watches
}

// fails reports whether l leads to a conflict, and leaves the trail as it was.
func (p *prober) fails(l wcnf.Lit) bool {
	base := len(p.trail)
	consistent := p.assume(l)
	for _, implied := range p.trail[base:] {
		p.holds[implied] = false
		p.harmless[implied] = p.harmless[implied] || consistent
	}
	p.trail = p.trail[:base]
	return !consistent
}

// assume assigns l and all that follows from it, and reports whether no clause became false.
func (p *prober) assume(l wcnf.Lit) bool {
	next := len(p.trail)
	for p.assign(l); next < len(p.trail); next++ {
		l := p.trail[next]
		p.spend(2*editTicks + p.implied.size(l))
		for _, implied := range p.implied.of(l) {
			if p.holds[implied.Not()] {
				return false
			}
			p.assign(implied)
		}
		if !p.visitWatches(l.Not()) {
			return false
		}
	}
	return true
}

// visitWatches updates the clauses that watch a literal which just became false.
func (p *prober) visitWatches(falsified wcnf.Lit) (consistent bool) {
	p.spend(p.watches.size(falsified))
	for i := 0; i < p.watches.size(falsified); {
		list := p.watches.of(falsified) // pushing to other lists may move it
		w := list[i]
		if p.holds[w.blocker] {
			i++
			continue
		}
		lits := p.literals(w.clause)
		other := lits[0] ^ lits[1] ^ falsified
		k := 2
		for k < len(lits) && p.holds[lits[k].Not()] {
			k++
		}
		p.spend(2*editTicks + k/2)
		switch {
		case k < len(lits):
			lits[0], lits[1], lits[k] = other, lits[k], falsified
			list[i] = list[len(list)-1]
			p.watches.truncate(falsified, len(list)-1)
			p.watches.push(lits[1], watch{w.clause, other})
		case p.holds[other.Not()]:
			return false
		default:
			p.assign(other)
			i++
		}
	}
	return true
}
