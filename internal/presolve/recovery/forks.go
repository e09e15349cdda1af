package recovery

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// forks finds the variables with a literal whose clauses fall into groups that nothing nearby joins.
// Within an encoding, a literal's clauses lie on short cycles. A decision's clauses in two encodings do not.
type forks struct {
	next  wcnf.Var
	kinds []forkKind // by variable

	visit   int32
	seen    []int32   // by variable: the last visit that reached it
	from    []int32   // by variable: from which of the literal's clauses
	sets    flat.Sets // of those clauses
	growing bool      // new variables join the groups
	groups  int
	near    []wcnf.Var
}

// forkKind says how far the groups stay apart. A BDD's cycles can be longer than those through small trees and their inputs.
type forkKind uint8

const (
	nearFork forkKind = iota + 1 // no clause has neighbours from two groups
	midFork                      // within a few steps
	farFork                      // within reach
)

// reach is the most variables, beyond the neighbours, and the most clauses of each that are followed.
const reach = 48

// advance looks at some more variables, and reports whether that was all.
func (f *forks) advance(m *remainder, meter *meter) (done bool) {
	if n := len(m.known); f.kinds == nil {
		f.kinds, f.seen, f.from = make([]forkKind, n), make([]int32, n), make([]int32, n)
	}
	for limit := meter.ticks + 100_000; int(f.next) < len(m.known) && meter.ticks < limit; f.next++ {
		if l := f.next.Pos(); !m.known[f.next] && !m.isFixed(l) {
			f.kinds[f.next] = max(f.kindOf(m, l, meter), f.kindOf(m, l.Not(), meter))
		}
		meter.charge(1)
	}
	return int(f.next) == len(m.known)
}

func (f *forks) kindOf(m *remainder, l wcnf.Lit, meter *meter) forkKind {
	f.visit++
	f.sets, f.near, f.groups, f.growing = f.sets[:0], f.near[:0], 0, true
	for _, c := range m.occurrences.of(l) {
		if !m.gone[c] {
			group := int32(len(f.sets))
			f.sets, f.groups = append(f.sets, alone), f.groups+1
			f.touch(m, c, l.Var(), group, meter)
		}
	}
	neighbours := len(f.near)
	for kind, count := range [...]int{neighbours, neighbours + reach/8, neighbours + reach} {
		f.growing = kind > 0
		for i := 0; f.groups > 1 && i < min(len(f.near), count); i++ {
			clauses := m.occurrences.ofVar(f.near[i])
			for _, c := range clauses[:min(len(clauses), reach)] {
				if !m.gone[c] {
					f.touch(m, c, l.Var(), f.from[f.near[i]], meter)
				}
			}
		}
		if f.groups < 2 {
			return forkKind(kind)
		}
	}
	return farFork
}

// touch puts the variables of a clause into a group, and unites that with those that have them already.
func (f *forks) touch(m *remainder, c uint32, centre wcnf.Var, group int32, meter *meter) {
	clause := m.f.Clause(int(c))
	for _, l := range clause[:min(len(clause), reach)] {
		switch v := l.Var(); {
		case v == centre || m.isFixed(l):
		case f.seen[v] != f.visit && !f.growing:
		case f.seen[v] != f.visit:
			f.seen[v], f.from[v] = f.visit, group
			if !m.known[v] {
				f.near = append(f.near, v)
			}
		default:
			if a, b := f.sets.Root(group), f.sets.Root(f.from[v]); a != b {
				f.sets.Join(a, b)
				f.groups--
			}
		}
	}
	meter.charge(2 + min(len(clause), reach))
}
