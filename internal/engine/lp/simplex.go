package lp

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	primalTolerance, dualTolerance = 1e-9, 1e-9
	minPivot                       = 1e-7
	// The inverse is rebuilt after so many pivots, or sooner if they have filled it.
	minUpdates, maxUpdates = 20, 100
	// entriesPerTick converts the entries read into ticks.
	entriesPerTick = 4

	vacant int32 = -1
)

// Status is the outcome of Solve.
type Status int

// The outcomes.
const (
	Unfinished Status = iota // the budget ran out; the next call goes on
	Optimal
	Beyond // no point costs less than the cutoff, or there is none at all
)

// Simplex is the dual simplex method with steepest-edge pricing (Forrest and Goldfarb, 1992).
// Every column has two bounds, so any basis is dual feasible once its columns are at the right ones.
// The zero value is ready to load.
type Simplex struct {
	scaled
	relaxed Program // of the formula that was loaded, if one was
	factors factors
	head    []int32 // the basic column at each position
	// These are by column.
	basic           []bool
	x, reduced      []float64
	weight          []float64 // the squared norm of a basic column's row of the inverse
	objective       float64
	updates, fresh  int       // the pivots since the last factorisation, and its size
	moved           []float64 // by row: what columns have added since the basic ones were last adjusted
	anyMoved        bool
	row             pivotRow
	rho, tau, alpha []float64 // by position
	stuck           float64   // if not 0, rho times this is a ray: a combination of rows that no point satisfies
	work            int
}

// Load starts afresh on the relaxation of f, and keeps the memory.
func (s *Simplex) Load(f *wcnf.Formula) {
	s.relaxed.Relax(f)
	s.LoadProgram(&s.relaxed)
}

// LoadProgram starts afresh on p. After adding rows to it, call Revise.
func (s *Simplex) LoadProgram(p *Program) {
	s.load(p)
	n := p.NumColumns()
	s.basic, s.x, s.weight, s.work = flat.Zeroed(s.basic, n), flat.Zeroed(s.x, n), flat.Zeroed(s.weight, n), 0
	s.admitRows()
}

// Revise takes in the rows that the program has gained, and drops from it those after the
// first so many that do not bind. The basis stays, so the next Solve goes on from here.
func (s *Simplex) Revise(permanent int) {
	known, kept := len(s.head), s.structurals
	s.program.Retain(func(i int) bool {
		if i >= known {
			return true
		}
		slack := s.structurals + int32(i)
		if i >= permanent && s.basic[slack] && min(s.x[slack]-s.lower[slack], s.upper[slack]-s.x[slack]) > minPivot {
			return false
		}
		s.basic[kept], s.x[kept], s.weight[kept] = s.basic[slack], s.x[slack], s.weight[slack]
		kept++
		return true
	})
	s.basic, s.x, s.weight = s.basic[:kept], s.x[:kept], s.weight[:kept]
	s.loadRows()
	s.admitRows()
}

// admitRows makes the slacks of new rows basic, and factorises.
func (s *Simplex) admitRows() {
	m, n := s.rows.size(), len(s.cost)
	for len(s.x) < n {
		s.basic, s.x, s.weight = append(s.basic, true), append(s.x, 0), append(s.weight, 1)
	}
	s.head = s.head[:0]
	for j, basic := range s.basic {
		if basic {
			s.head = append(s.head, int32(j))
		}
	}
	s.reduced, s.row.values, s.row.columns = flat.Zeroed(s.reduced, n), flat.Zeroed(s.row.values, n), s.row.columns[:0]
	for _, byRow := range [...]*[]float64{&s.moved, &s.rho, &s.tau, &s.alpha, &s.factors.dense} {
		*byRow = flat.Zeroed(*byRow, m)
	}
	s.work += 24 * (len(s.rows.entries) + n)
	s.refresh()
}

// Prove checks in c the bound that the last Solve has reached, on the solutions in which the
// fixed literals hold. It is Infeasible if there is none.
func (s *Simplex) Prove(c *Certificate, fixed []wcnf.Lit) uint64 {
	multipliers := s.tau
	if s.stuck != 0 {
		for i := range multipliers {
			multipliers[i] = s.stuck * s.rho[i] / s.divisor[i]
		}
		if c.Refutes(s.program, multipliers, fixed) {
			return Infeasible
		}
	}
	for i := range multipliers {
		multipliers[i] = -s.reduced[s.structurals+int32(i)] * s.unit / s.divisor[i]
	}
	s.work += 4 * len(multipliers)
	return c.Check(s.program, multipliers, fixed)
}

// Ticks returns the work done since loading began.
func (s *Simplex) Ticks() int64 { return int64(s.work / entriesPerTick) }

// Cost returns the cost of the current point, which only rises on the way to the optimum.
func (s *Simplex) Cost() float64 { return s.constant + s.unit*s.objective }

// Value returns the current value of v, which at the optimum is from 0 to 1.
func (s *Simplex) Value(v wcnf.Var) float64 { return s.x[v] / s.span[v] }

// ReducedCost returns the least that v adds to the cost by being true, or if negative, by being false.
func (s *Simplex) ReducedCost(v wcnf.Var) float64 { return s.reduced[v] * s.span[v] * s.unit }

// Fix makes l true.
func (s *Simplex) Fix(l wcnf.Lit) {
	j, value := int32(l.Var()), 0.0
	if l.IsPos() {
		value = s.span[j]
	}
	s.lower[j], s.upper[j] = value, value
	s.place(j)
}

// IsFixed reports whether v is fixed.
func (s *Simplex) IsFixed(v wcnf.Var) bool { return s.lower[v] == s.upper[v] }

