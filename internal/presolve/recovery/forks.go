package recovery

import "github.com/slimsat/slimsat/wcnf"

// forks finds the variables with a literal whose clauses fall into groups that nothing nearby joins.
// Within an encoding, a literal's clauses lie on short cycles. A decision's clauses in two encodings do not.
type forks struct {
	next   wcnf.Var
	isFork []bool

	visit  int32
	seen   []int32 // by variable: the last visit that reached it
	from   []int32 // by variable: from which of the literal's clauses
	parent []int32 // union-find over those clauses
	groups int
	near   []wcnf.Var
}

// reach is the most clauses of one variable that are followed.
const reach = 48

// advance looks at some more variables, and reports whether that was all.
func (f *forks) advance(m *remainder, meter *meter) (done bool) {
	if n := len(m.known); f.isFork == nil {
		f.isFork, f.seen, f.from = make([]bool, n), make([]int32, n), make([]int32, n)
	}
	for limit := meter.ticks + 100_000; int(f.next) < len(m.known) && meter.ticks < limit; f.next++ {
		if l := f.next.Pos(); !m.known[f.next] && !m.isFixed(l) {
			f.isFork[f.next] = f.splits(m, l, meter) || f.splits(m, l.Not(), meter)
		}
		meter.charge(1)
	}
	return int(f.next) == len(m.known)
}

func (f *forks) splits(m *remainder, l wcnf.Lit, meter *meter) bool {
	occurrences := m.f.Occurrences()
	f.visit++
	f.parent, f.near, f.groups = f.parent[:0], f.near[:0], 0
	for _, c := range occurrences.Of(l) {
		if !m.gone[c] {
			group := int32(len(f.parent))
			f.parent, f.groups = append(f.parent, group), f.groups+1
			f.touch(m, c, l.Var(), group, meter)
		}
	}
	for _, v := range f.near { // only the neighbours, although the list grows
		if f.groups < 2 {
			break
		}
		clauses := occurrences.OfVar(v)
		for _, c := range clauses[:min(len(clauses), reach)] {
			if !m.gone[c] {
				f.touch(m, c, l.Var(), f.from[v], meter)
			}
		}
	}
	return f.groups > 1
}

// touch puts the variables of a clause into a group, and unites that with those that have them already.
func (f *forks) touch(m *remainder, c uint32, centre wcnf.Var, group int32, meter *meter) {
	clause := m.f.Clause(int(c))
	for _, l := range clause[:min(len(clause), reach)] {
		switch v := l.Var(); {
		case v == centre || m.isFixed(l):
		case f.seen[v] != f.visit:
			f.seen[v], f.from[v] = f.visit, group
			if !m.known[v] {
				f.near = append(f.near, v)
			}
		default:
			if a, b := root(f.parent, group), root(f.parent, f.from[v]); a != b {
				f.parent[a] = b
				f.groups--
			}
		}
	}
	meter.charge(2 + min(len(clause), reach))
}
