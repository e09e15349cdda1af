package descent

import "github.com/slimsat/slimsat/internal/search"

// lesson is how long a descent has waited, at which cost and for what.
type lesson struct {
	lowest, goal float64
	waited, idle int64
}

// Lesson implements search.Learner. Without it, a row of short runs would never run out of patience.
func (d *descent) Lesson() any { return lesson{float64(d.lowest), d.goal, d.waited, d.idle} }

// Learn implements search.Learner. From a much dearer solution, a descent needs all its patience again.
func (d *descent) Learn(from any) {
	l, cost := from.(lesson), float64(d.env.Cost())
	if l.lowest > 0 && cost <= search.Setback*l.lowest {
		d.lowest, d.goal, d.waited, d.idle = d.env.Cost(), cost*l.goal/l.lowest, l.waited, l.idle
	}
}

// Lesson implements search.Learner, if the search that is running is a descent.
func (a *after) Lesson() any {
	if d, ok := a.current.(*descent); ok {
		return d.Lesson()
	}
	return lesson{}
}

// Learn implements search.Learner.
func (a *after) Learn(from any) {
	if d, ok := a.current.(*descent); ok {
		d.Learn(from)
	}
}
