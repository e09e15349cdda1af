package kempe

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// A variable in this many exclusions looks like a choice, and a piece of this many variables like a whole constraint.
const manyExclusions, leastPiece = 3, 8

// isClash reports whether c says that two variables are not both true. A hard clash is an exclusion.
func isClash(f *wcnf.Formula, c int) bool {
	lits := f.Clause(c)
	return len(lits) == 2 && !lits[0].IsPos() && !lits[1].IsPos()
}

func isExclusion(f *wcnf.Formula, c int) bool { return f.IsHard(c) && isClash(f, c) }

// exclusions lists for each variable those that it excludes.
func exclusions(f *wcnf.Formula) flat.Lists[int32] {
	return flat.Gather(f.NumVars(), func(add func(int32, int32)) {
		for c := range f.NumClauses() {
			if isExclusion(f, c) {
				a, b := int32(f.Clause(c)[0].Var()), int32(f.Clause(c)[1].Var())
				add(a, b)
				add(b, a)
			}
		}
	})
}

// guessCutset marks the variables that look like decisions. Without its exclusions and summaries,
// a formula of this kind falls into pieces, and the decisions are where an exclusion joins two pieces.
func guessCutset(f *wcnf.Formula, excluded flat.Lists[int32]) []bool {
	summary := summaries(f, excluded)
	isSummary := func(l wcnf.Lit) bool { return summary[l.Var()] }
	isChoice := func(l wcnf.Lit) bool { return len(excluded.Of(int32(l.Var()))) >= manyExclusions }
	links := func(c int) bool { return f.IsHard(c) && !isClash(f, c) && !slices.ContainsFunc(f.Clause(c), isSummary) }
	pieces := connect(f, summary, func(c int) bool { return links(c) && !all(f.Clause(c), isChoice) })
	// A side constraint on choices would join pieces that are whole without it, and a few dozen would join them all.
	whole := make([]bool, f.NumVars())
	for v := range whole {
		whole[v] = pieces.Size(int32(v)) >= leastPiece
	}
	isWhole := func(l wcnf.Lit) bool { return whole[l.Var()] }
	join(pieces, f, summary, func(c int) bool { return links(c) && !all(f.Clause(c), isWhole) })
	cut := make([]bool, f.NumVars())
	for v := range excluded.Count() {
		elsewhere := func(u int32) bool { return !summary[u] && pieces.Root(u) != pieces.Root(v) }
		cut[v] = !summary[v] && slices.ContainsFunc(excluded.Of(v), elsewhere)
	}
	return cut
}

func all(lits []wcnf.Lit, is func(wcnf.Lit) bool) bool {
	return !slices.ContainsFunc(lits, func(l wcnf.Lit) bool { return !is(l) })
}

// summaries marks the variables that say that one of several choices is made, such as that a teacher
// is busy at some time. A variable in an at-most-one of three or more is a choice itself.
func summaries(f *wcnf.Formula, excluded flat.Lists[int32]) []bool {
	const several, tries = 3, 8
	choices := make([]int32, f.NumVars())
	for c := range f.NumClauses() {
		if lits := f.Clause(c); len(lits) == 2 && lits[0].IsPos() != lits[1].IsPos() {
			from, to := lits[0], lits[1]
			if from.IsPos() {
				from, to = to, from
			}
			if len(excluded.Of(int32(from.Var()))) > 0 {
				choices[to.Var()]++
			}
		}
	}
	summary, mark := make([]bool, f.NumVars()), make([]int32, f.NumVars())
	for v := range excluded.Count() {
		if choices[v] < several {
			continue
		}
		others := excluded.Of(v)
		for _, u := range others {
			mark[u] = v + 1
		}
		isMarked := func(w int32) bool { return mark[w] == v+1 }
		closesTriangle := func(u int32) bool { return slices.ContainsFunc(excluded.Of(u), isMarked) }
		summary[v] = !slices.ContainsFunc(others[max(len(others)-tries, 0):], closesTriangle)
	}
	return summary
}

// connect joins the variables outside cut that share a clause which links.
func connect(f *wcnf.Formula, cut []bool, links func(c int) bool) flat.Sets {
	sets := flat.NewSets(f.NumVars())
	join(sets, f, cut, links)
	return sets
}

func join(sets flat.Sets, f *wcnf.Formula, cut []bool, links func(c int) bool) {
	for c := range f.NumClauses() {
		if !links(c) {
			continue
		}
		first := int32(-1)
		for _, l := range f.Clause(c) {
			if v := int32(l.Var()); !cut[v] && first < 0 {
				first = v
			} else if !cut[v] {
				sets.Join(first, v)
			}
		}
	}
}
