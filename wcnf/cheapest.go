package wcnf

import (
	"errors"
	"io"
	"math"
)

var errNilFormula = errors.New("the formula is nil; make one with Read or a Builder")

// ReadBestSolution reads a solver's saved output as ReadSolutionOf does, but of several models it
// takes the cheapest that is a solution of f. If none is, it takes the one that ReadSolutionOf would.
// Status and Cost remain the output's last claims, which may be about another model.
func ReadBestSolution(r io.Reader, f *Formula, opts ReadOptions) (*Solution, error) {
	if f == nil {
		return nil, errNilFormula
	}
	return readSolution(r, f, &pricer{formula: f}, opts)
}

// noSolution is above every cost.
const noSolution uint64 = math.MaxUint64

// pricer finds the costs of a series of models. Each takes the time of its difference from the last.
type pricer struct {
	formula *Formula
	tally   *Tally
	used    []bool // by variable: whether it occurs in a clause or sum
	numUsed int
}

// price returns noSolution if the model falsifies a hard clause, or leaves out a variable that is used.
func (p *pricer) price(m model) uint64 {
	if p.tally == nil {
		p.start()
	}
	missing := p.numUsed
	for _, l := range m.lits {
		if p.used[l.Var()] {
			missing--
		}
		p.tally.Set(l)
	}
	if f := p.formula; f.NumInputVars() < f.numVars {
		values := make(Assignment, f.numVars)
		for _, l := range m.lits {
			values.Set(l)
		}
		values = f.Extend(values)
		for v := f.NumInputVars(); v < f.numVars; v++ {
			p.tally.Set(values.Lit(Var(v)))
		}
	}
	if missing > 0 || !p.tally.Feasible() {
		return noSolution
	}
	return p.tally.Cost()
}

func (p *pricer) start() {
	f := p.formula
	p.tally, p.used = NewTally(f, make(Assignment, f.NumVars())), make([]bool, f.NumInputVars())
	for v := range p.used {
		if len(f.Occurrences().OfVar(Var(v)))+len(f.Occurrences().SumsOf(Var(v))) > 0 {
			p.used[v] = true
			p.numUsed++
		}
	}
}
