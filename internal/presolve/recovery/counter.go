package recovery

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// A soft bound on a count is often a counter whose outputs are priced one by one.
// Such a block is no sum over its inputs, but it is one with the outputs as slack.

// output is a priced variable that only one block constrains.
type output struct {
	dear  wcnf.Lit // the literal that costs
	price uint64
	from  int // the least count at which it must hold
}

// findOutputs returns the outputs among a block's inputs, and the block's clauses together with theirs.
func (m *remainder) findOutputs(b *block, p *partition, meter *meter) (outputs []output, clauses []uint32) {
	inputs := b.vars[reserved:][:b.inputs]
	for i, v := range inputs {
		b.names[v] = input(i).Var()
	}
	for _, v := range inputs {
		if !m.given[v] || m.read[v] {
			continue
		}
		if out, own, ok := m.asOutput(v, b, p, meter); ok {
			outputs, clauses = append(outputs, out), append(clauses, own...)
		}
	}
	for _, v := range inputs {
		b.names[v] = 0
	}
	if meter.charge(len(inputs)); len(outputs) == 0 || len(inputs)-len(outputs) < 3 || 2*(len(b.vars)-reserved-b.inputs) < b.inputs-len(outputs) {
		return nil, nil
	}
	slices.Sort(clauses)
	return outputs, append(slices.Compact(clauses), b.clauses...)
}

// asOutput tests whether the clauses of v are soft units, the block's, or its own: over the block's inputs alone.
func (m *remainder) asOutput(v wcnf.Var, b *block, p *partition, meter *meter) (_ output, own []uint32, ok bool) {
	var prices [2]uint64
	left := len(b.clausesOfVar(b.names[v]))
	for _, c := range m.occurrences.ofVar(v) {
		if meter.charge(1); m.gone[c] {
			continue
		}
		clause := m.f.Clause(int(c))
		meter.charge(len(clause))
		switch {
		case !m.f.IsHard(int(c)):
			if len(clause) > 1 {
				return output{}, nil, false
			}
			prices[clause[0].Not()&1] += m.f.Weight(int(c))
		case slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return p.roles[l.Var()] == inner }):
			if left--; left < 0 {
				return output{}, nil, false
			}
		case slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return b.names[l.Var()] == 0 && !m.isFixed(l) }):
			return output{}, nil, false
		default:
			own = append(own, c)
		}
	}
	dear := v.Lit(prices[0] > prices[1])
	return output{dear: dear, price: prices[dear&1] - prices[dear.Not()&1]}, own, prices[0] != prices[1]
}

// asCounter returns the sums of a circuit whose outputs, and whose refusal, depend only on
// how many of its inputs hold. The outputs are given by their literals in the circuit.
func (f *fitter) asCounter(c *circuit, outputs []output) []finding {
	f.reset(c, pairsForeign)
	if sums := f.readCounter(outputs); sums != nil {
		return sums
	}
	f.verdict = outputs[len(outputs)/2].dear
	if !f.findSigns() {
		return nil
	}
	return f.readCounter(outputs)
}

// readCounter compares chains of ever larger sets, which must all give the same answers.
func (f *fitter) readCounter(outputs []output) []finding {
	const chains = 12
	first := f.chain(outputs)
	for range chains {
		for i := range f.in {
			j := f.rng.Below(i + 1)
			f.in[i], f.in[j] = f.in[j], f.in[i]
		}
		if !slices.EqualFunc(first, f.chain(outputs), slices.Equal) {
			return nil
		}
	}
	n := len(f.in)
	least, most, ok := interval(first[len(outputs)])
	if !ok {
		return nil
	}
	var surplus, shortage []output // the latter count the false inputs
	for i, out := range outputs {
		from, to, ok := interval(first[i])
		switch out.dear = f.circuit.vars[out.dear.Var()].Lit(out.dear.IsPos()); {
		case to < 0: // it never has to hold
		case ok && from > least && to == most:
			out.from = from
			surplus = append(surplus, out)
		case ok && from == least && to < most:
			out.from = n - to
			shortage = append(shortage, out)
		default:
			return nil
		}
	}
	if len(surplus)+len(shortage) == 0 {
		return nil
	}
	count := f.sum(&threshold{weights: slices.Repeat([]int64{1}, n), min: int64(least), max: int64(most)})
	opposite := count
	opposite.Terms = slices.Clone(count.Terms)
	negate(&opposite)
	return append(withSlack(count, surplus), withSlack(opposite, shortage)...)
}

// chain returns, as sets of bits, the counts at which each output holds, and last those that are allowed.
func (f *fitter) chain(outputs []output) [][]uint64 {
	counts := make([][]uint64, len(outputs)+1)
	f.verdict = refusal
	for from := 0; from <= len(f.in); from += 64 {
		for i := range f.point {
			f.point[i] = ^uint64(0) << max(i+1-from, 0)
		}
		allowed := f.allows(f.point) & (1<<(len(f.in)+1-from) - 1)
		for i, out := range outputs {
			counts[i] = append(counts[i], f.words[out.dear]&allowed)
		}
		counts[len(outputs)] = append(counts[len(outputs)], allowed)
		f.charge(8 * len(counts))
	}
	return counts
}

// interval returns the first and last member of a set of bits, and whether it has all between. An empty set ends at -1.
func interval(set []uint64) (from, to int, ok bool) {
	to, members := -1, 0
	for i, word := range set {
		if word == 0 {
			continue
		}
		if members == 0 {
			from = 64*i + bits.TrailingZeros64(word)
		}
		to, members = 64*i+bits.Len64(word)-1, members+bits.OnesCount64(word)
	}
	return from, to, members > 0 && members == to-from+1
}

// withSlack states the upper bound of a count, where each output pays for the counts up to the next.
// If they do not come in order by their prices alone, further sums put them in order.
func withSlack(count wcnf.Sum, outputs []output) (sums []finding) {
	if len(outputs) == 0 && count.Max == count.Total() {
		return nil
	}
	slices.SortFunc(outputs, func(a, b output) int { return cmp.Compare(a.from, b.from) })
	sum := wcnf.Sum{Terms: slices.Clone(count.Terms), Max: count.Max, Weight: wcnf.Hard}
	convex := true
	for i, out := range outputs {
		span := count.Max + 1 - int64(out.from)
		if i+1 < len(outputs) {
			span = int64(outputs[i+1].from - out.from)
		}
		if span > 0 {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: span, Lit: out.dear.Not()})
		}
		convex = convex && span == 1 && (i == 0 || outputs[i-1].price <= out.price)
	}
	sums = append(sums, finding{Sum: sum})
	for i := 1; !convex && i < len(outputs); i++ {
		order := []wcnf.Term{{Coef: 1, Lit: outputs[i].dear}, {Coef: 1, Lit: outputs[i-1].dear.Not()}}
		sums = append(sums, finding{Sum: wcnf.Sum{Terms: order, Max: 1, Weight: wcnf.Hard}})
	}
	return sums
}
