package session

import "slices"

// A retired search is recalled once the cost is down to this part, and the run this many times as old.
const recallCost, recallAge = 0.9, 4

// retiree is a search that has ended, with the cost and the clock at the time.
type retiree struct {
	name        string
	arm         int
	cost, clock float64
}

// retire ends a search's turns. One that may be recalled is freed meanwhile.
func (w *worker) retire(arm int, name string) {
	w.scheduler.Retire(arm)
	if w.catalog[name].Recallable && !w.disabled(name) {
		delete(w.searches, name)
		w.retirees = append(w.retirees, retiree{name, arm, float64(w.env.Cost()), w.clock()})
	}
}

func (w *worker) recall() {
	w.retirees = slices.DeleteFunc(w.retirees, func(r retiree) bool {
		due := float64(w.env.Cost()) <= recallCost*r.cost && w.clock() >= recallAge*r.clock
		if due {
			prior, seconds := w.claim(r.name)
			w.scheduler.Recall(r.arm, prior, seconds)
		}
		return due
	})
}
