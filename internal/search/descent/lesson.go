package descent

// lesson is how long a descent has waited, and for what.
type lesson struct {
	toGo         float64 // the goal, as a part of the cost
	waited, idle int64
}

// Lesson implements session.Learner. Without it, a row of short runs would never run out of patience.
func (d *descent) Lesson() any { return lesson{d.goal / max(float64(d.lowest), 1), d.waited, d.idle} }

// Learn implements session.Learner.
func (d *descent) Learn(from any) {
	l := from.(lesson)
	d.lowest = d.env.Cost()
	d.goal, d.waited, d.idle = l.toGo*float64(d.lowest), l.waited, l.idle
}
