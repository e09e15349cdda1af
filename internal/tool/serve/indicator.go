package serve

import (
	"errors"
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// indicator returns a literal that is true exactly when the body of s holds.
// The hard constraints that define it get the label.
func (p *problem) indicator(label string, s *soft) (int, error) {
	if s.sum == nil && len(s.clause) == 1 {
		return s.clause[0].Dimacs(), nil
	}
	if l, known := p.indicators[label][s]; known {
		return l, nil
	}
	d := definer{problem: p, label: label}
	var l wcnf.Lit
	if s.sum == nil {
		l = d.or(s.clause...)
	} else {
		l = d.or(d.atLeast(s.sum, s.sum.Min).Not(), d.atLeast(s.sum, s.sum.Max+1)).Not()
	}
	if p.indicators[label] == nil {
		p.indicators[label] = map[*soft]int{}
	}
	p.indicators[label][s] = l.Dimacs()
	return l.Dimacs(), d.err
}

// definer adds variables that are functions of others, and collects its errors.
type definer struct {
	problem *problem
	label   string
	err     error
}

func (d *definer) fresh() wcnf.Lit {
	v, err := d.problem.solver.NewVar()
	d.err = errors.Join(d.err, err)
	return wcnf.FromDimacs(max(v, 1))
}

func (d *definer) clause(lits ...wcnf.Lit) {
	_, err := d.problem.require(d.label, appendDimacs(nil, lits)...)
	d.err = errors.Join(d.err, err)
}

func (d *definer) sum(terms []wcnf.Term, extra wcnf.Term, bounds wcnf.Sum) {
	bounds.Terms = append(slices.Clip(terms), extra)
	_, err := d.problem.requireSum(d.label, bounds)
	d.err = errors.Join(d.err, err)
}

func (d *definer) or(lits ...wcnf.Lit) wcnf.Lit {
	or := d.fresh()
	d.clause(append(slices.Clip(lits), or.Not())...)
	for _, l := range lits {
		d.clause(or, l.Not())
	}
	return or
}

// atLeast returns a literal for a sum in normal form having a value of k or more.
func (d *definer) atLeast(s *wcnf.Sum, k int64) wcnf.Lit {
	switch total := s.Total(); {
	case k <= 0:
		return d.or().Not()
	case k > total:
		return d.or()
	default:
		l := d.fresh()
		d.sum(s.Terms, wcnf.Term{Coef: k, Lit: l.Not()}, wcnf.Sum{Min: k, Max: math.MaxInt64})
		d.sum(s.Terms, wcnf.Term{Coef: k - 1 - total, Lit: l}, wcnf.Sum{Min: math.MinInt64, Max: k - 1})
		return l
	}
}

func appendDimacs(dst []int, lits []wcnf.Lit) []int {
	for _, l := range lits {
		dst = append(dst, l.Dimacs())
	}
	return dst
}

// The modes of blocking, as RC2 numbers them.
const (
	blockFalsified = -1 // one of the soft constraints that the model falsifies must hold
	blockModel     = 0
	blockSatisfied = 1 // one of those that it satisfies must not
)

func (p *problem) block(label string, mode int64, model []int32) error {
	var clause []int
	values := make(wcnf.Assignment, p.solver.NumVars())
	for _, l := range p.variables.AppendLits(nil, model) {
		if values.Set(wcnf.FromDimacs(l)); mode == blockModel {
			clause = append(clause, -l)
		}
	}
	if p.file != nil {
		copy(values, p.file.formula.Extend(values))
	}
	for i := 0; mode != blockModel && i < len(p.objective.softs); i++ {
		s := p.objective.softs[i]
		holds := s.holds(values)
		if s.weight.isZero() || holds != (mode == blockSatisfied) {
			continue
		}
		l, err := p.indicator(label, s)
		if err != nil {
			return err
		}
		if holds != s.negated {
			l = -l
		}
		clause = append(clause, l)
	}
	_, err := p.require(label, clause...)
	return err
}
