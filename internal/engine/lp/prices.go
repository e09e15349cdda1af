package lp

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// Prices are the columns of a Program with their costs. Of a column's two literals, at most one has a price.
type Prices struct {
	constant  uint64
	columns   int
	amounts   []uint64   // by column
	ifFalse   []bool     // by column: the amount is paid if it is false
	falsified []wcnf.Lit // by clause, from the first soft one to the last; see Falsified
	first     int
}

func (p *Prices) reset(f *wcnf.Formula) {
	first, end := 0, f.NumClauses()
	for end > 0 && f.IsHard(end-1) {
		end--
	}
	for first < end && f.IsHard(first) {
		first++
	}
	p.constant, p.columns, p.first, p.falsified = 0, f.NumVars(), first, flat.Zeroed(p.falsified, end-first)
	for c := range p.falsified {
		p.falsified[c] = NoLit
	}
}

func (p *Prices) addColumn() wcnf.Lit {
	p.columns++
	return wcnf.Var(p.columns - 1).Pos()
}

func (p *Prices) pairEquivalences(f *wcnf.Formula) {
	if f.NumSoft() == 0 {
		return
	}
	latest := make([]uint32, 2*f.NumVars()) // by literal: a soft binary clause that has it beside the current one
	other := func(c uint32, l wcnf.Lit) wcnf.Lit {
		if lits := f.Clause(int(c)); !f.IsHard(int(c)) && len(lits) == 2 && p.Falsified(int(c)) == NoLit && (lits[0] == l || lits[1] == l) {
			return lits[0] ^ lits[1] ^ l
		}
		return NoLit
	}
	for v := range wcnf.Var(f.NumVars()) {
		for _, c := range f.Occurrences().Of(v.Pos()) {
			if l := other(c, v.Pos()); l != NoLit {
				latest[l] = c
			}
		}
		for _, c := range f.Occurrences().Of(v.Neg()) {
			if l := other(c, v.Neg()); l != NoLit {
				if twin := latest[l.Not()]; other(twin, v.Pos()) == l.Not() && f.Weight(int(twin)) == f.Weight(int(c)) {
					*p.slot(int(c)) = p.addColumn()
					*p.slot(int(twin)) = p.Falsified(int(c))
				}
			}
		}
	}
}

// priceClauses numbers the remaining columns before it prices any, so that no array has to grow.
func (p *Prices) priceClauses(f *wcnf.Formula) {
	for c := range f.NumClauses() {
		if !f.IsHard(c) && len(f.Clause(c)) > 1 && p.Falsified(c) == NoLit {
			*p.slot(c) = p.addColumn()
		}
	}
	p.amounts, p.ifFalse = flat.Zeroed(p.amounts, p.columns), flat.Zeroed(p.ifFalse, p.columns)
	for c := range f.NumClauses() {
		switch lits := f.Clause(c); {
		case f.IsHard(c):
		case len(lits) == 0:
			p.constant += f.Weight(c)
		case len(lits) == 1:
			*p.slot(c) = lits[0].Not()
			p.charge(lits[0].Not(), f.Weight(c))
		default:
			p.amounts[p.Falsified(c).Var()] = f.Weight(c)
		}
	}
}

// charge adds to the price of l. What it has in common with its negation is paid either way.
func (p *Prices) charge(l wcnf.Lit, weight uint64) {
	own, opposite := p.PriceOf(l)+weight, p.PriceOf(l.Not())
	p.constant += min(own, opposite)
	if own > opposite {
		p.SetPrice(l, own-opposite)
	} else {
		p.SetPrice(l.Not(), opposite-own)
	}
}

// SetPrice sets what l costs if it holds. Its negation then costs nothing.
func (p *Prices) SetPrice(l wcnf.Lit, price uint64) {
	p.amounts[l.Var()], p.ifFalse[l.Var()] = price, !l.IsPos()
}

// PriceOf returns what l costs if it holds.
func (p *Prices) PriceOf(l wcnf.Lit) uint64 {
	if p.ifFalse[l.Var()] == l.IsPos() {
		return 0
	}
	return p.amounts[l.Var()]
}

// price returns what v costs by being true rather than false.
func (p *Prices) price(v wcnf.Var) float64 {
	return float64(p.PriceOf(v.Pos())) - float64(p.PriceOf(v.Neg()))
}

// NumColumns returns the number of columns.
func (p *Prices) NumColumns() int { return p.columns }

// Constant returns the cost that comes on top of the prices.
func (p *Prices) Constant() uint64 { return p.constant }

// Falsified returns a literal that holds if the formula's clause c does not, or NoLit if that is hard or empty.
func (p *Prices) Falsified(c int) wcnf.Lit {
	if i := uint(c - p.first); i < uint(len(p.falsified)) {
		return p.falsified[i]
	}
	return NoLit
}

func (p *Prices) slot(c int) *wcnf.Lit { return &p.falsified[c-p.first] }
