package lp

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// perturbation is the relative noise on the costs. It breaks the ties on which the dual simplex would stall.
const perturbation = 2e-7

// scaled is a program as the simplex method needs it: minimise cost·x where rows·x + slacks = 0,
// with everything between two bounds. Its columns are the program's, then the slacks.
type scaled struct {
	program       *Program
	rows, columns matrix // without the slacks
	structurals   int32  // the columns before the slacks
	cost          []float64
	lower, upper  []float64
	// Rows and columns are scaled to a largest entry of 1, and the costs to a geometric mean of 1.
	span           []float64 // a column's value where its variable is true
	divisor        []float64 // by row
	unit, constant float64   // the program's cost is constant + unit*objective
}

func (s *scaled) load(p *Program) {
	n := p.NumColumns()
	s.program, s.structurals, s.span = p, int32(n), flat.Zeroed(s.span, n)
	for i := range p.rows {
		lits, coefs := p.terms(i)
		for k, l := range lits {
			s.span[l.Var()] = max(s.span[l.Var()], float64(coefs.at(k))/float64(coefs.at(0)))
		}
	}
	s.scaleCosts()
	s.lower, s.upper = flat.Zeroed(s.lower, n), append(s.upper[:0], s.span...)
	s.loadRows()
}

func (s *scaled) scaleCosts() {
	s.cost, s.constant = flat.Zeroed(s.cost, len(s.span)), float64(s.program.constant)
	total, priced := 0.0, 0.0
	for v := range wcnf.Var(len(s.span)) {
		ifTrue, ifFalse := float64(s.program.PriceOf(v.Pos())), float64(s.program.PriceOf(v.Neg()))
		if s.constant += ifFalse; s.span[v] == 0 {
			s.span[v] = 1
		}
		if s.cost[v] = (ifTrue - ifFalse) / s.span[v]; ifTrue != ifFalse {
			total, priced = total+math.Log(math.Abs(s.cost[v])), priced+1
		}
	}
	s.unit = math.Exp(total / max(priced, 1))
	for j := range s.cost {
		cost, noise := s.cost[j]/s.unit, 1+float64(uint32(j+1)*0x9E3779B1)/(1<<32)
		noise = math.Copysign(perturbation*noise*(1+math.Abs(cost)), cost)
		s.cost[j] = cost + noise
		s.constant -= max(noise, 0) * s.span[j] * s.unit // so that no point costs more than it should
	}
}

// loadRows replaces the rows and their slacks by the program's.
func (s *scaled) loadRows() {
	n := s.structurals
	s.rows.reset()
	s.cost, s.lower, s.upper, s.divisor = s.cost[:n], s.lower[:n], s.upper[:n], s.divisor[:0]
	for i, row := range s.program.rows {
		lits, coefs := s.program.terms(i)
		divisor, least, most := 1.0, row.min, row.max
		for k, l := range lits {
			if size := float64(coefs.at(k)) / s.span[l.Var()]; size > divisor {
				divisor = size
			}
		}
		for k, l := range lits {
			coef := coefs.at(k)
			if !l.IsPos() {
				least, most, coef = least-coef, most-coef, -coef
			}
			s.rows.entries = append(s.rows.entries, entry{int32(l.Var()), float64(coef) / (divisor * s.span[l.Var()])})
		}
		s.rows.close()
		s.cost, s.divisor = append(s.cost, 0), append(s.divisor, divisor)
		s.lower, s.upper = append(s.lower, -float64(most)/divisor), append(s.upper, -float64(least)/divisor)
	}
	s.columns.transpose(&s.rows, int(n))
}

// addColumn adds a multiple of column j to a dense vector.
func (s *scaled) addColumn(dst []float64, j int32, times float64) {
	if j >= s.structurals {
		dst[j-s.structurals] += times
		return
	}
	for _, e := range s.columns.at(j) {
		dst[e.index] += times * e.value
	}
}
