package bench

import (
	"fmt"
	"strings"

	"github.com/slimsat/slimsat/internal/tool/verify"
	"github.com/slimsat/slimsat/wcnf"
)

// status is how a run ended.
type status string

const (
	solution      status = "solution"      // a checked model
	optimal       status = "optimal"       // a checked model, and the claim that none is cheaper
	unsatisfiable status = "unsatisfiable" // the claim that there is no solution
	none          status = "none"          // no model in time
	wrong         status = "wrong"         // a false model, cost or claim
	failed        status = "failed"        // an early end without an answer
)

var claims = map[wcnf.Status]status{
	wcnf.Unknown: none, wcnf.Satisfiable: solution, wcnf.Optimal: optimal, wcnf.Unsatisfiable: unsatisfiable,
}

func (s status) solved() bool { return s == solution || s == optimal }

func (s status) faulty() bool { return s == wrong || s == failed }

func (s status) claim() wcnf.Status {
	for claim, meaning := range claims {
		if meaning == s {
			return claim
		}
	}
	return wcnf.Unknown
}

// result is the judgement on a run.
type result struct {
	Status status `json:"status"`
	// Cost counts only if the status is that of a solution.
	Cost    uint64  `json:"cost"`
	Seconds float64 `json:"seconds"`
	Note    string  `json:"note,omitempty"`
}

func (r result) String() string {
	switch {
	case r.Status.solved():
		return fmt.Sprintf("%s, cost %d", r.Status, r.Cost)
	case r.Note != "":
		return fmt.Sprintf("%s: %s", r.Status, r.Note)
	}
	return string(r.Status)
}

// judge checks the answer against the instance as it was read from the user's file.
func (o *output) judge(end departure) result {
	r := o.check(end.timedOut)
	if r.Status == none && !end.timedOut && !o.concluded {
		return result{Status: failed, Note: fmt.Sprintf("ended without an answer (%s)", end.epitaph)}
	}
	return r
}

// check does not blame a solver for a model that the time limit cut short.
func (o *output) check(timedOut bool) result {
	const cutShort = "stopped in the middle of its model"
	if o.verdict != nil {
		report, err := o.verdict(timedOut)
		if err != nil {
			return result{Status: wrong, Note: err.Error()}
		}
		return result{Status: claims[report.Status], Cost: report.Cost}
	}
	s := o.solution
	switch {
	case o.garbled != nil && timedOut && len(o.head) > 0: // the last line has no end
		return result{Status: none, Note: cutShort}
	case o.garbled != nil:
		return result{Status: wrong, Note: o.garbled.Error()}
	case s.Values == nil && s.Status == wcnf.Unsatisfiable:
		return result{Status: unsatisfiable}
	case s.Values == nil && (s.HasCost || s.Status != wcnf.Unknown):
		return result{Status: none, Note: "announced a solution but printed no model"}
	case s.Values == nil:
		return result{Status: none}
	}
	verdict := verify.Check(o.formula, o.lines, s)
	switch {
	case verdict.Valid() && s.Status == wcnf.Optimal:
		return result{Status: optimal, Cost: verdict.Cost}
	case verdict.Valid():
		return result{Status: solution, Cost: verdict.Cost}
	case timedOut && !s.Complete():
		return result{Status: none, Note: cutShort}
	}
	return result{Status: wrong, Note: strings.Join(verdict.Faults, "; ")}
}

// refute turns a claim that a known solution of that cost contradicts into a wrong answer.
func (r *result) refute(known uint64) {
	switch {
	case r.Status == optimal && r.Cost > known:
		r.Status, r.Note = wrong, fmt.Sprintf("claimed that cost %d is optimal, but cost %d is known", r.Cost, known)
	case r.Status == unsatisfiable:
		r.Status, r.Note = wrong, fmt.Sprintf("claimed that there is no solution, but cost %d is known", known)
	}
}
