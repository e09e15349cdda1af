package sat

const (
	activityDecay = 0.95
	maxActivity   = 1e100
	absent        = -1
)

// heap orders variables by a decaying count of their conflicts (VSIDS).
type heap struct {
	activity  []float64
	position  []int32
	vars      []Var
	increment float64
}

func (h *heap) reset() {
	*h = heap{activity: h.activity[:0], position: h.position[:0], vars: h.vars[:0], increment: 1}
}

func (h *heap) add() {
	h.activity = append(h.activity, 0)
	h.position = append(h.position, absent)
}

func (h *heap) push(v Var) {
	if h.position[v] == absent {
		h.vars = append(h.vars, v)
		h.up(v, int32(len(h.vars)-1))
	}
}

func (h *heap) bump(v Var) {
	h.activity[v] += h.increment
	if h.position[v] != absent {
		h.up(v, h.position[v])
	}
}

func (h *heap) decay() {
	if h.increment /= activityDecay; h.increment > maxActivity {
		for v := range h.activity {
			h.activity[v] /= maxActivity
		}
		h.increment /= maxActivity
	}
}

// next returns the most active unassigned variable, which must exist, and the steps taken to it.
func (h *heap) next(values []int8) (v Var, steps int) {
	const popSteps = 8
	for values[h.vars[0].Pos()] != unset {
		last := h.vars[len(h.vars)-1]
		h.position[h.vars[0]] = absent
		h.vars = h.vars[:len(h.vars)-1]
		h.down(last)
		steps += popSteps
	}
	return h.vars[0], steps
}

// up settles v at or above position i.
func (h *heap) up(v Var, i int32) {
	for i > 0 && h.activity[h.vars[(i-1)/2]] < h.activity[v] {
		h.place(h.vars[(i-1)/2], i)
		i = (i - 1) / 2
	}
	h.place(v, i)
}

// down settles v at or below the root.
func (h *heap) down(v Var) {
	i, size := int32(0), int32(len(h.vars))
	for child := int32(1); child < size; child = 2*i + 1 {
		if child+1 < size && h.activity[h.vars[child+1]] > h.activity[h.vars[child]] {
			child++
		}
		if h.activity[h.vars[child]] <= h.activity[v] {
			break
		}
		h.place(h.vars[child], i)
		i = child
	}
	h.place(v, i)
}

func (h *heap) place(v Var, i int32) { h.vars[i], h.position[v] = v, i }
