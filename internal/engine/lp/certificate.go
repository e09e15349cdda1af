package lp

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// Infeasible is the bound where there is no solution.
const Infeasible uint64 = math.MaxUint64

// magnitudeBits is the size that the terms of a Lagrangian may have together. It leaves room for the error in reckoning that.
const magnitudeBits = 124

// Certificate derives lower bounds from multipliers, one for each row. Whatever they are, no solution costs
// less than the least value of the Lagrangian: the cost, plus each row's shortfall times its multiplier.
// It rounds them to fixed point and then computes exactly, so a poor multiplier gives a weak bound but never a wrong one.
// A positive multiplier is for a row's lower limit. The zero value is ready to use.
type Certificate struct {
	fraction uint   // the bits after the point
	least    wide   // of the Lagrangian
	reduced  []wide // by open column: what it adds by being true rather than false
	work     int
}

// Ticks returns the work done so far.
func (c *Certificate) Ticks() int64 { return int64(c.work / 2) }

// Check returns a lower bound on the cost of the solutions in which the fixed literals hold.
func (c *Certificate) Check(p *Program, multipliers []float64, fixed []wcnf.Lit) uint64 {
	const allPrices = 0x1p64
	scale := c.fit(allPrices + p.magnitude(multipliers))
	if scale == 0 {
		multipliers, scale = nil, c.fit(allPrices)
	}
	one := truncate(scale)
	c.least, c.reduced = one.times(p.constant), flat.Zeroed(c.reduced, p.NumColumns())
	for v := range wcnf.Var(len(c.reduced)) {
		if price := p.PriceOf(v.Neg()); price > 0 {
			c.least, c.reduced[v] = c.least.plus(one.times(price)), one.times(price).negated()
		} else {
			c.reduced[v] = one.times(p.PriceOf(v.Pos()))
		}
	}
	c.minimize(p, multipliers, scale, fixed)
	return c.roundUp(c.least)
}

// Refutes reports whether the multipliers combine the rows into one that cannot hold beside the fixed literals.
func (c *Certificate) Refutes(p *Program, multipliers []float64, fixed []wcnf.Lit) bool {
	scale := c.fit(1 + p.magnitude(multipliers))
	c.least, c.reduced = wide{}, flat.Zeroed(c.reduced, p.NumColumns())
	if scale > 0 {
		c.minimize(p, multipliers, scale, fixed)
	}
	return c.roundUp(c.least) > 0
}

// BoundIf returns the bound of the last Check, for the solutions in which l holds too.
func (c *Certificate) BoundIf(l wcnf.Lit) uint64 { return c.roundUp(c.least.plus(c.surcharge(l))) }

// magnitude returns a limit on the summed sizes of the terms that the rows bring to the Lagrangian.
func (p *Program) magnitude(multipliers []float64) (total float64) {
	for i, y := range multipliers {
		if y != 0 {
			lits, coefs := p.terms(i)
			total += math.Abs(y) * (float64(p.rows[i].max) + float64(p.rows[i].min) + 2*float64(len(lits))*float64(coefs.at(0)))
		}
	}
	return total
}

// fit chooses the finest scale at which nothing overflows, and returns it, or 0 if there is none.
func (c *Certificate) fit(magnitude float64) float64 {
	if !(magnitude < 1<<(magnitudeBits-1)) { // or it is not a number
		return 0
	}
	_, exponent := math.Frexp(magnitude)
	c.fraction = uint(magnitudeBits - exponent)
	return math.Ldexp(1, int(c.fraction))
}

func (c *Certificate) minimize(p *Program, multipliers []float64, scale float64, fixed []wcnf.Lit) {
	for i, y := range multipliers {
		if y != 0 {
			c.addRow(p, i, truncate(y*scale))
		}
	}
	for _, r := range c.reduced {
		if r.isNegative() {
			c.least = c.least.plus(r)
		}
	}
	for _, l := range fixed {
		c.least, c.reduced[l.Var()] = c.least.plus(c.surcharge(l)), wide{}
	}
	c.work += len(multipliers) + 2*len(c.reduced) + len(fixed)
}

func (c *Certificate) addRow(p *Program, i int, y wide) {
	limit := p.rows[i].min
	if y.isNegative() {
		limit = p.rows[i].max
	}
	least := c.least.plus(y.times(uint64(limit)))
	lits, coefs := p.terms(i)
	for k, l := range lits {
		term, r := y.times(uint64(coefs.at(k))), &c.reduced[l.Var()]
		if l.IsPos() {
			*r = r.minus(term)
		} else {
			*r, least = r.plus(term), least.minus(term)
		}
	}
	c.least = least
	c.work += 8 + len(lits)
}

// surcharge returns what l adds to the least value by holding.
func (c *Certificate) surcharge(l wcnf.Lit) wide {
	switch r := c.reduced[l.Var()]; {
	case r.isNegative() == l.IsPos():
		return wide{}
	case l.IsPos():
		return r
	default:
		return r.negated()
	}
}

// roundUp returns the least cost that is not below a value.
func (c *Certificate) roundUp(value wide) uint64 {
	if value.isNegative() || value == (wide{}) {
		return 0
	}
	if below := value.minus(wide{lo: 1}).shifted(c.fraction); below.hi == 0 && below.lo < Infeasible {
		return below.lo + 1
	}
	return Infeasible
}