// Release undoes Fix.
func (s *Simplex) Release(v wcnf.Var) {
	s.lower[v], s.upper[v] = 0, s.span[v]
	s.place(int32(v))
}

// place puts a nonbasic column at the bound that its reduced cost asks for.
func (s *Simplex) place(j int32) {
	switch s.work += 4; {
	case s.basic[j]:
	case s.reduced[j] < -dualTolerance || s.reduced[j] <= dualTolerance && s.x[j] >= s.upper[j]:
		s.move(j, s.upper[j])
	default:
		s.move(j, s.lower[j])
	}
}

func (s *Simplex) move(j int32, to float64) {
	if step := to - s.x[j]; step != 0 {
		s.addColumn(s.moved, j, step)
		s.x[j], s.objective, s.anyMoved = to, s.objective+step*s.reduced[j], true
		s.work += 16
	}
}

// adjust lets the basic columns make up for those that have moved.
func (s *Simplex) adjust() {
	if !s.anyMoved {
		return
	}
	s.work += s.factors.inverse.solve(s.moved) + len(s.head)
	for i, j := range s.head {
		s.x[j] -= s.moved[i]
	}
	clear(s.moved)
	s.anyMoved = false
}

// refresh factorises the basis, and computes the point and the reduced costs anew.
func (s *Simplex) refresh() {
	s.factorize()
	for i, j := range s.head {
		s.rho[i] = s.cost[j]
	}
	s.work += s.factors.inverse.solveTransposed(s.rho)
	s.row.multiply(s, s.rho)
	for j := range int32(len(s.x)) {
		if s.reduced[j] = s.cost[j] - s.row.values[j]; s.basic[j] {
			s.reduced[j], s.x[j] = 0, 0
		}
		s.place(j)
	}
	clear(s.moved)
	s.objective, s.anyMoved = 0, true
	for j, value := range s.x {
		if value != 0 {
			s.addColumn(s.moved, int32(j), value)
			s.objective += value * s.reduced[j]
		}
	}
	s.work += 8 * len(s.x)
	s.adjust()
}

// Solve pivots for about budget ticks, and at least once, until the point is optimal or costs more than the cutoff.
func (s *Simplex) Solve(cutoff float64, budget int64) Status {
	s.adjust()
	s.stuck = 0
	for start := s.Ticks(); s.Cost() <= cutoff; {
		position, excess := s.leaving()
		switch {
		case position == vacant:
			return Optimal
		case !s.pivot(position, excess):
			return Beyond
		}
		if s.updates >= maxUpdates || s.updates >= minUpdates && len(s.factors.inverse.entries) > 2*s.fresh+len(s.x)+len(s.rows.entries)/4 {
			s.refresh()
		}
		if s.Ticks()-start >= budget {
			return Unfinished
		}
	}
	return Beyond
}

// leaving returns the position of the basic column that is farthest beyond a bound, and by how much.
func (s *Simplex) leaving() (position int32, excess float64) {
	position = vacant
	var best float64
	for i, j := range s.head {
		beyond := s.x[j] - s.upper[j]
		if beyond <= primalTolerance {
			if beyond = s.x[j] - s.lower[j]; beyond >= -primalTolerance {
				continue
			}
		}
		if beyond*beyond > best*s.weight[j] {
			position, excess, best = int32(i), beyond, beyond*beyond/s.weight[j]
		}
	}
	s.work += 3 * len(s.head)
	return position, excess
}

// pivot takes a column out of the basis. It reports false if no other can make up its excess.
func (s *Simplex) pivot(position int32, excess float64) bool {
	inverse, out := &s.factors.inverse, s.head[position]
	clear(s.rho)
	s.rho[position] = 1
	s.work += inverse.solveTransposed(s.rho)
	s.row.multiply(s, s.rho)
	in, flips := s.row.entering(s, excess)
	if in == vacant {
		s.stuck = math.Copysign(1, excess)
		return false
	}
	clear(s.alpha)
	s.addColumn(s.alpha, in, 1)
	s.work += inverse.solve(s.alpha)
	pivot, bound := s.alpha[position], min(max(s.x[out], s.lower[out]), s.upper[out])
	if math.Abs(pivot-s.row.values[in]) > 1e-6*math.Abs(pivot) { // rounding errors have built up
		stale := s.updates > 0
		s.refresh()
		return stale
	}
	for _, c := range flips {
		if s.x[c.column] == s.lower[c.column] {
			s.move(c.column, s.upper[c.column])
		} else {
			s.move(c.column, s.lower[c.column])
		}
	}
	s.adjust()

	var norm float64
	for i, value := range s.rho {
		s.tau[i], norm = value, norm+value*value
	}
	s.work += inverse.solve(s.tau)
	step := (s.x[out] - bound) / pivot
	for i, value := range s.alpha {
		if math.Abs(value) > negligible && int32(i) != position {
			const minWeight = 1e-4
			j, ratio := s.head[i], value/pivot
			s.x[j] -= step * value
			s.weight[j] = max(s.weight[j]+ratio*(ratio*norm-2*s.tau[i]), minWeight)
			inverse.entries = append(inverse.entries, entry{int32(i), value})
			s.work += 6
		}
	}
	inverse.close(position, pivot)
	s.x[out], s.x[in], s.objective = bound, s.x[in]+step, s.objective+step*s.reduced[in]

	dualStep := s.reduced[in] / pivot
	for _, j := range s.row.columns {
		if !s.basic[j] {
			s.reduced[j] -= dualStep * s.row.values[j]
		}
	}
	s.reduced[in], s.reduced[out] = 0, -dualStep
	s.head[position], s.basic[in], s.basic[out], s.weight[in] = in, true, false, norm/(pivot*pivot)
	s.updates++
	s.work += 100 + 4*len(s.head) + 2*len(s.row.columns)
	return true
}
