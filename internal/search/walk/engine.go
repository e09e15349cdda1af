// Package walk is local search: one incremental scoring engine, and the searches that flip on it.
package walk

import (
	"math"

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
	trues int32
	// critical is the XOR of the true literals' variables: with one, that variable.
	// With none, it is the clause's position among the falsified.
	critical uint32
	weight   int32
	shape
}

// shape holds what a flip would otherwise read from the formula, at the price of cache misses:
// the clause's kind, whether it has at most two literals, and if so the XOR of their variables.
type shape uint32

const shortBit, pairShift = 2, 2

func shapeOf(f *wcnf.Formula, c int) (s shape) {
	if !f.IsHard(c) {
		s = shape(Soft)
	}
	if lits := f.Clause(c); len(lits) <= 2 {
		s |= shortBit | shape(lits[0].Var()^lits[len(lits)-1].Var())<<pairShift
	}
	return s
}

func (s shape) kind() Kind    { return Kind(s & 1) }
func (s shape) isShort() bool { return s&shortBit != 0 }

// partner returns the other variable of a short clause, or v if there is none.
func (s shape) partner(v wcnf.Var) wcnf.Var { return v ^ wcnf.Var(s>>pairShift) }

type variable struct {
	score   [2]float64 // by kind: search weight that a flip would satisfy, minus falsify; whole numbers
	flipped int64      // when, counted in flips
	slot    int32      // 1 + its position among the promising, or 0
}

// Engine holds a complete assignment, and keeps its cost and every variable's score up to
// date under flips. The formula must be normalised: no empty clause, no repeated variable.
//
// Scores use search weights, which a search may change; Cost uses the true weights.
type Engine struct {
	formula *wcnf.Formula
	index   *wcnf.Occurrences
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
		formula: f, index: f.Occurrences(), softScale: 1, divisor: 1,
		values: make(wcnf.Assignment, f.NumVars()), vars: make([]variable, f.NumVars()), clauses: make([]clause, f.NumClauses()),
	}
	inSoft := make([]bool, f.NumVars())
	for c := range e.clauses {
		if e.clauses[c].shape = shapeOf(f, c); !f.IsHard(c) {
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
		*state = clause{shape: state.shape}
		for _, l := range e.formula.Clause(int(c)) {
			if e.values.Holds(l) {
				state.trues++
				state.critical ^= uint32(l.Var())
			}
		}
		if state.trues == 0 {
			e.enlist(c, state)
		}
		e.AddWeight(c, weight(c))
	}
	e.ticks += int64(e.formula.NumLits())
	e.ForgetBest()
}

// Formula returns the formula being searched.
func (e *Engine) Formula() *wcnf.Formula { return e.formula }

// Values returns the current assignment. The caller must not change it.
func (e *Engine) Values() wcnf.Assignment { return e.values }

// Cost returns the true weight of the falsified soft clauses.
func (e *Engine) Cost() uint64 { return e.cost }

// Feasible reports whether every hard clause is satisfied.
func (e *Engine) Feasible() bool { return len(e.falsified[Hard]) == 0 }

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

// SetSoftScale sets how much soft gains count in a score. It reads every variable of a soft clause.
func (e *Engine) SetSoftScale(scale float64) {
	e.softScale = scale
	for _, v := range e.softVars {
		e.classify(v, &e.vars[v])
	}
	e.ticks += int64(len(e.softVars) / 2)
}

// Weight returns the search weight of clause c.
func (e *Engine) Weight(c uint32) int32 { return e.clauses[c].weight }

// AddWeight changes the search weight of clause c, up to MaxWeight.
func (e *Engine) AddWeight(c uint32, delta int32) {
	state := &e.clauses[c]
	delta = min(delta, MaxWeight-state.weight)
	state.weight += delta
	e.ticks++
	switch state.trues {
	case 0:
		for _, l := range e.formula.Clause(int(c)) {
			e.adjust(l.Var(), state.kind(), delta)
		}
	case 1:
		e.adjust(wcnf.Var(state.critical), state.kind(), -delta)
	}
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
