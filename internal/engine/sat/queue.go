package sat

import "math"

const noVar Var = math.MaxUint32

// queue orders variables by their last conflict: variable move-to-front (VMTF).
type queue struct {
	links       []link
	front, back Var
	cursor      Var // every variable nearer the front is assigned
	newest      int64
	oldest      int64
}

type link struct {
	ahead, behind Var
	stamp         int64 // falls from front to back
}

func (q *queue) reset() { *q = queue{links: q.links[:0], front: noVar, back: noVar, cursor: noVar} }

// add puts a new variable last, as encoders number their auxiliary variables last.
func (q *queue) add(v Var) {
	q.oldest--
	q.links = append(q.links, link{ahead: q.back, behind: noVar, stamp: q.oldest})
	if q.back == noVar {
		q.front, q.cursor = v, v
	} else {
		q.links[q.back].behind = v
	}
	q.back = v
}

// release notes that v is no longer assigned.
func (q *queue) release(v Var) {
	if q.links[v].stamp > q.links[q.cursor].stamp {
		q.cursor = v
	}
}

func (q *queue) moveToFront(v Var) {
	if v == q.front {
		return
	}
	old := q.links[v]
	q.links[old.ahead].behind = old.behind
	if v == q.back {
		q.back = old.ahead
	} else {
		q.links[old.behind].ahead = old.ahead
	}
	if v == q.cursor {
		q.cursor = old.ahead
	}
	q.newest++
	q.links[v] = link{ahead: noVar, behind: q.front, stamp: q.newest}
	q.links[q.front].ahead = v
	q.front = v
}

// next returns the first unassigned variable, which must exist, and the steps taken to it.
func (q *queue) next(values []int8) (v Var, steps int) {
	for v = q.cursor; values[v.Pos()] != unset; steps++ {
		v = q.links[v].behind
	}
	q.cursor = v
	return v, steps
}
