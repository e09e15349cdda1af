package neighborhood

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// A cut is what a region holds of one sum. It is put together from the free
// variables and the sum's value, so that a long sum is never read.
type cut struct {
	sum         uint32
	start, size uint32 // in cuts.positions
	next        uint32 // the terms before this one are fixed again
	low, high   int64  // the least and greatest values that the free variables allow
}

type cuts struct {
	of        []uint32 // by sum: 1 + its place in all, or 0
	all       []cut
	positions []uint32 // of the freed terms in their sums
	terms     []wcnf.Term
}

// cutSums lists the free terms of each sum that has any, heaviest first.
func (r *Region) cutSums() {
	cs, values := &r.cuts, r.solution.Values()
	for _, c := range cs.all {
		cs.of[c.sum] = 0
	}
	if cs.all = cs.all[:0]; len(cs.of) == 0 {
		return
	}
	for _, v := range r.vars {
		for _, m := range r.index.SumsOf(v) {
			if cs.of[m.Sum] == 0 {
				value := r.solution.SumValue(m.Sum)
				cs.all = append(cs.all, cut{sum: m.Sum, low: value, high: value})
				cs.of[m.Sum] = uint32(len(cs.all))
			}
			c, change := &cs.all[cs.of[m.Sum]-1], changeOf(m, values[v])
			c.size, c.low, c.high = c.size+1, c.low+min(change, 0), c.high+max(change, 0)
		}
	}
	var end uint32
	for i := range cs.all {
		end += cs.all[i].size
		cs.all[i].start = end
	}
	cs.positions = slices.Grow(cs.positions[:0], int(end))[:end]
	for _, v := range slices.Backward(r.vars) {
		for _, m := range r.index.SumsOf(v) {
			c := &cs.all[cs.of[m.Sum]-1]
			c.start--
			cs.positions[c.start] = m.Term
		}
	}
	for _, c := range cs.all {
		slices.Sort(cs.positions[c.start : c.start+c.size])
	}
	r.work += int64(10 * end)
}

// changeOf returns what flipping a variable that has this value does to a sum.
func changeOf(m wcnf.Membership, value bool) int64 {
	if value {
		return -m.Delta
	}
	return m.Delta
}

// narrowCuts takes v, which is fixed again, out of its sums.
func (r *Region) narrowCuts(v wcnf.Var) {
	for _, m := range r.index.SumsOf(v) {
		c, change := &r.cuts.all[r.cuts.of[m.Sum]-1], changeOf(m, r.solution.Values()[v])
		c.low, c.high = c.low-min(change, 0), c.high-max(change, 0)
		r.fixForced(c)
	}
}

// fixForced fixes the terms of a hard sum that can have only one value.
func (r *Region) fixForced(c *cut) {
	sum := r.formula.Sum(int(c.sum))
	slack := min(sum.Max-c.low, c.high-sum.Min)
	if sum.Parity {
		slack = c.high - c.low - 1
	}
	for r.work += 2; sum.Weight == wcnf.Hard && c.next < c.size; c.next++ {
		t := sum.Terms[r.cuts.positions[c.start+c.next]]
		if t.Coef <= slack {
			return
		}
		if v := t.Lit.Var(); r.free[v] {
			r.fix(v)
			r.local.units = append(r.local.units, v)
		}
	}
}

// restrictSum adds the free terms of a sum to the local instance, with the fixed ones moved into its bounds.
func (r *Region) restrictSum(c *cut) {
	local, whole := &r.local, r.formula.Sum(int(c.sum))
	total := c.high - c.low
	sum := wcnf.Sum{Min: max(whole.Min-c.low, 0), Max: min(whole.Max-c.low, total), Parity: whole.Parity, Weight: whole.Weight}
	if sum.Parity {
		sum.Min = (whole.Min ^ c.low) & 1
	}
	if total == 0 || !sum.Parity && (sum.Min > sum.Max || sum.Min == 0 && sum.Max == total) {
		return // the free variables make no difference to it
	}
	if whole.Violation(r.solution.SumValue(c.sum)) > 0 {
		local.Cost += sum.Weight
	}
	sum.Terms = r.cuts.terms[:0]
	for _, position := range r.cuts.positions[c.start+c.next : c.start+c.size] {
		if t := whole.Terms[position]; r.free[t.Lit.Var()] {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: t.Coef, Lit: local.number[t.Lit.Var()].Lit(t.Lit.IsPos())})
		}
	}
	r.cuts.terms = sum.Terms
	r.work += int64(20 + 8*len(sum.Terms))
	switch lightest := sum.Terms[len(sum.Terms)-1].Coef; {
	case !sum.Parity && sum.Max == total && sum.Min <= lightest:
		local.addClauseOf(sum, 0)
	case !sum.Parity && sum.Min == 0 && total-sum.Max <= lightest:
		local.addClauseOf(sum, 1)
	default:
		local.builder.AddSum(sum)
	}
}

// addClauseOf adds the clause of a sum's literals, or with a flip of 1 of their negations.
func (l *Local) addClauseOf(sum wcnf.Sum, flip wcnf.Lit) {
	l.clause = l.clause[:0]
	for _, t := range sum.Terms {
		l.clause = append(l.clause, t.Lit^flip)
	}
	l.builder.Add(sum.Weight, l.clause...)
}

// insideSums reports whether all the variables that share a sum with v are free. The sums must be cut.
func (r *Region) insideSums(v wcnf.Var) bool {
	return !slices.ContainsFunc(r.index.SumsOf(v), func(m wcnf.Membership) bool {
		return int(r.cuts.all[r.cuts.of[m.Sum]-1].size) < len(r.formula.Sum(int(m.Sum)).Terms)
	})
}
