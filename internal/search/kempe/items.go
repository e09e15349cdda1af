package kempe

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

// findItems returns the item of each variable, or none. An item is a set of decisions of which a fixed
// number is true, such as the times of one course. That is found by trying flips on a solution, so the
// encoding of the count does not matter. A wrong guess only wastes moves.
func (m *model) findItems(solution wcnf.Assignment, rng *random.Source) []int32 {
	p := prober{model: m, rng: rng, on: make([]bool, len(m.vars)), allOff: make([]bool, len(m.vars)), mark: make([]int32, len(m.vars))}
	for d, v := range m.vars {
		p.on[d] = solution[v]
	}
	var candidates []int32
	conserves := make([]bool, m.inputs.Count())
	for b := range m.inputs.Count() {
		if conserves[b] = p.conserves(b); conserves[b] {
			candidates = append(candidates, b)
		}
	}
	// The largest go first, since a few inputs may resist flips by chance.
	slices.SortStableFunc(candidates, func(a, b int32) int { return len(m.inputs.Of(b)) - len(m.inputs.Of(a)) })
	itemOf, items := slices.Repeat([]int32{none}, m.formula.NumVars()), int32(0)
	for _, b := range candidates {
		inputs := m.inputs.Of(b)
		p.focus(b)
		isPart := func(u use) bool {
			return conserves[u.block] && len(m.inputs.Of(u.block)) < len(inputs) && p.inFocus(u.block)
		}
		taken := func(d int32) bool { return itemOf[m.vars[d]] != none }
		inNoPart := func(d int32) bool { return !slices.ContainsFunc(m.uses.Of(d), isPart) }
		if !slices.ContainsFunc(inputs, taken) && slices.ContainsFunc(inputs, inNoPart) { // else it unites several items
			for _, d := range inputs {
				itemOf[m.vars[d]] = items
			}
			items++
		}
	}
	return itemOf
}

// prober tries flips on the inputs of the block in focus.
type prober struct {
	*model
	rng        *random.Source
	on, allOff []bool
	mark       []int32
	stamp      int32
}

func (p *prober) focus(block int32) {
	p.stamp++
	for _, d := range p.inputs.Of(block) {
		p.mark[d] = p.stamp
	}
	p.ticks += int64(2 * len(p.inputs.Of(block)))
}

// inFocus reports whether a block has no other inputs than the one in focus.
func (p *prober) inFocus(block int32) bool {
	return !slices.ContainsFunc(p.inputs.Of(block), func(d int32) bool { return p.mark[d] != p.stamp })
}

// conserves reports whether the constraints among a block's inputs refuse to make one more true, or one fewer.
func (p *prober) conserves(block int32) bool {
	const tries = 16
	p.focus(block)
	var byValue [2][]int32
	for _, d := range p.inputs.Of(block) {
		if p.on[d] {
			byValue[0] = append(byValue[0], d)
		} else {
			byValue[1] = append(byValue[1], d)
		}
	}
	if p.isChoice(block) {
		return len(byValue[0]) == 1
	}
	for i := range tries {
		if from := byValue[i%2]; len(from) == 0 || !p.refuses(from[p.rng.Below(len(from))]) {
			return false
		}
	}
	return true
}

// isChoice reports whether a block is one positive clause. Encoders often leave out that at most one holds.
func (p *prober) isChoice(block int32) bool {
	inputs := p.inputs.Of(block)
	if len(inputs) != int(p.first[block+1]-p.first[block]) || len(inputs) < 3 {
		return false
	}
	return p.complete(block, p.allOff) == infeasible
}

func (p *prober) refuses(d int32) bool {
	p.on[d] = !p.on[d]
	defer func() { p.on[d] = !p.on[d] }()
	p.ticks += int64(len(p.excluded.Of(d)) + len(p.uses.Of(d)))
	clashes := func(u neighbor) bool { return p.on[u.decision] && p.mark[u.decision] == p.stamp }
	fails := func(u use) bool { return p.inFocus(u.block) && p.complete(u.block, p.on) == infeasible }
	return p.on[d] && slices.ContainsFunc(p.excluded.Of(d), clashes) || slices.ContainsFunc(p.uses.Of(d), fails)
}

// widen adds to the cutset what excludes decisions of two items, and reports whether there was any.
func widen(cut []bool, excluded flat.Lists[int32], itemOf []int32) (widened bool) {
	for v := range excluded.Count() {
		first := int32(none)
		for _, u := range excluded.Of(v) {
			if first == none {
				first = itemOf[u]
			} else if !cut[v] && itemOf[u] != none && itemOf[u] != first {
				cut[v], widened = true, true
			}
		}
	}
	return widened
}

// findPartners lists for each decision the two of its item that it shares most clauses with, such as
// the hours before and after. Where partners are true together, they often have to move together.
func (m *model) findPartners(clausesOf flat.Lists[int32]) {
	const most, longest = 2, 6
	blockOf := slices.Repeat([]int32{none}, m.formula.NumClauses())
	for item := range m.items.Count() {
		for _, c := range clausesOf.Of(item) {
			blockOf[c] = item
		}
	}
	shared := make([]int32, len(m.vars))
	var met []int32
	for d, v := range m.vars {
		for _, c := range m.formula.Occurrences().OfVar(v) {
			if lits := m.formula.Clause(int(c)); blockOf[c] != none && len(lits) <= longest {
				for _, l := range lits {
					if e := m.decision[l.Var()]; e != none && e != int32(d) {
						if shared[e]++; shared[e] == 1 {
							met = append(met, e)
						}
					}
				}
			}
		}
		slices.SortStableFunc(met, func(a, b int32) int { return int(shared[b] - shared[a]) })
		m.partners.Add(met[:min(most, len(met))]...)
		m.partners.Close()
		for _, e := range met {
			shared[e] = 0
		}
		met = met[:0]
	}
}
