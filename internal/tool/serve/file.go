package serve

import (
	"bytes"
	"cmp"
	"math/big"
	"slices"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
	"github.com/slimsat/slimsat/internal/tool/verify"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// fileFacts is what Python must know of a file to go on from it.
type fileFacts struct {
	Variables int      `json:"variables"`
	Soft      int      `json:"soft"`
	Whole     bool     `json:"whole"` // whether all its costs are
	Names     []string `json:"names"`

	formula *wcnf.Formula
}

// read fills a problem that is still empty, so that it numbers variables and constraints as the formula does.
func (p *problem) read(r payload) error {
	opts := wcnf.ReadOptions{HardCNF: r.number() != 0, Name: string(r.field()), Warn: p.warn}
	lines := verify.TrackLines(&opts)
	f, err := wcnf.Read(bytes.NewReader(r.field()), opts)
	if err != nil {
		return err
	}
	p.lines, p.file = lines(), &fileFacts{Variables: f.NumInputVars(), formula: f}
	for v := range f.NumInputVars() {
		if p.variables.Note(int32(v + 1)); f.IsNamed() {
			p.file.Names = append(p.file.Names, f.Name(wcnf.Var(v)))
		}
	}
	if err := p.variables.Commit(p.solver); err != nil {
		return err
	}
	if _, err := p.solver.AddFormula(f); err != nil {
		return err
	}
	p.adopt(f)
	return nil
}

// adopt numbers the constraints that the file states, and gives the soft ones the weights that they have there.
func (p *problem) adopt(f *wcnf.Formula) {
	offset, _ := decimal.Parse(f.Units().Format(0))
	step, _ := decimal.Parse(f.Units().Scale().Format(1))
	var negative total
	for _, c := range inFileOrder(f) {
		position, opposite := f.Position(c)
		clause, sum, scaled := constraintOf(f, c)
		if scaled == wcnf.Hard {
			if position > 0 {
				p.numberHard(slim.Constraint(c))
			}
			continue
		}
		s := &soft{clause: clause, sum: sum, negated: opposite, whenFalse: charge{constraint: slim.Constraint(c), weight: scaled}}
		if s.weight.whole = int64(scaled); opposite {
			s.weight.whole = -s.weight.whole
		}
		if !f.Units().IsZero() {
			s.weight = weightOf(new(big.Rat).Mul(s.weight.rat(), step))
		}
		if opposite {
			negative.add(s.weight)
		}
		if p.objective.softs = append(p.objective.softs, s); position > 0 {
			p.softs = append(p.softs, s)
		}
	}
	p.file.Soft, p.file.Whole = len(p.softs), offset.IsInt() && step.IsInt()
	p.objective.offset, p.objective.maximizes = offset.Sub(offset, negative.value()), f.Units().Maximizes()
}

func inFileOrder(f *wcnf.Formula) []int {
	constraints := make([]int, f.NumClauses()+f.NumSums())
	for c := range constraints {
		constraints[c] = c
	}
	slices.SortFunc(constraints, func(a, b int) int {
		first, _ := f.Position(a)
		second, _ := f.Position(b)
		return cmp.Compare(first, second)
	})
	return constraints
}

func constraintOf(f *wcnf.Formula, c int) (clause []wcnf.Lit, sum *wcnf.Sum, weight uint64) {
	if c < f.NumClauses() {
		return f.Clause(c), nil, f.Weight(c)
	}
	sum = f.Sum(c - f.NumClauses())
	return nil, sum, sum.Weight
}
