package external

import (
	"context"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Oracle makes a plain DIMACS solver look incremental, by running it on all the
// clauses so far with the assumptions as units. Its cores are all the assumptions,
// so it suits linear search and not core-guided search.
type Oracle struct {
	run      func(*wcnf.Formula) (Report, error)
	clauses  wcnf.Builder
	phases   wcnf.Assignment // the preferred value of each variable
	model    wcnf.Assignment
	core     []wcnf.Lit
	ticks    int64
	finished bool
	err      error
}

// NewOracle returns an oracle whose calls share the time limit.
func NewOracle(ctx context.Context, solver Runner, limit time.Duration, seed uint64) *Oracle {
	deadline := time.Now().Add(limit)
	return &Oracle{run: func(f *wcnf.Formula) (Report, error) {
		if left := time.Until(deadline); left > 0 {
			return solver.Run(ctx, Task{Formula: f, Limit: left, Seed: seed})
		}
		return Report{}, nil
	}}
}

// NewVar returns the next unused variable.
func (o *Oracle) NewVar() wcnf.Var {
	o.phases = append(o.phases, true)
	return wcnf.Var(len(o.phases) - 1)
}

// AddClause adds a clause for good.
func (o *Oracle) AddClause(lits ...wcnf.Lit) { o.clauses.Add(wcnf.Hard, lits...) }

// Solve runs the solver once. A process cannot resume, so it gets all the time that
// is left, whatever the budget. After one Unknown, every call returns Unknown.
func (o *Oracle) Solve(assumptions []wcnf.Lit, budget int64) wcnf.Status {
	start := time.Now()
	var report Report
	if !o.finished {
		report, o.err = o.query(assumptions)
	}
	o.ticks += Ticks(time.Since(start))
	if o.err != nil || report.Status == wcnf.Unknown {
		o.finished = true
		o.ticks += budget
		return wcnf.Unknown
	}
	if report.Status == wcnf.Unsatisfiable {
		o.core = slices.Clone(assumptions)
		return wcnf.Unsatisfiable
	}
	o.model = report.Model[:len(o.phases)]
	for v, phase := range o.phases {
		o.model[v] = o.model[v] == phase
	}
	return wcnf.Satisfiable
}

func (o *Oracle) query(assumptions []wcnf.Lit) (Report, error) {
	clauses, err := o.clauses.Build()
	if err != nil {
		return Report{}, err
	}
	var query wcnf.Builder
	query.Declare(max(1, len(o.phases)))
	query.Grow(clauses.NumClauses()+len(assumptions), clauses.NumLits()+len(assumptions))
	var renamed []wcnf.Lit
	add := func(clause ...wcnf.Lit) {
		renamed = renamed[:0]
		for _, l := range clause {
			renamed = append(renamed, l.Var().Lit(o.phases.Holds(l)))
		}
		query.Add(wcnf.Hard, renamed...)
	}
	for c := range clauses.NumClauses() {
		add(clauses.Clause(c)...)
	}
	for _, l := range assumptions {
		add(l)
	}
	f, err := query.Build()
	if err != nil {
		return Report{}, err
	}
	return o.run(f)
}

// Model returns the last model, which has been checked.
func (o *Oracle) Model() wcnf.Assignment { return o.model }

// Core returns all the assumptions of the last call.
func (o *Oracle) Core() []wcnf.Lit { return o.core }

// Prefer has the solver see l as a positive literal. DIMACS has no way
// to give a phase, but CaDiCaL and Kissat try true first.
func (o *Oracle) Prefer(l wcnf.Lit) { o.phases.Set(l) }

// Ticks returns the work done so far, estimated from the time taken.
func (o *Oracle) Ticks() int64 { return o.ticks }

// Err returns the solver's failure, if that is what made Solve return Unknown.
func (o *Oracle) Err() error { return o.err }

// Ticks converts a time to the work that our own engines do in it: at least 1.
func Ticks(d time.Duration) int64 { return 1 + int64(d.Seconds()*search.TicksPerSecond) }
