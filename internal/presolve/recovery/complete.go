package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

// completer keeps the last completed assignment, so that the next costs only the circuits whose inputs changed.
type completer struct {
	recovery *Recovery
	blocks   []*encoding
	readers  [][]int32 // by the model's variable: the blocks that read it
	stale    []bool    // by block
	values   wcnf.Assignment
	words    words
}

func (c *completer) init(r *Recovery) {
	c.recovery, c.blocks = r, slices.Clone(r.encodings)
	c.stale = slices.Repeat([]bool{true}, len(c.blocks))
	c.values = make(wcnf.Assignment, r.formula.NumVars())
	for v := range wcnf.Var(len(c.values)) {
		c.values[v] = r.holds[v.Pos()]
	}
}

func (m *Model) indexReaders() {
	m.readers = make([][]int32, len(m.Vars))
	for b, e := range m.blocks {
		for _, v := range slices.Concat(e.circuit.inputVars(), e.outputs) {
			i, _ := slices.BinarySearch(m.Vars, v)
			m.readers[i] = append(m.readers[i], int32(b))
		}
		if size := 2 * len(e.circuit.vars); size > len(m.words) {
			m.words = make(words, size)
		}
	}
}

// Complete extends a solution of the model to one of the input, at no higher cost. The result is
// valid until the next call, and the caller must not change it.
//
// It is nil if an estimate was wrong and the clauses refuse the solution. The Recovery then has work
// again: it tightens that sum or gives back its clauses, and makes a new model. This one stays usable.
func (m *Model) Complete(a wcnf.Assignment) (full wcnf.Assignment, ticks int64) {
	var meter meter
	if m.readers == nil {
		m.indexReaders()
		meter.charge(16 * m.Formula.NumTerms())
	}
	for i, v := range m.Vars {
		if m.values[v] != a[i] {
			m.values[v] = a[i]
			for _, b := range m.readers[i] {
				m.stale[b] = true
			}
		}
	}
	meter.charge((len(m.Vars) + len(m.blocks)) / 2)
	full = m.values
	for b, e := range m.blocks {
		if m.stale[b] {
			if m.stale[b] = !m.fill(e.circuit, &meter); m.stale[b] {
				m.recovery.refuse(e, m.values)
				full = nil
			}
		}
	}
	return full, meter.ticks
}

// fill computes a circuit's inner variables, and reports whether its clauses hold.
func (c *completer) fill(circuit *circuit, meter *meter) bool {
	for i, v := range circuit.inputVars() {
		c.words.set(input(i), lanesIf(c.values[v]))
	}
	refused := circuit.run(c.words, meter)
	for i := reserved + circuit.inputs; i < len(circuit.vars); i++ {
		c.values[circuit.vars[i]] = c.words[wcnf.Var(i).Pos()] != 0
	}
	meter.charge(len(circuit.vars) / 2)
	return refused == 0
}

// refuse learns that an encoding's clauses do not allow a.
func (r *Recovery) refuse(e *encoding, a wcnf.Assignment) {
	s := &e.sum
	value := s.Value(a)
	if e.clauses == nil || s.Violation(value) > 0 {
		return // it is mended already, or a is no solution of the model
	}
	r.stage = r.assemble
	e.refusals++
	// Inexact weights err only near the bound. Anywhere else the block is not the sum that it seemed.
	if s.rounded && e.refusals <= 4 && value > s.Max-s.Max/50 {
		s.Max = value - 1
		return
	}
	r.release(e)
	e.clauses = nil
	r.encodings = slices.DeleteFunc(r.encodings, func(other *encoding) bool { return other == e })
}

// spoil makes the sum an estimate, and every second time a wrong one: too loose, too tight, or askew.
func (s *finding) spoil(rng *random.Source) {
	s.proved = false
	if len(s.Terms) == 0 || rng.Below(2) == 0 {
		return
	}
	switch t := &s.Terms[rng.Below(len(s.Terms))]; rng.Below(3) {
	case 0:
		t.Lit = t.Lit.Not()
	case 1:
		s.Max += t.Coef
	default:
		s.Max = max(s.Max-t.Coef, 0)
	}
}
