package jump

// Weights are scaled back before they span so much that the scores lose their precision.
const maxWeight, rescaling = 1e9, 1e3

// penalties adapt the weights so that a search keeps crossing the border of feasibility
// (strategic oscillation). A weight settles near its row's Lagrange multiplier.
type penalties struct {
	*engine
	history []history // by row
	period  int64
	calm    float64 // the periods in a row without a violation
}

type history struct {
	unit        float64 // the row's first weight
	since, last int64   // the periods of its latest violation
}

func newPenalties(e *engine) penalties {
	p := penalties{engine: e, history: make([]history, len(e.rows))}
	for i := range p.history {
		p.history[i].unit = e.states[i].under
	}
	return p
}

// adapt raises the weights of the violated rows, or lowers all if there is none.
// A change speeds up for as long as it has no effect.
func (p *penalties) adapt(raise, ease, acceleration float64) {
	p.period++
	if p.calm++; len(p.violated.items) > 0 {
		p.calm = 0
	} else {
		p.rigour = max(p.rigour/(1+min(ease*(1+p.calm*acceleration), 0.05)), 1/maxWeight/rescaling)
	}
	heavy := false
	for _, i := range p.violated.items {
		h, weight := &p.history[i], *p.states[i].weight()
		if h.last != p.period-1 {
			h.since = p.period
		}
		h.last = p.period
		p.raise(i, weight*min(raise*(1+float64(p.period-h.since)*acceleration), 0.2))
		heavy = heavy || weight > maxWeight*h.unit
	}
	if heavy {
		p.rescale()
	}
}

func (p *penalties) rescale() {
	for i, h := range p.history {
		if s := &p.states[i]; s.kind != softClause {
			s.under, s.over = max(s.under/rescaling, h.unit), max(s.over/rescaling, h.unit)
		}
	}
	p.rigour = min(p.rigour*rescaling, 1e20)
	p.recount()
}
