// Package walk is local search: one incremental scoring engine, and the searches that flip on it.
package walk

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// Kind tells hard clauses from soft ones. Scores and lists are kept apart by kind.
type Kind uint32

// The kinds of clause.
const (
	Hard Kind = iota
	Soft
)

// MaxWeight is the largest search weight of a clause.
const MaxWeight = math.MaxInt32

type clause struct {
	trues int32 // of a binary clause: 1 if it has any
	// critical is the XOR of the true literals' variables: with one, that variable. A binary
	// clause does without. With none, it is the clause's position among the falsified.
	critical uint32
	weight   int32
	shape
}

type variable struct {
	score   [2]float64 // by kind: search weight that a flip would satisfy, minus falsify; whole numbers on clauses
	flipped int64      // when, counted in flips
	slot    int32      // 1 + its position among the promising, or 0
}

// Engine holds a complete assignment, and keeps its cost and every variable's score up to
// date under flips. The formula must be normalised: no empty clause, no repeated variable, no soft sum.
//
// Scores use search weights, which a search may change; Cost uses the true weights.
type Engine struct {
	formula *wcnf.Formula
	index   index
	values  wcnf.Assignment
	clauses []clause
	vars    []variable

	falsified [2][]uint32
	aside     uint32 // the first so many of the falsified soft clauses; see setAside
	promising []wcnf.Var
	softVars  []wcnf.Var // those that occur in soft clauses
	softScale float64
	divisor   uint64 // from true weights to search weights

	cost  uint64
	flips int64
	ticks int64
	best  record
	sums
}

// NewEngine starts at a copy of a. Hard clauses have search weight 1,
// and soft ones their BaseWeight.
func NewEngine(f *wcnf.Formula, a wcnf.Assignment) *Engine {
	e := allocateEngine(f)
	e.Restart(a, e.BaseWeight)
	return e
}

// allocateEngine returns an engine that needs a Restart before it can flip.
func allocateEngine(f *wcnf.Formula) *Engine {
	e := &Engine{
		formula: f, softScale: 1, divisor: 1,
		values: make(wcnf.Assignment, f.NumVars()), vars: make([]variable, f.NumVars()), clauses: make([]clause, f.NumClauses()),
	}
	e.index.build(f, e.clauses)
	e.sums.build(f)
	inSoft := make([]bool, f.NumVars())
	for c := range e.clauses {
		if !f.IsHard(c) {
			e.divisor = max(e.divisor, f.Weight(c)/(MaxWeight/2)+1)
			for _, l := range f.Clause(c) {
				inSoft[l.Var()] = true
			}
		}
	}
	for v, soft := range inSoft {
		if soft {
			e.softVars = append(e.softVars, wcnf.Var(v))
		}
	}
	return e
}

// BaseWeight returns 1 for a hard clause, and a soft clause's true weight,
// scaled down if the heaviest would not fit a search weight.
func (e *Engine) BaseWeight(c uint32) int32 {
	if e.formula.IsHard(int(c)) {
		return 1
	}
	return int32(max(1, e.formula.Weight(int(c))/e.divisor))
}

// Restart moves to a copy of a, gives every clause a new search weight, and forgets the best.
func (e *Engine) Restart(a wcnf.Assignment, weight func(c uint32) int32) {
	copy(e.values, a)
	clear(e.vars)
	e.falsified[Hard], e.falsified[Soft], e.promising = e.falsified[Hard][:0], e.falsified[Soft][:0], e.promising[:0]
	e.cost, e.aside = 0, 0
	for c := range uint32(len(e.clauses)) {
		state := &e.clauses[c]
		if *state = (clause{shape: state.shape}); state.isBinary() {
			p, q := e.pairsAt(state)
			p.weight, q.weight = 0, 0
		}
		for _, l := range e.formula.Clause(int(c)) {
			if e.values.Holds(l) {
				state.trues++
				state.critical ^= uint32(l.Var())
			}
		}
		if state.trues == 0 {
			e.enlist(c, state)
		} else if state.isBinary() {
			state.trues = 1
		}
		e.AddWeight(c, weight(c))
	}
	e.restartSums()
	e.ticks += int64(e.formula.NumLits())
	e.ForgetBest()
}

// Formula returns the formula being searched.
func (e *Engine) Formula() *wcnf.Formula { return e.formula }

// Values returns the current assignment. The caller must not change it.
func (e *Engine) Values() wcnf.Assignment { return e.values }

// Cost returns the true weight of the falsified soft clauses.
func (e *Engine) Cost() uint64 { return e.cost }

// Feasible reports whether every hard clause and every sum is satisfied.
func (e *Engine) Feasible() bool { return len(e.falsified[Hard])+len(e.violated) == 0 }

// Falsified returns the falsified clauses of a kind, valid until the next flip.
func (e *Engine) Falsified(kind Kind) []uint32 { return e.falsified[kind] }

// Promising returns the variables with a positive score, valid until the next change.
func (e *Engine) Promising() []wcnf.Var { return e.promising }

