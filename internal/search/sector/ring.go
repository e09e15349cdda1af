// Package sector divides a formula among processes that each keep a solution of their own,
// and merges what one has gained into the solution of another.
package sector

import (
	"math"
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

// gap is the part of a sector that its owner leaves alone, so that the changes of two owners do not touch.
const gap = 0.1

// Ring is a cyclic order of the variables, in which an arc is a compact part of the formula.
// It depends only on the formula and the number of sectors, so processes need not exchange it.
type Ring struct {
	order    []wcnf.Var
	position []uint32
	cuts     int
}

// NewRing orders f for about that many sectors, by bisecting it breadth first.
func NewRing(f *wcnf.Formula, sectors int) *Ring {
	n := f.NumVars()
	r := &Ring{order: make([]wcnf.Var, n), position: make([]uint32, n), cuts: cutsFor(sectors)}
	for v := range r.order {
		r.order[v] = wcnf.Var(n - 1 - v)
	}
	b := bisection{formula: f, waiting: make([]bool, n), scanned: make([]uint32, f.NumClauses()+f.NumSums())}
	b.bisect(r.order, r.cuts)
	for i, v := range r.order {
		r.position[v] = uint32(i)
	}
	return r
}

func cutsFor(sectors int) int { return bits.Len(uint(max(sectors, 1) - 1)) }

// Suits reports whether NewRing would give the same order for that many sectors.
func (r *Ring) Suits(sectors int) bool { return r.cuts == cutsFor(sectors) }

type bisection struct {
	formula *wcnf.Formula
	waiting []bool   // by variable: it is in the part, and not queued yet
	scanned []uint32 // by clause, then sum: the last part that read it
	part    uint32
	queue   []wcnf.Var
}

// bisect sorts a part by the distance from its last variable, which the cut before left at a rim. Then it does so in each half.
func (b *bisection) bisect(part []wcnf.Var, cuts int) {
	if cuts == 0 {
		return
	}
	b.part, b.queue = b.part+1, b.queue[:0]
	for _, v := range part {
		b.waiting[v] = true
	}
	for seed, next := len(part)-1, 0; len(b.queue) < len(part); seed-- {
		for b.enqueue(part[seed]); next < len(b.queue); next++ {
			b.enqueueNeighbors(b.queue[next])
		}
	}
	copy(part, b.queue)
	b.bisect(part[:len(part)/2], cuts-1)
	b.bisect(part[len(part)/2:], cuts-1)
}

func (b *bisection) enqueue(v wcnf.Var) {
	if b.waiting[v] {
		b.waiting[v], b.queue = false, append(b.queue, v)
	}
}

func (b *bisection) enqueueNeighbors(v wcnf.Var) {
	f, index := b.formula, b.formula.Occurrences()
	for _, c := range index.OfVar(v) {
		if b.scanned[c] != b.part {
			b.scanned[c] = b.part
			for _, l := range f.Clause(int(c)) {
				b.enqueue(l.Var())
			}
		}
	}
	for _, m := range index.SumsOf(v) {
		if mark := &b.scanned[f.NumClauses()+int(m.Sum)]; *mark != b.part {
			*mark = b.part
			for _, t := range f.Sum(int(m.Sum)).Terms {
				b.enqueue(t.Lit.Var())
			}
		}
	}
}

// Sector is the arc of a ring that one process works on. The zero value is the whole formula.
type Sector struct {
	ring         *Ring
	start, width int
}

// Sector returns one of count equal arcs, which overlap if they would have fewer than least variables.
// All move on by one gap for each unit of phase, so that no boundary stays and no process keeps the easy part.
func (r *Ring) Sector(place, count int, phase float64, least int) Sector {
	n := len(r.order)
	width := max(n/count, least, 1)
	if width >= n {
		return Sector{}
	}
	turn := math.Mod((float64(place)+gap*phase)/float64(count), 1)
	return Sector{r, int(turn*float64(n)) % n, width}
}

// Owns reports whether v is in the sector.
func (s Sector) Owns(v wcnf.Var) bool {
	if s.ring == nil {
		return true
	}
	offset := int(s.ring.position[v]) - s.start
	if offset < 0 {
		offset += len(s.ring.order)
	}
	return offset < s.width
}

// Part returns the sector's share of the variables.
func (s Sector) Part() float64 {
	if s.ring == nil {
		return 1
	}
	return float64(s.width) / float64(len(s.ring.order))
}

// Vars returns the variables to work on, or nil for all. The gap is at the trailing
// end, so its last changes have time to reach the process that takes it over.
func (s Sector) Vars() (vars []wcnf.Var) {
	for i := int(gap * float64(s.width)); i < s.width; i++ {
		vars = append(vars, s.ring.order[(s.start+i)%len(s.ring.order)])
	}
	return vars
}
