package neighborhood

import (
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// pinRule sees through encodings. Fixing the auxiliary variables of a counter or an adder
// would freeze its inputs too. So it fixes only pins, the variables that define the solution,
// lifts some of them, and frees whatever propagation from the rest leaves open.
//
// Pins are found by deciding the true variables in order, since encoders number what they
// derive after what they derive it from: a pin is what no earlier one implies. False variables
// stay unpinned, so that a lifted choice is free to go anywhere.
type pinRule struct {
	numLits         int
	balls, patience int     // see lift
	density         float64 // lifted pins per free variable, as last seen
}

// What a variable is to the pins.
const (
	implied uint8 = iota
	slack         // true, though no clause needs it to be
	pinned
	lifted
)

// pins is a region's state for its pin rules.
type pins struct {
	*Region
	role    []uint8 // by variable
	all     []wcnf.Var
	hole    []wcnf.Var // the lifted pins, the most central first
	reached marks      // variables

	foundFor wcnf.Assignment
}

func (rule *pinRule) Overhead() int64 { return int64(rule.numLits) }

func (rule *pinRule) Select(r *Region, size int, rng *rand.Rand) {
	if size >= len(r.free) {
		growth(breadthFirst).Select(r, size, rng)
		return
	}
	p := r.ownPins()
	r.work -= p.propagator.Ticks()
	p.find()
	p.hole = p.hole[:0]
	rule.lift(p, min(int(rule.density*float64(size))+2, len(p.all)), rng)
	// Aim to lift too many, four times in five, since the surplus is easily put back.
	if p.fixAllBut(size) {
		rule.density *= 0.97
	} else {
		rule.density = min(rule.density*1.12, 1)
	}
	p.freeAroundHole()
	p.propagator.Retract()
	r.work += p.propagator.Ticks()
}

func (r *Region) ownPins() *pins {
	if r.pins == nil {
		r.propagator, r.pins = sat.New(), &pins{Region: r, role: make([]uint8, len(r.free)), reached: newMarks(len(r.free))}
		r.propagator.LoadHard(r.formula)
	}
	return r.pins
}

// find works out the pins of the current solution.
func (p *pins) find() {
	values := p.solution.Values()
	p.work += int64(len(values) / 4)
	if slices.Equal(p.foundFor, values) {
		for _, v := range p.hole {
			p.role[v] = pinned
		}
		return
	}
	p.foundFor, p.all = append(p.foundFor[:0], values...), p.all[:0]
	clear(p.role)
	for v := range wcnf.Var(len(values)) {
		switch {
		case p.propagator.IsAssigned(v), !values[v]:
		case !p.needed(v.Pos()):
			p.role[v] = slack
		default:
			p.propagator.Fix(values.Lit(v))
			p.role[v], p.all = pinned, append(p.all, v)
		}
	}
	p.propagator.Retract()
}

// needed reports whether a clause rests on l alone, other than through slack variables, or a sum does.
func (p *pins) needed(l wcnf.Lit) bool {
	if slices.ContainsFunc(p.index.SumsOf(l.Var()), func(m wcnf.Membership) bool { return p.blocks(m, l.Var()) }) {
		return true
	}
	isSlack := func(l wcnf.Lit) bool { return p.role[l.Var()] == slack }
	for _, c := range p.index.Of(l) {
		if p.work++; p.solution.TrueCount(c) == 1 && !slices.ContainsFunc(p.formula.Clause(int(c)), isSlack) {
			return true
		}
	}
	return false
}

// fixAllBut fixes the pins outside the hole, then shrinks the hole from its
// rim until about size variables are open. It reports whether it had to.
func (p *pins) fixAllBut(size int) (shrunk bool) {
	values := p.solution.Values()
	for _, v := range p.all {
		if p.role[v] == pinned {
			p.propagator.Fix(values.Lit(v))
		}
	}
	for len(p.hole) > 1 && p.propagator.Unassigned() > size {
		v := p.hole[len(p.hole)-1]
		p.hole, p.role[v], shrunk = p.hole[:len(p.hole)-1], pinned, true
		p.propagator.Fix(values.Lit(v))
	}
	return shrunk
}

// freeAroundHole frees the open variables that sums and open clauses connect to the hole.
func (p *pins) freeAroundHole() {
	values := p.solution.Values()
	settles := func(l wcnf.Lit) bool { return values.Holds(l) && p.propagator.IsAssigned(l.Var()) }
	freeIfOpen := func(v wcnf.Var) {
		if !p.propagator.IsAssigned(v) {
			p.Free(v)
		}
	}
	for _, v := range p.hole {
		freeIfOpen(v)
	}
	for i := 0; i < len(p.vars); i++ {
		for _, m := range p.index.SumsOf(p.vars[i]) {
			if terms := p.formula.Sum(int(m.Sum)).Terms; p.scanned.add(p.sumMark(m.Sum)) {
				p.work += int64(len(terms))
				for _, t := range terms {
					freeIfOpen(t.Lit.Var())
				}
			}
		}
		for _, c := range p.index.OfVar(p.vars[i]) {
			if p.work++; !p.scanned.add(c) {
				continue
			}
			lits := p.formula.Clause(int(c))
			if p.work += int64(len(lits)); !slices.ContainsFunc(lits, settles) {
				for _, l := range lits {
					freeIfOpen(l.Var())
				}
			}
		}
	}
}
