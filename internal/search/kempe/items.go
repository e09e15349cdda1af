package kempe

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

// layout is what is known of the items, by variable.
type layout struct {
	itemOf []int32 // or none
	// counts marks an inner variable of a block that seems only to count its item. No swap can break such a block.
	counts []bool
}

// findItems looks for items. An item is a set of decisions of which a fixed
// number is true, such as the times of one course. That is found by trying flips on a solution, so the
// encoding of the count does not matter. A wrong guess only wastes moves. It finds none if that takes over maxTicks.
func (m *model) findItems(solution wcnf.Assignment, rng *random.Source, maxTicks int64) layout {
	p := prober{model: m, rng: rng, on: make([]bool, len(m.vars)), scratch: make([]bool, len(m.vars)), mark: make([]int32, len(m.vars))}
	for d, v := range m.vars {
		p.on[d] = solution[v]
	}
	var candidates []int32
	conserves := make([]bool, m.inputs.Count())
	for b := range m.inputs.Count() {
		if m.ticks > maxTicks {
			return layout{slices.Repeat([]int32{none}, m.formula.NumVars()), nil}
		}
		if conserves[b] = p.conserves(b); conserves[b] {
			candidates = append(candidates, b)
		}
	}
	// The largest go first, since a few inputs may resist flips by chance.
	slices.SortStableFunc(candidates, func(a, b int32) int { return len(m.inputs.Of(b)) - len(m.inputs.Of(a)) })
	itemOf := slices.Repeat([]int32{none}, m.formula.NumVars())
	var sizes []int // by item
	counts := make([]bool, len(itemOf))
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
				itemOf[m.vars[d]] = int32(len(sizes))
			}
			sizes = append(sizes, len(inputs))
		}
		item := itemOf[m.vars[inputs[0]]]
		elsewhere := func(d int32) bool { return itemOf[m.vars[d]] != item }
		if item != none && sizes[item] == len(inputs) && !slices.ContainsFunc(inputs, elsewhere) && p.onlyCounts(b) {
			for _, v := range m.original[int(m.first[b])+len(inputs) : m.first[b+1]] {
				counts[v] = true
			}
		}
	}
	return layout{itemOf, counts}
}

// prober tries flips on the inputs of the block in focus.
type prober struct {
	*model
	rng         *random.Source
	on, scratch []bool // scratch is all false between uses
	mark        []int32
	stamp       int32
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

// onlyCounts reports whether the block in focus is free of cost, and takes any
// inputs with as many true as now, unless its item's other constraints refuse them too.
func (p *prober) onlyCounts(block int32) bool {
	const tries = 24
	inputs, solution := p.inputs.Of(block), p.on
	p.on, p.scratch = p.scratch, p.on
	for _, d := range inputs {
		p.on[d] = solution[d]
	}
	excuses := func(d int32) bool { return p.isBroken(d, block) }
	ok := len(p.softs.Of(block)) == 0
	for try := 0; try < tries && ok; try++ {
		for i, d := range inputs {
			e := inputs[p.rng.Below(i+1)]
			p.on[d], p.on[e] = p.on[e], p.on[d]
		}
		ok = p.complete(block, p.on, offerBacktracks) != infeasible || slices.ContainsFunc(inputs, excuses)
	}
	for _, d := range inputs {
		p.on[d] = false
	}
	p.on, p.scratch = p.scratch, p.on
	return ok
}

// isChoice reports whether a block is one positive clause. Encoders often leave out that at most one holds.
func (p *prober) isChoice(block int32) bool {
	inputs := p.inputs.Of(block)
	if len(inputs) != int(p.first[block+1]-p.first[block]) || len(inputs) < 3 {
		return false
	}
	return p.complete(block, p.scratch, moveBacktracks) == infeasible
}

func (p *prober) refuses(d int32) bool {
	p.on[d] = !p.on[d]
	defer func() { p.on[d] = !p.on[d] }()
	return p.isBroken(d, none)
}

// isBroken reports whether a constraint of d fails within the focus, other than in one block.
func (p *prober) isBroken(d, except int32) bool {
	p.ticks += int64(len(p.excluded.Of(d)) + len(p.uses.Of(d)))
	clashes := func(u neighbor) bool { return p.on[u.decision] && p.mark[u.decision] == p.stamp }
	fails := func(u use) bool {
		return u.block != except && p.inFocus(u.block) && p.complete(u.block, p.on, moveBacktracks) == infeasible
	}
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
