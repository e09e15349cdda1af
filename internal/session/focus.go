package session

import (
	"slices"
	"sort"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// focusName is the search that works around a change.
	focusName = "slim"
	// It ends after this part of the run, or after so many turns without a gain beyond as many as led to its last.
	focusShare, focusPatience = 0.4, 10
)

// touchedArea returns the variables of the reduced formula around which the change has altered the costs.
func (s *Session) touchedArea() (area []wcnf.Var) {
	numVars := s.root.Formula.NumVars()
	for _, touched := range s.change.Touched {
		v := wcnf.Var(sort.Search(numVars, func(v int) bool { return s.reduction.Origin(wcnf.Var(v)) >= touched }))
		if int(v) < numVars && s.reduction.Origin(v) == touched {
			area = append(area, v)
		}
	}
	return area
}

// focus is a search around a change. It may span several runs, or turns of a nested session.
type focus struct {
	area          []wcnf.Var // nil once it is over
	turns, useful int
}

// runFocus solves neighbourhoods in the area for as long as that pays. All else has been
// searched before, and on a large formula chance would seldom lead there.
func (w *worker) runFocus(stage configs.Stage) {
	f := &w.focus
	if len(f.area) == 0 || w.Confine == nil || !slices.Contains(stage.Searches, focusName) {
		f.area = nil
		return
	}
	w.Confine(w.env, f.area)
	defer w.Confine(w.env, nil)
	for more := true; more && f.turns < 2*f.useful+focusPatience && w.clock() < focusShare*w.limit(); {
		if w.over() {
			return
		}
		gain := w.env.Gain
		_, more = w.turn(focusName, stage)
		if f.turns++; w.env.Gain > gain {
			f.useful = f.turns
		}
	}
	f.area = nil
}
