// Package lp holds linear relaxations of a formula, and solves them: to the optimum by the dual
// simplex method, or roughly by the method of multipliers. Both compute in floating point,
// so their answers only steer. A Certificate turns their multipliers into a bound that is exact.
package lp

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// NoLit stands where there is no literal.
const NoLit wcnf.Lit = math.MaxUint32

// Program is a linear program in whole numbers. Its columns are a formula's variables, then some that
// say whether a soft clause is falsified. Each solution of the formula is thus a point, at no
// more than its cost, and only rows that all those points satisfy may be added.
type Program struct {
	Prices
	rows  []row
	lits  []wcnf.Lit
	coefs []int64
}

// A row keeps the sum of its terms from min to max.
type row struct {
	start, end int32 // in lits
	coefs      int32 // where its own begin, or ones
	min, max   int64
}

const ones = -1

// coefficients are those of a row, in descending order. They are nil if all are 1.
type coefficients []int64

func (c coefficients) at(k int) int64 {
	if c == nil {
		return 1
	}
	return c[k]
}

// Relax makes p the relaxation of f, with a row for each clause and sum. It keeps the memory.
func (p *Program) Relax(f *wcnf.Formula) {
	p.rows, p.lits, p.coefs = p.rows[:0], p.lits[:0], p.coefs[:0]
	p.reset(f)
	p.priceClauses(f)
	for c := range f.NumClauses() {
		if f.IsHard(c) || len(f.Clause(c)) > 1 {
			p.AddClause(f, c)
		}
	}
	p.AddSums(f)
}

// Price returns a program with the costs of f, which must be normalised, and no rows.
// The two soft clauses of an equivalence share a column, since at most one is falsified.
func Price(f *wcnf.Formula) *Program {
	p := new(Program)
	p.reset(f)
	p.pairEquivalences(f)
	p.priceClauses(f)
	return p
}

// NumRows returns the number of rows.
func (p *Program) NumRows() int { return len(p.rows) }

// NumTerms returns the summed length of the rows.
func (p *Program) NumTerms() int { return len(p.lits) }

// Lits returns the literals of row i.
func (p *Program) Lits(i int) []wcnf.Lit { return p.lits[p.rows[i].start:p.rows[i].end] }

func (p *Program) terms(i int) ([]wcnf.Lit, coefficients) {
	if r := &p.rows[i]; r.coefs != ones {
		return p.Lits(i), p.coefs[r.coefs:][:r.end-r.start]
	}
	return p.Lits(i), nil
}

// AddClause adds the row of the formula's clause c.
func (p *Program) AddClause(f *wcnf.Formula, c int) {
	start := len(p.lits)
	if p.lits = append(p.lits, f.Clause(c)...); !f.IsHard(c) {
		p.lits = append(p.lits, p.Falsified(c))
	}
	p.close(start, ones, 1, int64(len(f.Clause(c))+1))
}

// AddAtLeast adds the row that so many of the literals hold.
func (p *Program) AddAtLeast(count int, lits []wcnf.Lit) {
	p.lits = append(p.lits, lits...)
	p.close(len(p.lits)-len(lits), ones, int64(count), int64(len(lits)+1))
}

// AddSums adds the rows of the formula's sums. Parities and soft sums have no useful ones.
func (p *Program) AddSums(f *wcnf.Formula) {
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.Weight == wcnf.Hard && !sum.Parity && len(sum.Terms) > 0 {
			start, coefs := len(p.lits), ones
			if sum.Terms[0].Coef > 1 {
				coefs = len(p.coefs)
			}
			for _, t := range sum.Terms {
				if p.lits = append(p.lits, t.Lit); coefs != ones {
					p.coefs = append(p.coefs, t.Coef)
				}
			}
			p.close(start, coefs, sum.Min, sum.Max)
		}
	}
}

func (p *Program) close(start, coefs int, least, most int64) {
	p.rows = append(p.rows, row{int32(start), int32(len(p.lits)), int32(coefs), least, most})
}

// Retain drops the rows that keep refuses. It asks about each in turn, while that is still in its place.
func (p *Program) Retain(keep func(i int) bool) {
	rows, lits := p.rows[:0], p.lits[:0]
	for i, r := range p.rows {
		if keep(i) {
			lits = append(lits, p.Lits(i)...)
			r.start, r.end = int32(len(lits))-(r.end-r.start), int32(len(lits))
			rows = append(rows, r)
		}
	}
	p.rows, p.lits = rows, lits
}
