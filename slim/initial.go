package slim

import (
	"fmt"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// repairShare is the part of the run that repairing the initial assignment may take.
const repairShare = 0.2

// headStart is a solution of the input that came from outside, before any search ran.
type headStart struct {
	model wcnf.Assignment
	cost  uint64
}

// offerStart checks an assignment of the input, and keeps it if it is the best so far.
func (r *run) offerStart(a wcnf.Assignment, source string) (cost uint64, ok bool) {
	cost, err := r.input.Cost(a)
	if a == nil || err != nil {
		return noCost, false
	}
	if best := r.headStart.Load(); best == nil || cost < best.cost {
		r.headStart.Store(&headStart{slices.Clone(a[:r.input.NumVars()]), cost})
		r.update(func() {
			r.statsOf(source).Improvements++
			r.announce(cost, source)
		})
	}
	return cost, true
}

// takeInitial offers Options.Initial as it stands, and reports whether it needs repair.
func (r *run) takeInitial() (flawed bool) {
	initial := r.opts.Initial
	if initial == nil {
		return false
	}
	_, feasible := r.offerStart(initial.Values, "initial")
	return !feasible || !initial.Complete()
}

// repairInitial offers the solution nearest to Options.Initial that it can find, and says what it did.
func (r *run) repairInitial() {
	began := time.Now()
	values, given := make(wcnf.Assignment, r.input.NumVars()), make([]bool, r.input.NumVars())
	open := len(values)
	for v := range min(len(values), len(r.opts.Initial.Values)) {
		if v >= len(r.opts.Initial.Given) || r.opts.Initial.Given[v] {
			values[v], given[v] = r.opts.Initial.Values[v], true
			open--
		}
	}

	dense := simplify.Normalize(r.input)
	budget := int64(repairShare * (r.limit() - r.clock()) * search.TicksPerSecond)
	model, work := repairNearest(r.ctx, dense.Formula, dense.Project(values), dense.Project(given), budget)
	r.account("initial", work, time.Since(began))
	if model == nil || dense.Unsatisfiable {
		r.warn("the initial assignment could not be made a solution; carrying on without it")
		return
	}
	changed := 0
	for v, value := range model {
		origin := dense.Origin(wcnf.Var(v))
		if given[origin] && values[origin] != value {
			changed++
		}
		values[origin] = value
	}
	if open > 0 {
		r.warn(fmt.Sprintf("the initial assignment is partial; completed %d of its %d values", open, len(values)))
	}
	if changed > 0 {
		r.warn(fmt.Sprintf("the initial assignment violates hard clauses; repaired it by changing %d of its values", changed))
	}
	r.offerStart(values, "initial")
}

// adoptStart hands the head start to the searches, once the formula is reduced.
func (r *run) adoptStart() {
	if start := r.headStart.Load(); start != nil && r.prepared.Load() {
		verdict := r.incumbent.Offer(r.reduction.Project(start.model))
		if cost := r.inputCost(verdict.After); cost < start.cost {
			r.update(func() { // preprocessing may fix variables at better values
				stats := r.statsOf("preprocess")
				stats.Improvements++
				stats.Gain += start.cost - cost
				r.announce(cost, "preprocess")
			})
		}
	}
}
