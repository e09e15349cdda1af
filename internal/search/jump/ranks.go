package jump

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// A ranking stands for integers that only put things in order, as those of Miller, Tucker and
// Zemlin do in a tour. They exist if the arcs in force have no cycle, and no path that is too long.
// One new arc may shift them all, so they are worked out rather than searched for.
type ranking struct {
	nodes []node
	arcs  []arc
	row   uint32 // a row without terms, whose value is the disorder
}

type node struct {
	v      wcnf.Var
	bounds interval
}

// An arc says that one node's rank is at least gap above another's, if a variable has a value.
type arc struct {
	from, to uint32
	gap      int64
	guarded  bool
	guard    wcnf.Var
	when     int64
}

// removeRanks takes out the integers without a price that are only in arcs and bounds.
func (m *model) removeRanks() {
	isRank, bounds := make([]bool, len(m.columns)), make([]interval, len(m.columns))
	for v, c := range m.columns {
		isRank[v], bounds[v].hi = c.top > 1 && c.price == 0, c.top
	}
	for i := range m.rows {
		if r := &m.rows[i]; r.isBound() {
			b, t := &bounds[r.terms[0].v], r.terms[0]
			b.lo, b.hi = max(b.lo, min(t.coef*r.lo, t.coef*r.hi)), min(b.hi, max(t.coef*r.lo, t.coef*r.hi))
		}
	}
	hasRank := func(r *row) bool { return slices.ContainsFunc(r.terms, func(t term) bool { return isRank[t.v] }) }
	for pass, changed := 0, true; changed; pass++ {
		if changed = false; pass == 5 {
			return // rather than unravel a long chain link by link
		}
		for i := range m.rows {
			r := &m.rows[i]
			if _, ok := m.asArc(r, isRank, bounds); !ok && !r.isBound() && hasRank(r) {
				for _, t := range r.terms {
					isRank[t.v], changed = false, true
				}
			}
		}
	}
	k, number := &m.ranking, make([]uint32, len(m.columns))
	for v := range wcnf.Var(len(m.columns)) {
		if isRank[v] {
			m.contradictory = m.contradictory || bounds[v].lo > bounds[v].hi
			number[v], k.nodes = uint32(len(k.nodes)), append(k.nodes, node{v, bounds[v]})
		}
	}
	for i := range m.rows {
		if r := &m.rows[i]; hasRank(r) {
			if a, ok := m.asArc(r, isRank, bounds); ok {
				a.from, a.to = number[a.from], number[a.to]
				k.arcs = append(k.arcs, a)
			}
			*r = row{}
		}
	}
	for _, n := range k.nodes {
		m.columns[n.v].top = 0
	}
}

func (r *row) isBound() bool {
	return len(r.terms) == 1 && abs(r.terms[0].coef) == 1 && r.isHard() && !r.parity
}

// asArc reads a row as an arc between two variables.
func (m *model) asArc(r *row, isRank []bool, bounds []interval) (a arc, ok bool) {
	if len(r.terms) > 3 || !r.isHard() || r.parity {
		return a, false
	}
	var tails, heads int
	var relief int64
	a.gap = r.lo
	for _, t := range r.terms {
		switch {
		case isRank[t.v] && t.coef == -1:
			a.from, tails = uint32(t.v), tails+1
		case isRank[t.v] && t.coef == 1:
			a.to, heads = uint32(t.v), heads+1
		case m.columns[t.v].top > 1:
			return a, false
		default:
			a.guarded, a.guard, a.when, relief = true, t.v, min(max(-t.coef, 0), 1), abs(t.coef)
			a.gap -= min(t.coef, 0)
		}
	}
	_, most := m.span(r)
	return a, tails == 1 && heads == 1 && a.gap > 0 && r.hi >= most &&
		(!a.guarded || a.gap-relief <= bounds[a.to].lo-bounds[a.from].hi)
}

// A sorter ranks the nodes by Kahn's topological sort.
type sorter struct {
	*ranking
	ranks          []int64
	waiting, first []int32 // by node: the arcs into it that are left, and one more than its first arc out
	next           []int32 // by arc
	ready          []uint32
	cut            []uint32 // the arcs that the last sort could not keep
}

func newSorter(k *ranking) *sorter {
	n := len(k.nodes)
	return &sorter{ranking: k, ranks: make([]int64, n), waiting: make([]int32, n), first: make([]int32, n), next: make([]int32, len(k.arcs))}
}

// sort gives each node its least rank under some arcs. It returns the disorder:
// how many arcs it had to cut, since they close a cycle or make a rank too high.
func (s *sorter) sort(arcs []uint32) (disorder int64) {
	s.cut = s.cut[:0]
	clear(s.waiting)
	clear(s.first)
	for _, i := range arcs {
		a := &s.arcs[i]
		s.waiting[a.to]++
		s.next[i], s.first[a.from] = s.first[a.from], int32(i)+1
	}
	s.ready = s.ready[:0]
	for n := range s.nodes {
		if s.ranks[n] = s.nodes[n].bounds.lo; s.waiting[n] == 0 {
			s.ready = append(s.ready, uint32(n))
		}
	}
	for done, stuck := 0, 0; done < len(s.nodes); done++ {
		if done == len(s.ready) {
			for s.waiting[stuck] <= 0 {
				stuck++
			}
			s.waiting[stuck], s.ready = 0, append(s.ready, uint32(stuck))
		}
		n := s.ready[done]
		for i := s.first[n]; i > 0; i = s.next[i-1] {
			a := &s.arcs[i-1]
			if rank := s.ranks[n] + a.gap; s.waiting[a.to] <= 0 || rank > s.nodes[a.to].bounds.hi {
				s.cut = append(s.cut, uint32(i-1))
			} else {
				s.ranks[a.to] = max(s.ranks[a.to], rank)
			}
			if s.waiting[a.to]--; s.waiting[a.to] == 0 {
				s.ready = append(s.ready, a.to)
			}
		}
	}
	return int64(len(s.cut))
}

func (k *ranking) fill(values []int64) {
	var inForce []uint32
	for i, a := range k.arcs {
		if !a.guarded || values[a.guard] == a.when {
			inForce = append(inForce, uint32(i))
		}
	}
	s := newSorter(k)
	s.sort(inForce)
	for i, n := range k.nodes {
		values[n.v] = s.ranks[i]
	}
}
