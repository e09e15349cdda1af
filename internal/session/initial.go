package session

import (
	"fmt"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/engine/repair"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// repairShare is the part of the run that repairing the initial assignment may take.
const repairShare = 0.2

// repairNearest is a variable so that a test can make it fail.
var repairNearest = repair.Nearest

// headStart is a solution of the input that came from outside, before any search ran.
type headStart struct {
	model wcnf.Assignment
	cost  uint64
}

// offerStart checks an assignment of the input, and keeps it if it is the best so far.
func (s *Session) offerStart(a wcnf.Assignment, source string) (cost uint64, ok bool) {
	cost, err := s.input.Cost(a)
	if a == nil || err != nil {
		return noCost, false
	}
	if best := s.headStart.Load(); best == nil || cost < best.cost {
		s.headStart.Store(&headStart{slices.Clone(a[:s.input.NumVars()]), cost})
		s.credit(source, noCost, cost)
	}
	return cost, true
}

// takeInitial offers the initial assignment as it stands, and reports whether it needs repair.
func (s *Session) takeInitial() (flawed bool) {
	initial := s.Initial
	if initial == nil {
		return false
	}
	_, feasible := s.offerStart(initial.Values, "initial")
	return !feasible || !initial.Complete()
}

// repairInitial offers the solution nearest to the initial assignment that it can find, and says what it did.
func (s *Session) repairInitial() {
	began := time.Now()
	values, given := make(wcnf.Assignment, s.input.NumVars()), make([]bool, s.input.NumVars())
	open := len(values)
	for v := range min(len(values), len(s.Initial.Values)) {
		if v >= len(s.Initial.Given) || s.Initial.Given[v] {
			values[v], given[v] = s.Initial.Values[v], true
			open--
		}
	}

	dense := simplify.Normalize(s.input)
	own := func(v int) bool { return int(dense.Origin(wcnf.Var(v))) < len(values) } // soft sums bring others
	kept := make([]bool, dense.Formula.NumVars())
	for v := range kept {
		kept[v] = own(v) && given[dense.Origin(wcnf.Var(v))]
	}
	budget := int64(repairShare * (s.limit() - s.clock()) * search.TicksPerSecond)
	model, work := repairNearest(s.ctx, dense.Formula, dense.Project(values), kept, budget)
	s.account("initial", work, time.Since(began))
	if model == nil || dense.Unsatisfiable {
		s.warn("the initial assignment could not be made a solution; carrying on without it")
		return
	}
	changed := 0
	for v, value := range model {
		if own(v) {
			origin := dense.Origin(wcnf.Var(v))
			if given[origin] && values[origin] != value {
				changed++
			}
			values[origin] = value
		}
	}
	if open > 0 {
		s.warn(fmt.Sprintf("the initial assignment is partial; completed %d of its %d values", open, len(values)))
	}
	if changed > 0 {
		s.warn(fmt.Sprintf("the initial assignment violates hard clauses; repaired it by changing %d of its values", changed))
	}
	s.offerStart(values, "initial")
}
