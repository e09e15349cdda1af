package incremental

import (
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// bytesPerItem is about the most that a mirror takes for a literal or a constraint.
const bytesPerItem = 60

// mirror is a problem loaded into a SAT solver. It adds only what holds under any weights
// and assumptions, so that what the solver learns stays true while the problem grows.
type mirror struct {
	oracle
	problem            *Problem
	loaded, loadedSize int // constraints, and those with their literals
	removals           int
	softs              []soft

	excluded    *Exclusions
	numExcluded int
	guard       wcnf.Lit // of those clauses
}

// A soft is a literal of the solver that implies a soft constraint, and is free to hold wherever that does.
type soft struct {
	constraint int32
	lit        wcnf.Lit
}

// catchUp loads what is new, and reports whether it got through. The hint, which may be short, sets the first phases.
func (m *mirror) catchUp(r Request, hint wcnf.Assignment, over func() bool) bool {
	const betweenPolls = 1 << 12
	m.hint = hint
	for ; m.loaded < m.problem.Len(); m.loaded++ {
		if (m.loaded+1)%betweenPolls == 0 && over() {
			return false
		}
		m.load(m.loaded)
	}
	m.loadedSize = m.problem.Size() + m.problem.Len()
	if m.excluded != r.Excluded {
		if m.excluded != nil {
			m.AddClause(m.guard.Not())
		}
		if m.excluded, m.numExcluded = r.Excluded, 0; m.excluded != nil {
			m.guard = m.NewVar().Pos()
		}
	}
	for clauses := r.clauses(); m.numExcluded < len(clauses); m.numExcluded++ {
		m.require(clauses[m.numExcluded], nil, m.guard)
	}
	return true
}

func (m *mirror) load(c int) {
	clause, sum := m.problem.body(c)
	switch k := m.problem.constraints[c]; {
	case k.size == isRemoved:
	case k.weight == wcnf.Hard:
		m.require(clause, sum, sat.NoLit)
	case len(clause) == 1:
		m.softs = append(m.softs, soft{int32(c), m.lit(clause[0])})
	default:
		holds := m.NewVar().Pos()
		m.Suggest(holds)
		m.require(clause, sum, holds)
		m.softs = append(m.softs, soft{int32(c), holds})
	}
}
