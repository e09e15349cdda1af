package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// exclusions is the graph of the literals that a binary clause forbids to hold together.
type exclusions struct {
	*meter
	rest   *remainder
	edges  flat.Lists[exclusion]
	shared []int32 // by literal: how many members of the present clique exclude it
}

type exclusion struct {
	other  wcnf.Lit
	clause uint32
}

func (g *exclusions) of(l wcnf.Lit) []exclusion { return g.edges.Of(int32(l)) }

func newExclusions(m *remainder, meter *meter) *exclusions {
	var clause []wcnf.Lit
	edges := flat.Gather(len(m.holds), func(add func(int32, exclusion)) {
		for _, c := range slices.Backward(m.open) {
			if clause = m.appendFree(clause[:0], c); len(clause) == 2 {
				add(int32(clause[0].Not()), exclusion{clause[1].Not(), c})
				add(int32(clause[1].Not()), exclusion{clause[0].Not(), c})
			}
		}
	})
	meter.charge(4*len(m.open) + len(m.holds) + len(edges.Items))
	return &exclusions{meter: meter, rest: m, edges: edges, shared: make([]int32, len(m.holds))}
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

// cover returns a clique as a sum, and marks its pairs unless covered is nil.
func (g *exclusions) cover(clique []wcnf.Lit, covered []bool) finding {
	group := finding{Sum: wcnf.Sum{Max: 1, Weight: wcnf.Hard}, proved: true}
	for _, l := range clique {
		g.shared[l], group.Terms = 1, append(group.Terms, wcnf.Term{Coef: 1, Lit: l})
	}
	for _, l := range clique {
		for _, e := range g.of(l) {
			if covered != nil && g.shared[e.other] == 1 {
				covered[e.clause] = true
			}
		}
		g.charge(len(g.of(l)))
	}
	for _, l := range clique {
		g.shared[l] = 0
	}
	return group
}

// exactlyOnes returns the at-most-one groups of which a clause asks for at least one.
// It marks their pairs in covered, unless that is nil.
func (g *exclusions) exactlyOnes(covered []bool) (groups []finding) {
	var clause, clique []wcnf.Lit
	limit := g.ticks + int64(4*len(g.rest.open)+10*len(g.edges.Items))
	for i := 0; i < len(g.rest.open) && len(g.edges.Items) > 0 && g.ticks < limit; i++ {
		clause = g.rest.appendFree(clause[:0], g.rest.open[i])
		g.charge(2)
		if len(clause) < 3 || slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return len(g.of(l)) < len(clause)-1 }) {
			continue
		}
		// Three with an encoder's variable among them are a gate.
		if covered != nil && len(clause) == 3 && slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return !g.rest.known[l.Var()] }) {
			continue
		}
		if clique = g.grow(clique[:0], clause, true); len(clique) == len(clause) {
			groups = append(groups, g.cover(clique, covered))
		}
	}
	return groups
}

// atMostOnes returns groups among the pairs that are not covered yet, and marks theirs.
func (g *exclusions) atMostOnes(covered []bool) (groups []finding) {
	var candidates, clique []wcnf.Lit
	limit := g.ticks + int64(len(g.shared)+6*len(g.edges.Items))
	for l := wcnf.Lit(0); int(l) < len(g.shared) && g.ticks < limit; l++ {
		candidates = append(candidates[:0], l)
		for _, e := range g.of(l) {
			if !covered[e.clause] {
				candidates = append(candidates, e.other)
			}
		}
		g.charge(1 + len(g.of(l)))
		if len(candidates) < 4 {
			continue
		}
		// A clique that is a small part of a literal's neighbours is an accident of a dense graph.
		if clique = g.grow(clique[:0], candidates, false); len(clique) >= max(4, len(candidates)/4) {
			groups = append(groups, g.cover(clique, covered))
		}
	}
	return groups
}
