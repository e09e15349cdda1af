package bench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/internal/external"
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

var claims = []status{wcnf.Unknown: none, wcnf.Satisfiable: solution, wcnf.Optimal: optimal, wcnf.Unsatisfiable: unsatisfiable}

func (s status) solved() bool { return s == solution || s == optimal }

func (s status) faulty() bool { return s == wrong || s == failed }

// final reports whether the run need not be made again. One that failed gets another try, since the cause may have been mended.
func (s status) final() bool { return s != "" && s != failed }

// claim is Unknown for a run that was wrong or failed.
func (s status) claim() wcnf.Status { return wcnf.Status(max(slices.Index(claims, s), 0)) }

// result is the checked outcome of a run.
type result struct {
	Status status `json:"status"`
	// Cost counts only if the status is that of a solution.
	Cost uint64 `json:"cost"`
	// Units says what the instance's costs stand for.
	Units   wcnf.Units `json:"units,omitzero"`
	Seconds float64    `json:"seconds"`
	Note    string     `json:"note,omitempty"`
}

func (r result) String() string {
	switch {
	case r.Status.solved():
		return fmt.Sprintf("%s, cost %s", r.Status, r.Units.Format(r.Cost))
	case r.Note != "":
		return fmt.Sprintf("%s: %s", r.Status, r.Note)
	}
	return string(r.Status)
}

// check holds the answer against the instance as it was read from the user's file, and tells a failure from a time-out.
func (o *output) check(end external.Exit) result {
	r := o.checkAnswer(!end.Finished || end.Crashed) // either may cut a model short
	switch {
	case r.Status != none:
	case end.Crashed:
		return result{Status: failed, Note: fmt.Sprintf("crashed (%s)", end.Ending)}
	case end.Finished && !o.concluded:
		return result{Status: failed, Note: fmt.Sprintf("ended without an answer (%s)", end.Ending)}
	}
	return r
}

// checkAnswer does not blame a solver for a model that an interruption cut short.
func (o *output) checkAnswer(interrupted bool) result {
	const cutShort = "stopped in the middle of its model"
	if o.verdict != nil {
		report, err := o.verdict(interrupted)
		if errors.Is(err, external.ErrNoModel) {
			o.concluded = true // it claimed a solution
			return result{Status: none, Note: err.Error()}
		} else if err != nil {
			return result{Status: wrong, Note: err.Error()}
		}
		return result{Status: claims[report.Status], Cost: report.Cost}
	}
	s := o.solution
	switch {
	case o.parseErr != nil && interrupted && len(o.head) > 0: // the last line has no end
		return result{Status: none, Note: cutShort}
	case o.parseErr != nil:
		return result{Status: wrong, Note: o.parseErr.Error()}
	case s.Values == nil && s.Status == wcnf.Unsatisfiable:
		return result{Status: unsatisfiable}
	case s.Values == nil && (s.Objective != "" || s.Status != wcnf.Unknown):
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
	case interrupted && !s.Complete():
		return result{Status: none, Note: cutShort}
	}
	return result{Status: wrong, Note: strings.Join(verdict.Faults, "; ")}
}

// refute turns a claim that a known solution of that cost contradicts into a wrong answer.
func (r *result) refute(known uint64) {
	switch {
	case r.Status == optimal && r.Cost > known && !r.Units.Matches(r.Cost, r.Units.Format(known)): // rounding may hide a difference
		r.Status, r.Note = wrong, fmt.Sprintf("claimed that cost %s is optimal, but cost %s is known", r.Units.Format(r.Cost), r.Units.Format(known))
	case r.Status == unsatisfiable:
		r.Status, r.Note = wrong, fmt.Sprintf("claimed that there is no solution, but cost %s is known", r.Units.Format(known))
	}
}
