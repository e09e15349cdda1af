package repair

import (
	"context"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Each round frees at least one part in so many more variables, so that the rounds are few.
	growthDivisor = 4
	betweenPolls  = 1_000_000 // ticks
)

// patch is a SAT solver that holds only the constraints of its free variables. Their other
// variables are assumed to keep their values, and are freed as they turn up in cores.
// Constraints are numbered with the sums after the clauses.
type patch struct {
	*sat.Solver
	ctx     context.Context
	hurry   time.Time // if set, from when any repair will do
	formula *wcnf.Formula
	index   *wcnf.Occurrences
	values  wcnf.Assignment
	spent   int64 // before the solver was last reset

	inner  []wcnf.Var // by variable: 1 + the solver's, or 0
	outer  []wcnf.Var // the inverse, or noVar for one of the solver's own
	kept   []wcnf.Lit // the assumptions
	closed []bool     // by constraint: it is loaded, or waits for a repair of its own
	loaded []int
	lits   []wcnf.Lit

	terms         []sat.Term // for the loaded soft clauses
	before, after uint64     // what those cost without the flips, and with them
	flips         []wcnf.Var
}

const noVar = wcnf.MaxVars

// solve returns flips that satisfy the batch and make l true, unless it is sat.NoLit, and about what they add to
// the cost. It looks for any for up to budget ticks, and for cheaper ones until it has used the allowance.
func (p *patch) solve(batch []int, l wcnf.Lit, budget, allowance int64) (flips []wcnf.Var, price float64, ok bool) {
	defer p.clear()
	for _, c := range batch {
		p.add(c)
	}
	if l != sat.NoLit {
		p.AddClause(p.lit(l))
	}
	ok = p.search(false, budget)
	for ok && p.after > p.before && !p.hurried() && p.search(true, allowance) {
	}
	return p.flips, float64(p.after) - float64(p.before), ok
}

// search frees variables until it has new flips, cheaper ones if asked, or the solver's ticks reach end.
func (p *patch) search(cheaper bool, end int64) (found bool) {
	status, assumptions := wcnf.Unsatisfiable, []wcnf.Lit(nil)
	for p.ctx.Err() == nil && p.Ticks() < end {
		if status != wcnf.Unknown {
			if assumptions = append(assumptions[:0], p.kept...); cheaper {
				guard := p.newVar(noVar).Pos()
				p.SetBound(0, guard, p.terms)
				p.Tighten(0, p.after-1)
				assumptions = append(assumptions, guard)
			}
		}
		if status = p.Solve(assumptions, min(end-p.Ticks(), betweenPolls)); status == wcnf.Satisfiable {
			p.take(p.Model())
			return true
		} else if status == wcnf.Unsatisfiable && !p.grow(p.Core()) {
			break
		}
	}
	return false
}

// take notes the flips of a model, and their cost.
func (p *patch) take(model wcnf.Assignment) {
	p.flips, p.after = nil, 0
	for i, v := range p.outer {
		if v != noVar && model[i] != p.values[v] {
			p.flips = append(p.flips, v)
		}
	}
	p.flip(p.flips)
	for _, c := range p.loaded {
		if c < p.formula.NumClauses() && !p.formula.IsHard(c) && !p.values.Satisfies(p.formula.Clause(c)) {
			p.after += p.formula.Weight(c)
		}
	}
	p.flip(p.flips)
	p.Charge(len(p.loaded))
}

// grow frees the kept variables of a core, and reports whether there were any.
func (p *patch) grow(core []wcnf.Lit) bool {
	blamed := slices.DeleteFunc(slices.Clone(core), func(l wcnf.Lit) bool { return p.outer[l.Var()] == noVar })
	if len(blamed) == 0 {
		return false
	}
	p.kept = without(p.kept, blamed)
	oldest := min(max((len(p.outer)-len(p.terms)-len(p.kept))/growthDivisor-len(blamed), 0), len(p.kept))
	blamed, p.kept = append(blamed, p.kept[:oldest]...), p.kept[oldest:]
	for _, l := range blamed {
		v := p.outer[l.Var()]
		for _, c := range p.index.OfVar(v) {
			p.load(int(c))
		}
		for _, m := range p.index.SumsOf(v) {
			p.load(p.formula.NumClauses() + int(m.Sum))
		}
	}
	return true
}

// clear empties the solver.
func (p *patch) clear() {
	for _, v := range p.outer {
		if v != noVar {
			p.inner[v] = 0
		}
	}
	for _, c := range p.loaded {
		p.closed[c] = false
	}
	p.spent, p.before, p.after = p.spent+p.Ticks(), 0, 0
	p.outer, p.kept, p.loaded, p.terms = p.outer[:0], p.kept[:0], p.loaded[:0], p.terms[:0]
	p.Reset()
}

func (p *patch) load(c int) {
	if p.Charge(2); !p.closed[c] {
		p.closed[c], p.loaded = true, append(p.loaded, c)
		p.add(c)
	}
}

func (p *patch) add(c int) {
	f := p.formula
	if c >= f.NumClauses() {
		sum := *f.Sum(c - f.NumClauses())
		sum.Terms = slices.Clone(sum.Terms)
		for i, t := range sum.Terms {
			sum.Terms[i].Lit = p.lit(t.Lit)
		}
		p.AddSum(&sum, sat.NoLit)
		return
	}
	p.lits = p.lits[:0]
	for _, l := range f.Clause(c) {
		p.lits = append(p.lits, p.lit(l))
	}
	if weight := f.Weight(c); weight != wcnf.Hard {
		paid := p.newVar(noVar).Pos()
		p.Prefer(paid.Not())
		p.lits, p.terms = append(p.lits, paid), append(p.terms, sat.Term{Lit: paid, Weight: weight})
		if !p.values.Satisfies(f.Clause(c)) { // none of its variables was free to be flipped
			p.before, p.after = p.before+weight, p.after+weight
		}
	}
	p.AddClause(p.lits...)
}

func (p *patch) newVar(v wcnf.Var) wcnf.Var {
	p.outer = append(p.outer, v)
	return p.NewVar()
}

// lit returns the solver's literal. Every decision keeps the old value, so a variable changes only if it is forced to.
func (p *patch) lit(l wcnf.Lit) wcnf.Lit {
	v := l.Var()
	if p.inner[v] == 0 {
		old := p.newVar(v).Lit(p.values[v])
		p.inner[v], p.kept = old.Var()+1, append(p.kept, old)
		p.Prefer(old)
	}
	return (p.inner[v] - 1).Lit(l.IsPos())
}
