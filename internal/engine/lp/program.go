// Package lp solves the linear relaxation of a formula by the dual simplex method.
// It computes in floating point, so its answers steer a search and prove nothing.
package lp

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// perturbation is the relative noise on the costs. It breaks the ties on which the dual simplex would stall.
const perturbation = 2e-7

type entry struct {
	index int32
	value float64
}

// matrix is a list of sparse vectors.
type matrix struct {
	ends    []int32 // after a leading 0
	entries []entry
}

func (m *matrix) reset()             { m.ends, m.entries = append(m.ends[:0], 0), m.entries[:0] }
func (m *matrix) size() int          { return len(m.ends) - 1 }
func (m *matrix) at(i int32) []entry { return m.entries[m.ends[i]:m.ends[i+1]] }
func (m *matrix) close()             { m.ends = append(m.ends, int32(len(m.entries))) }

// transpose makes m the transpose of t, whose vectors have that length.
func (m *matrix) transpose(t *matrix, length int) {
	m.ends, m.entries = zeroed(m.ends, length+1), zeroed(m.entries, len(t.entries))
	for _, e := range t.entries {
		m.ends[e.index]++
	}
	for i := range length {
		m.ends[i+1] += m.ends[i]
	}
	for i := int32(t.size()) - 1; i >= 0; i-- {
		for _, e := range t.at(i) {
			m.ends[e.index]--
			m.entries[m.ends[e.index]] = entry{i, e.value}
		}
	}
}

func zeroed[T any](s []T, size int) []T {
	s = slices.Grow(s[:0], size)[:size]
	clear(s)
	return s
}

// program is: minimise cost·x where rows·x + slacks = 0, with everything between two bounds.
// Its columns are the formula's variables, then one for each longer soft clause, then the slacks.
type program struct {
	rows, columns matrix // without the slacks
	structurals   int32  // the columns before the slacks
	cost          []float64
	lower, upper  []float64
	// Rows and columns are scaled to a largest entry of 1, and the costs to a geometric mean of 1.
	span           []float64 // a column's value where its variable is true
	unit, constant float64   // the formula's cost is constant + unit*objective
}

// load relaxes f. Parities and soft sums have no useful relaxation, and are left out.
func (p *program) load(f *wcnf.Formula) {
	p.rows.reset()
	p.cost, p.constant = zeroed(p.cost, f.NumVars()), 0
	p.lower, p.upper = p.lower[:0], p.upper[:0] // of the slacks, until scale moves them
	for c := range f.NumClauses() {
		p.addClause(f.Clause(c), f.Weight(c))
	}
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.Weight == wcnf.Hard && !sum.Parity && len(sum.Terms) > 0 {
			largest := float64(sum.Terms[0].Coef)
			var shift int64
			for _, t := range sum.Terms {
				shift += p.addTerm(t.Lit, t.Coef, largest)
			}
			p.closeRow(float64(sum.Min-shift)/largest, float64(sum.Max-shift)/largest)
		}
	}
	p.scale()
	p.columns.transpose(&p.rows, int(p.structurals))
}

func (p *program) addClause(lits []wcnf.Lit, weight uint64) {
	if w := float64(weight); weight != wcnf.Hard && len(lits) <= 1 {
		if len(lits) == 0 || lits[0].IsPos() {
			p.constant, w = p.constant+w, -w
		}
		for _, l := range lits {
			p.cost[l.Var()] += w
		}
		return
	}
	var shift int64
	for _, l := range lits {
		shift += p.addTerm(l, 1, 1)
	}
	if weight != wcnf.Hard {
		p.addTerm(wcnf.Var(len(p.cost)).Pos(), 1, 1)
		p.cost = append(p.cost, float64(weight))
	}
	p.closeRow(float64(1-shift), float64(int64(len(lits))+1-shift))
}

// addTerm returns the constant that a negative literal adds to its row.
func (p *program) addTerm(l wcnf.Lit, coef int64, largest float64) (shift int64) {
	if !l.IsPos() {
		shift, coef = coef, -coef
	}
	p.rows.entries = append(p.rows.entries, entry{int32(l.Var()), float64(coef) / largest})
	return shift
}

func (p *program) closeRow(least, most float64) {
	p.rows.close()
	p.lower, p.upper = append(p.lower, -most), append(p.upper, -least)
}

func (p *program) scale() {
	n := len(p.cost)
	p.structurals, p.span = int32(n), zeroed(p.span, n)
	for _, e := range p.rows.entries {
		p.span[e.index] = max(p.span[e.index], math.Abs(e.value))
	}
	for i, e := range p.rows.entries {
		p.rows.entries[i].value /= p.span[e.index]
	}
	total, priced := 0.0, 0.0
	for j, cost := range p.cost {
		if p.span[j] == 0 {
			p.span[j] = 1
		}
		if p.cost[j] /= p.span[j]; cost != 0 {
			total, priced = total+math.Log(math.Abs(p.cost[j])), priced+1
		}
	}
	p.unit = math.Exp(total / max(priced, 1))
	for j := range p.cost {
		cost, noise := p.cost[j]/p.unit, 1+float64(uint32(j+1)*0x9E3779B1)/(1<<32)
		noise = math.Copysign(perturbation*noise*(1+math.Abs(cost)), cost)
		p.cost[j] = cost + noise
		p.constant -= max(noise, 0) * p.span[j] * p.unit // so that no point costs more than it should
	}
	p.cost = append(p.cost, make([]float64, p.rows.size())...)
	p.lower, p.upper = slices.Insert(p.lower, 0, p.span...), slices.Insert(p.upper, 0, p.span...)
	clear(p.lower[:n])
}

// addColumn adds a multiple of column j to a dense vector.
func (p *program) addColumn(dst []float64, j int32, times float64) {
	if j >= p.structurals {
		dst[j-p.structurals] += times
		return
	}
	for _, e := range p.columns.at(j) {
		dst[e.index] += times * e.value
	}
}
