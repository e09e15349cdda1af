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

// focus solves neighbourhoods in an area for as long as that pays. All else has been
// searched before, and on a large formula chance would seldom lead there.
func (w *worker) focus(stage configs.Stage, area []wcnf.Var) {
	if len(area) == 0 || w.Confine == nil || !slices.Contains(stage.Searches, focusName) {
		return
	}
	w.Confine(w.env, area)
	defer w.Confine(w.env, nil)
	for turns, useful, more := 1, 0, true; more && turns <= 2*useful+focusPatience && !w.over() && w.clock() < focusShare*w.limit(); turns++ {
		gain := w.env.Gain
		if _, more = w.turn(focusName, stage); w.env.Gain > gain {
			useful = turns
		}
	}
}
