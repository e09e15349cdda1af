package jump

// An order is the engine's view of the model's ranking. Sorting costs as much as many moves,
// so the disorder is measured only on request.
type order struct {
	*sorter
	guards  [][]uint32 // by variable: its arcs
	inForce set
	stale   bool // the arcs have changed since the disorder was measured
}

func newOrder(m *model) order {
	o := order{sorter: newSorter(&m.ranking), inForce: newSet(len(m.ranking.arcs))}
	for i, a := range o.arcs {
		if a.guarded {
			if o.guards == nil {
				o.guards = make([][]uint32, len(m.columns))
			}
			o.guards[a.guard] = append(o.guards[a.guard], uint32(i))
		}
	}
	return o
}

func (e *engine) updateArc(i uint32) {
	a := &e.order.arcs[i]
	e.order.inForce.put(i, !a.guarded || e.vars[a.guard].value == a.when)
	e.order.stale = true
	e.visits += 2
}

// measureDisorder brings the ranking's row up to date.
func (e *engine) measureDisorder() {
	if o := &e.order; o.stale {
		e.setDisorder(o.sort(o.inForce.items))
		e.visits += int64(len(o.nodes) + 2*len(o.inForce.items))
	}
}

func (e *engine) setDisorder(disorder int64) {
	if len(e.order.nodes) > 0 {
		s := &e.states[e.order.row]
		e.hardChange += s.penalty(disorder) - s.penalty(s.value)
		s.value, e.order.stale = disorder, false
		e.violated.put(e.order.row, disorder > 0)
	}
}

// disorder returns the disorder when last measured, and what it adds to the penalty function.
func (e *engine) disorder() (int64, float64) {
	if len(e.order.nodes) == 0 {
		return 0, 0
	}
	s := &e.states[e.order.row]
	return s.value, e.penaltyScale * s.penalty(s.value)
}
