package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// remainder is what is not yet explained of the hard clauses. It marks the formula and copies none of it.
type remainder struct {
	f       *wcnf.Formula
	holds   []bool   // by literal: it is a unit, or pure and without a price
	given   []bool   // by variable: it is known without a guess
	known   []bool   // by variable: it is surely a decision
	read    []bool   // by variable: it is in a sum
	gone    []bool   // by clause: it is satisfied, or belongs to an encoding
	open    []uint32 // the hard clauses that are not gone, and some that just went
	claimed int      // the clauses that encodings have taken, counted again if they were given back and taken anew

	occurrences occurrences
}

func (m *remainder) isFixed(l wcnf.Lit) bool { return m.holds[l] || m.holds[l.Not()] }

// appendFree appends the literals of a clause that are not fixed.
func (m *remainder) appendFree(dst []wcnf.Lit, c uint32) []wcnf.Lit {
	for _, l := range m.f.Clause(int(c)) {
		if !m.holds[l.Not()] {
			dst = append(dst, l)
		}
	}
	return dst
}

// load reports false if the units contradict each other.
func (m *remainder) load(f *wcnf.Formula, meter *meter) bool {
	m.f, m.known, m.read = f, make([]bool, f.NumVars()), make([]bool, f.NumVars())
	m.holds, m.gone = make([]bool, 2*f.NumVars()), make([]bool, f.NumClauses())
	var units []wcnf.Lit
	for c := range f.NumClauses() {
		clause := f.Clause(c)
		if !f.IsHard(c) {
			for _, l := range clause {
				m.known[l.Var()] = true
			}
		} else if len(clause) == 1 {
			units = append(units, clause[0])
		}
	}
	for i := range f.NumSums() {
		for _, t := range f.Sum(i).Terms {
			m.known[t.Lit.Var()], m.read[t.Lit.Var()] = true, true
		}
	}
	meter.charge(f.NumClauses() + f.NumTerms())
	m.given = slices.Clone(m.known)
	if m.occurrences = newOccurrences(f, nil, meter); !m.propagate(units, meter) {
		return false
	}
	m.removePure(meter)
	m.open = make([]uint32, 0, f.NumHard())
	for c := range f.NumClauses() {
		if f.IsHard(c) && !m.gone[c] {
			m.open = append(m.open, uint32(c))
		}
	}
	return true
}

// propagate fixes units and what they imply. It reports false on a conflict.
func (m *remainder) propagate(units []wcnf.Lit, meter *meter) bool {
	if len(units) == 0 {
		return true
	}
	falsified := make([]uint32, m.f.NumClauses())
	for i := 0; i < len(units); i++ {
		l := units[i]
		if m.holds[l] {
			continue
		}
		m.holds[l] = true
		for _, c := range m.occurrences.of(l) {
			m.gone[c] = m.f.IsHard(int(c))
		}
		for _, c := range m.occurrences.of(l.Not()) {
			if m.gone[c] || !m.f.IsHard(int(c)) {
				continue
			}
			falsified[c]++
			switch len(m.f.Clause(int(c))) - int(falsified[c]) {
			case 0:
				return false
			case 1:
				units = m.appendFree(units, c)
			}
		}
		meter.charge(4 + 3*len(m.occurrences.ofVar(l.Var())))
	}
	return true
}

// removePure drops the parts of encodings that lead to no bound, such as a counter's unused outputs.
func (m *remainder) removePure(meter *meter) {
	uses := make([]int32, len(m.holds))
	for c := range m.f.NumClauses() {
		if !m.gone[c] {
			for _, l := range m.f.Clause(c) {
				uses[l]++
			}
		}
	}
	meter.charge(m.f.NumLits() + len(uses))
	var pure []wcnf.Lit
	consider := func(l wcnf.Lit) {
		if uses[l.Not()] == 0 && !m.known[l.Var()] && !m.isFixed(l) {
			m.holds[l], pure = true, append(pure, l)
		}
	}
	for l := range uses {
		consider(wcnf.Lit(l))
	}
	for i := 0; i < len(pure); i++ {
		for _, c := range m.occurrences.of(pure[i]) {
			if m.gone[c] {
				continue
			}
			m.gone[c] = true
			for _, l := range m.f.Clause(int(c)) {
				uses[l]--
				consider(l.Not())
			}
			meter.charge(4 + 2*len(m.f.Clause(int(c))))
		}
	}
}

// claim takes an encoding's clauses out. Its inputs have proved to be decisions.
func (m *remainder) claim(e *encoding) {
	for _, c := range e.clauses {
		m.gone[c] = true
	}
	for _, v := range e.circuit.inputVars() {
		m.known[v], m.read[v] = true, true
	}
	m.claimed += len(e.clauses)
}

// release gives an encoding's clauses back. The open clauses must be compact.
func (m *remainder) release(e *encoding) {
	for _, c := range e.clauses {
		m.gone[c] = false
	}
	m.open = append(m.open, e.clauses...)
}

func (m *remainder) compact() {
	m.open = slices.DeleteFunc(m.open, func(c uint32) bool { return m.gone[c] })
}
