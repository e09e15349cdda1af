package shop

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	none = -1
	// A shorter chain of implications is no integer.
	leastRungs = 3
	// maxRungs leaves a value, and one more for an absent operation, room in 16 bits.
	maxRungs = math.MaxUint16 - 2
)

// A ladder is an integer in the order encoding, on consecutive variables. Rung t holds if the value exceeds t.
type ladder struct {
	first wcnf.Lit // rung 0
	top   int32    // the greatest value, and the number of rungs
}

func (d ladder) rung(t int32) wcnf.Lit { return (d.first.Var() + wcnf.Var(t)).Lit(d.first.IsPos()) }

// bound returns the rung that l is on, and whether l says that the value exceeds it.
func (d ladder) bound(l wcnf.Lit) (t int32, exceeds bool) {
	return int32(l.Var() - d.first.Var()), l.IsPos() == d.first.IsPos()
}

func (d ladder) value(a wcnf.Assignment) (v int32) {
	for v < d.top && a.Holds(d.rung(v)) {
		v++
	}
	return v
}

func (d ladder) set(a wcnf.Assignment, v int32) {
	for t := range d.top {
		a[d.rung(t).Var()] = t < v == d.first.IsPos()
	}
}

// findLadders returns the ladders of f, and each variable's or none.
func findLadders(f *wcnf.Formula) (ladders []ladder, of []int32) {
	links := make([]int8, f.NumVars()) // 1 if the next variable implies this one, -1 if this implies the next
	for c := range f.NumClauses() {
		if lits := f.Clause(c); len(lits) == 2 && f.IsHard(c) {
			if low, high := min(lits[0], lits[1]), max(lits[0], lits[1]); high.Var() == low.Var()+1 && low.IsPos() != high.IsPos() {
				if links[low.Var()] = -1; low.IsPos() {
					links[low.Var()] = 1
				}
			}
		}
	}
	of = make([]int32, f.NumVars())
	for from, to := 0, 0; from < len(links); from = to {
		for to = from + 1; links[from] != 0 && links[to-1] == links[from]; {
			to++
		}
		id := int32(none)
		if rungs := to - from; rungs >= leastRungs && rungs <= maxRungs {
			id, ladders = int32(len(ladders)), append(ladders, ladder{wcnf.Var(from).Lit(links[from] > 0), int32(rungs)})
		}
		for v := from; v < to; v++ {
			of[v] = id
		}
	}
	return ladders, of
}
