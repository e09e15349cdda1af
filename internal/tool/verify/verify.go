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
	// Falsified lists the clauses, hard and soft, in which the model makes every literal false.
	Falsified []int
	// Cost is the summed weight of the soft ones among them. A partial model has none, and gets 0.
	Cost uint64
}

// Valid reports whether the answer is a solution that costs what it claims.
func (v *Verdict) Valid() bool { return len(v.Faults) == 0 }

// Check checks s, which must have been read for f's number of variables.
// lines gives the line on which each clause starts.
func Check(f *wcnf.Formula, lines []int, s *wcnf.Solution) *Verdict {
	v := new(Verdict)
	switch {
	case s.Values == nil && s.Status == wcnf.Unsatisfiable:
		v.faultf("the output claims UNSATISFIABLE, which cannot be checked")
	case s.Values == nil:
		v.faultf(`the output holds no model; make the solver print its "v" line`)
	default:
		partial := !v.checkGiven(f, s)
		v.checkClauses(f, lines, s)
		if partial {
			v.Cost = 0
		} else {
			v.checkCost(s)
		}
		v.checkStatus(s)
	}
	return v
}

// checkGiven forgives a missing value only where no clause could depend on it.
func (v *Verdict) checkGiven(f *wcnf.Formula, s *wcnf.Solution) (ok bool) {
	if s.Complete() {
		return true
	}
	var missing []wcnf.Var
	seen := slices.Clone(s.Given)
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			if !seen[l.Var()] {
				seen[l.Var()] = true
				missing = append(missing, l.Var())
			}
		}
	}
	switch len(missing) {
	case 0:
		v.notef("the model leaves out variables that occur in no clause")
	case 1:
		v.faultf("the model gives no value to variable %v", missing[0].Pos())
	default:
		v.faultf("the model gives no value to variable %v and %d more", slices.Min(missing).Pos(), len(missing)-1)
	}
	return len(missing) == 0
}

func (v *Verdict) checkClauses(f *wcnf.Formula, lines []int, s *wcnf.Solution) {
	mayHold := func(l wcnf.Lit) bool { return !s.Given[l.Var()] || s.Values.Holds(l) }
	var hard []int
	for c := range f.NumClauses() {
		if slices.ContainsFunc(f.Clause(c), mayHold) {
			continue
		}
		v.Falsified = append(v.Falsified, c)
		if f.IsHard(c) {
			hard = append(hard, c)
		} else {
			v.Cost += f.Weight(c)
		}
	}
	if len(hard) == 1 {
		v.faultf("the model does not satisfy the hard clause on line %d", lines[hard[0]])
	} else if len(hard) > 1 {
		v.faultf("the model does not satisfy the hard clause on line %d and %d more", lines[hard[0]], len(hard)-1)
	}
}

func (v *Verdict) checkCost(s *wcnf.Solution) {
	if !s.HasCost {
		v.notef(`the output has no "o" line`)
	} else if s.Cost != v.Cost {
		v.faultf(`the last "o" line claims cost %d, but the model costs %d`, s.Cost, v.Cost)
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
