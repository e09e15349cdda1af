package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// exclusions is the graph of the literals that a binary clause forbids to hold together.
type exclusions struct {
	*meter
	starts []int32
	edges  []exclusion
	shared []int32 // by literal: how many members of the present clique exclude it
}

type exclusion struct {
	other  wcnf.Lit
	clause uint32
}

func (g *exclusions) of(l wcnf.Lit) []exclusion { return g.edges[g.starts[l]:g.starts[l+1]] }

func newExclusions(m *remainder, clauses []uint32, meter *meter) *exclusions {
	g := &exclusions{meter: meter, starts: make([]int32, len(m.holds)+1), shared: make([]int32, len(m.holds))}
	var clause []wcnf.Lit
	for _, c := range clauses {
		if clause = m.appendFree(clause[:0], c); len(clause) == 2 {
			g.starts[clause[0].Not()]++
			g.starts[clause[1].Not()]++
		}
	}
	for l := 1; l < len(g.starts); l++ {
		g.starts[l] += g.starts[l-1]
	}
	g.edges = make([]exclusion, g.starts[len(m.holds)])
	for _, c := range clauses {
		if clause = m.appendFree(clause[:0], c); len(clause) == 2 {
			for i, l := range clause {
				g.starts[l.Not()]--
				g.edges[g.starts[l.Not()]] = exclusion{clause[1-i].Not(), c}
			}
		}
	}
	meter.charge(4*len(clauses) + len(g.starts) + len(g.edges))
	return g
}

// grow returns the clique that comes of adding each candidate that excludes all before it.
// If all is set, it stops at the first that does not.
func (g *exclusions) grow(clique, candidates []wcnf.Lit, all bool) []wcnf.Lit {
	for _, l := range candidates {
		if size := int32(len(clique)); g.shared[l] == size && len(g.of(l)) > 0 {
			clique = append(clique, l)
			for _, e := range g.of(l) {
				if g.shared[e.other] == size { // a repeated clause counts once
					g.shared[e.other]++
				}
			}
			g.charge(len(g.of(l)))
		} else if all {
			break
		}
	}
	if len(clique) > 0 {
		for _, e := range g.of(clique[0]) {
			g.shared[e.other] = 0
		}
	}
	return clique
}

// cover marks the clauses within a clique.
func (g *exclusions) cover(clique []wcnf.Lit, covered []bool) {
	for _, l := range clique {
		g.shared[l] = 1
	}
	for _, l := range clique {
		for _, e := range g.of(l) {
			covered[e.clause] = covered[e.clause] || g.shared[e.other] == 1
		}
		g.charge(len(g.of(l)))
	}
	for _, l := range clique {
		g.shared[l] = 0
	}
}

// findPairwise returns the at-most-one groups that the clauses state pair by pair, and marks those pairs.
// First come the groups of which a clause asks for at least one, then any that share no pair with another.
func findPairwise(m *remainder, clauses []uint32, covered []bool, meter *meter) (groups []finding) {
	g := newExclusions(m, clauses, meter)
	limit := meter.ticks + 20*int64(len(clauses)) + 1000
	var candidates, clique []wcnf.Lit
	add := func() {
		g.cover(clique, covered)
		group := finding{Sum: wcnf.Sum{Max: 1, Weight: wcnf.Hard}, proved: true}
		for _, l := range clique {
			group.Terms = append(group.Terms, wcnf.Term{Coef: 1, Lit: l})
		}
		groups = append(groups, group)
	}
	for i := 0; i < len(clauses) && len(g.edges) > 0 && meter.ticks < limit; i++ {
		candidates = m.appendFree(candidates[:0], clauses[i])
		meter.charge(2)
		if len(candidates) < 3 || slices.ContainsFunc(candidates, func(l wcnf.Lit) bool { return len(g.of(l)) < len(candidates)-1 }) {
			continue
		}
		if clique = g.grow(clique[:0], candidates, true); len(clique) == len(candidates) {
			add()
		}
	}
	for l := wcnf.Lit(0); int(l) < len(g.shared) && meter.ticks < limit; l++ {
		candidates = append(candidates[:0], l)
		for _, e := range g.of(l) {
			if !covered[e.clause] {
				candidates = append(candidates, e.other)
			}
		}
		meter.charge(1 + len(g.of(l)))
		if len(candidates) < 4 {
			continue
		}
		// A clique that is a small part of a literal's neighbours is an accident of a dense graph.
		if clique = g.grow(clique[:0], candidates, false); len(clique) >= max(4, len(candidates)/4) {
			add()
		}
	}
	return groups
}
