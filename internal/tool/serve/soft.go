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
	rank     int    // its level's priority in the solver

	// These are paid when the body is false, and true. The second exists from its first use.
	whenFalse charge
	whenTrue  *charge
}

// charge is a soft constraint of the solver, with the weight and the priority that it has there.
type charge struct {
	constraint slim.Constraint
	weight     uint64
	rank       int
}

// holds reports whether the caller's constraint does.
func (s *soft) holds(a wcnf.Assignment) bool {
	if s.sum != nil {
		return (s.sum.Violation(s.sum.Value(a)) == 0) != s.negated
	}
	return a.Satisfies(s.clause) != s.negated
}

func (s *soft) paysWhenTrue() bool { return s.weight.negative() != s.negated }

// reweigh passes the scaled weights and the ranks to the solver: first all that fall, so that no total overflows on the way.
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
			if err := errors.Join(p.move(&s.whenFalse, whenFalse, s.rank, rising), p.move(s.whenTrue, whenTrue, s.rank, rising)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *problem) move(c *charge, weight uint64, rank int, mayRise bool) error {
	if c != nil && c.rank != rank { // it goes without its weight, which is in another unit
		c.weight, c.rank = 0, rank
		if err := errors.Join(p.solver.SetWeight(c.constraint, 0), p.solver.SetPriority(c.constraint, rank)); err != nil {
			return err
		}
	}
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
	s.whenTrue = &charge{constraint: c}
	return err
}
