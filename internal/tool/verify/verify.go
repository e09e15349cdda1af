// Package verify checks a solver's answer against the instance. It shares no
// code with the searches, so that it can check slimsat's own answers too.
package verify

import (
	"fmt"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Verdict is the result of a check.
type Verdict struct {
	// Faults says why the answer is not valid. It is empty for a valid one.
	Faults []string
	// Notes says what is unusual about the answer, or could not be checked.
	Notes []string
	// Falsified lists the file's constraints, hard and soft, that the model violates.
	Falsified []int
	// Cost is in the formula's own units. A partial model has none, and gets 0.
	Cost uint64
}

// Valid reports whether the answer is a solution that costs what it claims.
func (v *Verdict) Valid() bool { return len(v.Faults) == 0 }

// Check checks s, which must have been read for f.
// lines gives the line on which each constraint starts.
func Check(f *wcnf.Formula, lines []int, s *wcnf.Solution) *Verdict {
	v := new(Verdict)
	switch {
	case s.Values == nil && s.Status == wcnf.Unsatisfiable:
		v.faultf("the output claims UNSATISFIABLE, which cannot be checked")
	case s.Values == nil:
		v.faultf(`the output holds no model; make the solver print its "v" line`)
	default:
		partial := !v.checkGiven(f, s)
		v.checkConstraints(f, lines, s)
		if partial {
			v.Cost = 0
		} else {
			v.checkCost(f, s)
		}
		v.checkStatus(s)
	}
	return v
}

// checkGiven forgives a missing value only where no constraint could depend on it.
func (v *Verdict) checkGiven(f *wcnf.Formula, s *wcnf.Solution) (ok bool) {
	if s.Complete() {
		return true
	}
	var missing []wcnf.Var
	seen := slices.Clone(s.Given)
	need := func(l wcnf.Lit) {
		if !seen[l.Var()] && int(l.Var()) < f.NumInputVars() {
			seen[l.Var()] = true
			missing = append(missing, l.Var())
		}
	}
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			need(l)
		}
	}
	for i := range f.NumSums() {
		for _, t := range f.Sum(i).Terms {
			need(t.Lit)
		}
	}
	if len(missing) == 0 {
		v.notef("the model leaves out variables that occur in no clause")
		return true
	}
	name := slices.Min(missing).Pos().String()
	if f.IsNamed() {
		name = f.Name(slices.Min(missing))
	}
	v.faultf("the model gives no value to variable %s%s", name, andMore(len(missing)-1))
	return false
}

func andMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" and %d more", n)
}

func (v *Verdict) checkConstraints(f *wcnf.Formula, lines []int, s *wcnf.Solution) {
	v.Falsified = Falsified(f, s.Values, s.Given)
	hard := slices.DeleteFunc(slices.Clone(v.Falsified), func(c int) bool { return weight(f, c) != wcnf.Hard })
	if len(hard) > 0 {
		kind := "constraint"
		if hard[0] < f.NumClauses() && !f.IsNamed() {
			kind = "clause"
		}
		v.faultf("the model does not satisfy the hard %s on line %d%s", kind, lines[hard[0]], andMore(len(hard)-1))
	}
	for c := range numConstraints(f) {
		switch position, _ := f.Position(c); {
		case !violates(f, c, s.Values, s.Given):
		case weight(f, c) != wcnf.Hard:
			v.Cost += weight(f, c)
		case position == 0: // the reader's other additions only define its variables
			v.faultf("the model does not cost less than the top cost on line %d", lines[c])
		}
	}
}

func (v *Verdict) checkCost(f *wcnf.Formula, s *wcnf.Solution) {
	u, claim := f.Units(), s.Objective
	if s.HasCost {
		claim = u.Format(s.Cost)
	}
	switch {
	case claim == "" && !f.IsDecision():
		v.notef(`the output has no "o" line`)
	case claim != "" && !u.Matches(v.Cost, claim):
		v.faultf(`the last "o" line claims cost %s, but the model costs %s`, claim, u.Format(v.Cost))
	}
}

func (v *Verdict) checkStatus(s *wcnf.Solution) {
	if s.Status == wcnf.Unsatisfiable {
		v.faultf("the output claims UNSATISFIABLE, yet gives a model")
	}
	if s.Status == wcnf.Optimal && v.Valid() && v.Cost > 0 {
		v.notef("the claim that this cost is optimal was not checked")
	}
}

func (v *Verdict) faultf(format string, args ...any) {
	v.Faults = append(v.Faults, fmt.Sprintf(format, args...))
}

func (v *Verdict) notef(format string, args ...any) {
	v.Notes = append(v.Notes, fmt.Sprintf(format, args...))
}
