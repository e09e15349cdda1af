package jump

const (
	// Weights are scaled back before they span so much that the scores lose their precision.
	maxWeight, rescaling = 1e9, 1e3
	// A share grows while it has no effect: by so much of itself in each period.
	shareAcceleration = 0.1
	maxRaise, maxEase = 0.2, 0.05
)

// penalties adapt the weights so that a search keeps crossing the border of feasibility (strategic oscillation).
type penalties struct {
	*engine
	history []history // by row
	period  int64
	due     int64 // the visits before which a period may not end, or many violated rows would take all the time
	// For how many periods no row has been violated, or some row has.
	feasibleFor, infeasibleFor float64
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

// adapt raises the weights of the violated rows by a step of cost and by a share,
// or lowers all weights by a share if there is no such row.
func (p *penalties) adapt(step, raise, ease float64) {
	if p.visits < p.due {
		return
	}
	p.period, p.due = p.period+1, p.visits+8*int64(len(p.violated.items))
	if len(p.violated.items) == 0 {
		p.feasibleFor, p.infeasibleFor = p.feasibleFor+1, 0
		p.penaltyScale = max(p.penaltyScale/(1+min(ease*(1+p.feasibleFor*shareAcceleration), maxEase)), 1/maxWeight/rescaling)
		return
	}
	p.feasibleFor, p.infeasibleFor = 0, p.infeasibleFor+1
	step /= p.penaltyScale
	heavy := false
	for _, i := range p.violated.items {
		h, weight := &p.history[i], *p.states[i].weight()
		if h.last != p.period-1 {
			h.since = p.period
		}
		h.last = p.period
		p.raise(i, step*h.unit+weight*min(raise*(1+float64(p.period-h.since)*shareAcceleration), maxRaise))
		heavy = heavy || weight > maxWeight*h.unit
	}
	if heavy {
		p.rescale()
	}
}

// weights are a copy of the engine's.
type weights struct {
	penaltyScale float64
	sides        [][2]float64
}

func (p *penalties) save(w *weights) {
	w.penaltyScale, w.sides = p.penaltyScale, w.sides[:0]
	for i := range p.states {
		w.sides = append(w.sides, [2]float64{p.states[i].under, p.states[i].over})
	}
}

func (p *penalties) restore(w *weights) {
	p.penaltyScale, p.feasibleFor, p.infeasibleFor = w.penaltyScale, 0, 0
	for i, sides := range w.sides {
		p.states[i].under, p.states[i].over = sides[0], sides[1]
	}
	p.recount()
}

// firstWeights make a typical violation of a row cost so many times its dearest variable, or more.
func (p *penalties) firstWeights(typical, times float64) weights {
	var w weights
	p.save(&w)
	w.penaltyScale = 3 * typical
	for i, r := range p.rows {
		dearest := 1.0
		for _, t := range r.terms {
			dearest = max(dearest, times*p.vars[t.v].price/w.penaltyScale)
		}
		if r.isHard() {
			w.sides[i][0] *= dearest
			w.sides[i][1] *= dearest
		}
	}
	return w
}

func (p *penalties) rescale() {
	for i, h := range p.history {
		if s := &p.states[i]; p.rows[i].isHard() {
			s.under, s.over = max(s.under/rescaling, h.unit), max(s.over/rescaling, h.unit)
		}
	}
	p.penaltyScale = min(p.penaltyScale*rescaling, 1e20)
	p.recount()
}
