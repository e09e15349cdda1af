package serve

import (
	"errors"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// soft is a soft constraint. One of weight -w costs -w at once, and w again while it holds.
type soft struct {
	// Its body is the sum, or else the clause. If it is negated, the caller's constraint is the opposite.
	clause  []wcnf.Lit
	sum     *wcnf.Sum
	negated bool

	weight   weight
	priority int
	scaled   uint64 // the weight's magnitude in its level's unit

	// These are paid when the body is false, and true. The second exists from its first use.
	whenFalse charge
	whenTrue  *charge
}

// charge is a soft constraint of the solver, with the weight that it has there.
type charge struct {
	constraint slim.Constraint
	weight     uint64
}

// holds reports whether the caller's constraint does.
func (s *soft) holds(a wcnf.Assignment) bool {
	if s.sum != nil {
		return (s.sum.Violation(s.sum.Value(a)) == 0) != s.negated
	}
	return a.Satisfies(s.clause) != s.negated
}

func (s *soft) paysWhenTrue() bool { return s.weight.negative() != s.negated }

// reweigh passes the scaled weights to the solver: first all that fall, so that no total overflows on the way.
func (p *problem) reweigh() error {
	for _, rising := range []bool{false, true} {
		for _, s := range p.objective.softs {
			whenFalse, whenTrue := s.scaled, uint64(0)
			if s.paysWhenTrue() {
				whenFalse, whenTrue = 0, s.scaled
			}
			if whenTrue > 0 && s.whenTrue == nil {
				if err := p.addOpposite(s); err != nil {
					return err
				}
			}
			if err := errors.Join(p.move(&s.whenFalse, whenFalse, rising), p.move(s.whenTrue, whenTrue, rising)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *problem) move(c *charge, weight uint64, mayRise bool) error {
	if c == nil || weight == c.weight || weight > c.weight && !mayRise {
		return nil
	}
	c.weight = weight
	return p.solver.SetWeight(c.constraint, weight)
}

func (p *problem) addOpposite(s *soft) error {
	body, err := p.indicator("", s)
	if err != nil {
		return err
	}
	c, err := p.solver.AddSoft("", 0, -body)
	if err != nil {
		return err
	}
	s.whenTrue = &charge{constraint: c}
	return p.solver.SetPriority(c, s.priority)
}

// setPriority moves s without its weight, which the next reweigh restores in the new level's unit.
func (p *problem) setPriority(s *soft, priority int) error {
	if priority == s.priority {
		return nil
	}
	s.priority, p.objective.current = priority, false
	for _, c := range []*charge{&s.whenFalse, s.whenTrue} {
		if c == nil {
			continue
		}
		if err := errors.Join(p.move(c, 0, false), p.solver.SetPriority(c.constraint, priority)); err != nil {
			return err
		}
	}
	return nil
}