// Flips returns the number of flips so far.
func (e *Engine) Flips() int64 { return e.flips }

// LastFlip returns the value of Flips after v was last flipped, or 0.
func (e *Engine) LastFlip(v wcnf.Var) int64 { return e.vars[v].flipped }

// Ticks returns the work done so far.
func (e *Engine) Ticks() int64 { return e.ticks }

// Gain returns the search weight of one kind that flipping v would satisfy, minus falsify.
func (e *Engine) Gain(v wcnf.Var, kind Kind) int64 { return int64(e.vars[v].score[kind]) }

// Score returns v's hard gain plus its scaled soft gain.
func (e *Engine) Score(v wcnf.Var) float64 { return e.score(&e.vars[v]) }

func (e *Engine) score(x *variable) float64 {
	return x.score[Hard] + e.softScale*x.score[Soft]
}

// SetSoftScale sets how much soft gains count in a score.
func (e *Engine) SetSoftScale(scale float64) {
	const varsPerClause = 4 // that can be read in order, in the time of one clause
	rises := scale >= e.softScale
	if e.softScale = scale; !rises || varsPerClause*len(e.falsified[Soft]) > len(e.softVars) {
		for _, v := range e.softVars {
			if x := unchecked.At(e.vars, v); (e.score(x) > 0) != (x.slot != 0) {
				e.classify(v, x)
			}
		}
		e.ticks += int64(len(e.softVars) / 2)
		return
	}
	// A higher scale raises only the scores of variables in falsified soft clauses.
	for _, v := range slices.Backward(e.promising) {
		e.classify(v, &e.vars[v])
	}
	e.ticks += int64(len(e.promising))
	for _, c := range e.falsified[Soft] {
		lits := e.formula.Clause(int(c))
		for _, l := range lits {
			if x := &e.vars[l.Var()]; e.score(x) > 0 && x.slot == 0 {
				e.promote(l.Var(), x)
			}
		}
		e.ticks += int64(len(lits))
	}
}

// Weight returns the search weight of clause c.
func (e *Engine) Weight(c uint32) int32 { return e.clauses[c].weight }

// AddWeight changes the search weight of clause c, up to MaxWeight.
func (e *Engine) AddWeight(c uint32, delta int32) {
	state := &e.clauses[c]
	delta = min(delta, MaxWeight-state.weight)
	state.weight += delta
	e.ticks++
	switch kind := state.kind(); {
	case state.isBinary():
		p, q := e.pairsAt(state)
		p.weight, q.weight = state.weight, state.weight
		switch a, b := p.partner, q.partner; {
		case state.trues == 0:
			e.adjust(a.Var(), kind, delta)
			e.adjust(b.Var(), kind, delta)
		case !e.values.Holds(b):
			e.adjust(a.Var(), kind, -delta)
		case !e.values.Holds(a):
			e.adjust(b.Var(), kind, -delta)
		}
	case state.trues == 0:
		for _, l := range e.formula.Clause(int(c)) {
			e.adjust(l.Var(), kind, delta)
		}
	case state.trues == 1:
		e.adjust(wcnf.Var(state.critical), kind, -delta)
	}
}

// raiseFalsified is AddWeight for its most frequent case: falsified clauses of one kind, and a positive step.
func (e *Engine) raiseFalsified(falsified []uint32, kind Kind, step int32) {
	ticks := len(falsified)
	for _, c := range falsified {
		state := unchecked.At(e.clauses, c)
		delta := min(step, MaxWeight-state.weight)
		state.weight += delta
		var few [2]wcnf.Lit
		lits := few[:]
		switch {
		case state.isBinary():
			p, q := e.pairsAt(state)
			p.weight, q.weight, few[0], few[1] = state.weight, state.weight, q.partner, p.partner
		case state.isUnit():
			few[0], lits = wcnf.Var(state.detail()).Pos(), few[:1]
		default:
			lits = e.formula.Clause(int(c))
		}
		for _, l := range lits {
			x := unchecked.At(e.vars, l.Var())
			if x.score[kind&1] += float64(delta); e.score(x) > 0 && x.slot == 0 {
				e.promote(l.Var(), x)
			}
		}
		ticks += len(lits)
	}
	e.ticks += int64(ticks)
}

// pairsAt returns the two pairs of a binary clause.
func (e *Engine) pairsAt(state *clause) (p, q *pair) {
	p = &e.index.pairs[state.detail()]
	return p, &e.index.pairs[p.twin.detail()]
}

func (e *Engine) adjust(v wcnf.Var, kind Kind, delta int32) {
	if e.ticks++; delta > 0 {
		e.credit(v, kind, float64(delta))
	} else {
		e.debit(v, kind, -float64(delta))
	}
}

// MoveTo flips the variables on which a differs.
func (e *Engine) MoveTo(a wcnf.Assignment) {
	for v, value := range a {
		if e.values[v] != value {
			e.Flip(wcnf.Var(v))
		}
	}
	e.ticks += int64(len(a) / 4)
}
