package serve

import (
	"context"
	"encoding/json"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

type query struct {
	Kind        string // "check", "explain", "top" or "solve"
	Assumptions []int32
	Seconds     float64
	MaxWork     int64 `json:"max_work"`

	Target       string
	Start        []int32
	Improvements bool

	K          int
	DistinctOn []int32 `json:"distinct_on"`
}

// answer sends all but the last of a query's replies, and returns that.
func (p *problem) answer(b batch, text []byte, out io.Writer) reply {
	var q query
	if p.err != nil {
		return failure(badInput, p.err)
	} else if err := json.Unmarshal(text, &q); err != nil {
		return failure(solverFault, err)
	}
	ctx := b.ctx
	if q.Seconds > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, b.arrived.Add(time.Duration(q.Seconds*float64(time.Second))))
		defer cancel()
	}
	call := slim.Query{Assumptions: p.variables.AppendLits(nil, q.Assumptions), MaxWork: q.MaxWork}
	switch q.Kind {
	case "check":
		return reply{File: p.file}
	case "explain":
		return p.explain(ctx, call, q)
	}
	if !p.objective.current {
		if err := p.objective.scale(); err != nil {
			return failure(overflow, err)
		}
		if p.err = p.reweigh(); p.err != nil {
			return failure(badInput, p.err)
		}
		p.objective.current = true
	}
	if q.Kind == "top" {
		return p.top(ctx, call, q, out)
	}
	return p.solve(ctx, call, q, b.next, out)
}

func (p *problem) solve(ctx context.Context, call slim.Query, q query, next <-chan struct{}, out io.Writer) reply {
	if q.Target != "" {
		value, err := parseWeight(q.Target)
		if err != nil {
			return failure(badInput, err)
		}
		call.Target = p.objective.target(value)
	}
	if q.Start != nil {
		call.Initial = p.solution(q.Start)
	}
	finish := func(slim.Answer) {}
	if q.Improvements {
		call.OnImprove, finish = p.relayImprovements(next, out)
	}
	answer, err := p.solver.Solve(ctx, call)
	if finish(answer); err != nil {
		return failure(solverFault, err)
	}
	return p.result(answer, q)
}

// solution leaves out the variables that the problem lacks.
func (p *problem) solution(lits []int32) *wcnf.Solution {
	s := &wcnf.Solution{Values: make(wcnf.Assignment, p.solver.NumVars()), Given: make([]bool, p.solver.NumVars())}
	for _, l := range p.variables.AppendLits(nil, lits) {
		if l != 0 {
			s.Values.Set(wcnf.FromDimacs(l))
			s.Given[wcnf.FromDimacs(l).Var()] = true
		}
	}
	if p.file != nil && !slices.Contains(s.Given[:p.file.Variables], false) {
		for v, value := range p.file.formula.Extend(s.Values) {
			s.Values[v], s.Given[v] = value, true
		}
	}
	return s
}

func (p *problem) top(ctx context.Context, call slim.Query, q query, out io.Writer) reply {
	if q.DistinctOn == nil {
		q.DistinctOn = p.variables.Variables()
	}
	for answer, err := range p.solver.Top(ctx, call, q.K, p.variables.AppendLits(nil, q.DistinctOn)...) {
		if err != nil {
			return failure(solverFault, err)
		}
		if answer.Model == nil {
			return p.result(answer, q)
		}
		p.result(answer, q).send(out, solutionReply)
		if len(q.DistinctOn) == 0 && q.K > 1 { // Top would go on with all variables, the hidden ones too
			return p.result(slim.Answer{Result: slim.Result{Status: wcnf.Unsatisfiable}}, q)
		}
	}
	return reply{}
}

func (p *problem) explain(ctx context.Context, call slim.Query, q query) reply {
	conflict, err := p.solver.Explain(ctx, call)
	if err != nil {
		return failure(solverFault, err)
	}
	r := reply{Status: conflict.Status.String(), Labels: conflict.Labels, Minimal: conflict.Minimal}
	r.Assumptions = p.among(q.Assumptions, conflict.Assumptions)
	for _, c := range conflict.Constraints {
		if int(c) < len(p.hardNumbers) && p.hardNumbers[c] > 0 {
			r.Hard = append(r.Hard, p.hardNumbers[c]-1)
		}
		if int(c) < len(p.lines) {
			r.Lines = append(r.Lines, p.lines[c])
		}
	}
	slices.Sort(r.Hard)
	slices.Sort(r.Lines)
	r.Lines = slices.Compact(r.Lines)
	return r
}

// among returns those of the caller's literals that are among the solver's, each once.
func (p *problem) among(callers []int32, solvers []int) (found []int32) {
	wanted := map[int]bool{}
	for _, l := range solvers {
		wanted[l] = true
	}
	for _, l := range callers {
		if wanted[p.variables.Lit(l)] {
			found = append(found, l)
			delete(wanted, p.variables.Lit(l))
		}
	}
	return found
}

func (p *problem) result(answer slim.Answer, q query) reply {
	r, _, seen := p.describe(answer.Model, answer.LowerBound)
	if answer.Status == wcnf.Optimal && !seen {
		answer.Status = wcnf.Satisfiable
		p.warn("the weights of one priority span more than 63 bits, so the smallest were rounded and the solution " +
			"may not be optimal; rank objectives with priority= instead of multiplying weights")
	}
	if answer.Status == wcnf.Optimal && len(p.objective.lowerTiers()) > 0 { // the solver's bound is for the first tier alone
		r.Bound = r.Costs[p.objective.levels[0].priority]
	}
	r.Status, r.Assumptions = answer.Status.String(), p.among(q.Assumptions, answer.Failed)
	return r
}

// describe puts a bound and any model in the caller's terms. It also returns each priority's cost,
// and whether the solver saw enough of them for a proof to count.
func (p *problem) describe(model wcnf.Assignment, bound uint64) (r reply, costs []*big.Rat, seen bool) {
	o := &p.objective
	r.Bound = o.bound(bound)
	if model == nil {
		return r, nil, true
	}
	r.Costs, seen = map[int]string{}, true
	for i, l := range o.levels {
		cost, levelSeen := l.cost(model)
		if i > 0 && o.levels[i-1].priority == l.priority {
			cost, costs = cost.Add(cost, costs[len(costs)-1]), costs[:len(costs)-1]
		}
		r.Costs[l.priority], costs, seen = o.value(l.priority, cost), append(costs, cost), seen && levelSeen
	}
	r.model = slices.Clone(p.variables.Variables())
	for i, v := range r.model {
		if !p.variables.Holds(model, v) {
			r.model[i] = -v
		}
	}
	for number, s := range p.softs {
		if !s.weight.isZero() && !s.holds(model) {
			r.falsified = append(r.falsified, int32(number))
		}
	}
	return r, costs, seen
}
