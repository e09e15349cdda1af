package start

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// cover satisfies hard clauses by the greedy rule for set covering (Chvátal, 1979), and returns the ticks.
// It changes only variables that break no hard clause: first those that satisfy most for the votes that they lose.
func cover(f *wcnf.Formula, votes []float64, values wcnf.Assignment) (work int64) {
	c := covering{formula: f, trues: make([]int32, f.NumClauses())}
	candidates := c.count(values)
	if len(candidates) == 0 {
		return int64(f.NumLits())
	}
	// Ranks only fall, so a literal is counted again as its turn comes, and not whenever a clause is satisfied.
	const ranksPerOctave, octaves = 8, 128
	var waiting [ranksPerOctave*octaves + 1][]wcnf.Lit
	rank := func(l wcnf.Lit) int {
		ratio := float64(c.open(l)) / max(math.Abs(votes[l.Var()]), 1e-3)
		return int(max(ranksPerOctave*(math.Log2(ratio)+octaves/2+8), 0))
	}
	for _, l := range candidates {
		r := rank(l)
		waiting[r] = append(waiting[r], l)
	}
	chosen := candidates[:0]
	for r := len(waiting) - 1; r > 0; r-- {
		for _, l := range waiting[r] {
			if now := rank(l); now < r {
				waiting[now] = append(waiting[now], l)
			} else {
				c.add(l, 1)
				chosen = append(chosen, l)
			}
		}
	}
	for _, l := range slices.Backward(chosen) {
		if c.isNeeded(l) {
			values.Set(l)
		} else {
			c.add(l, -1)
		}
	}
	return int64(3*f.NumLits()) + c.work
}

// covering counts the true literals of each hard clause. A soft one counts as satisfied twice.
type covering struct {
	formula *wcnf.Formula
	trues   []int32
	work    int64
}

// count starts at values, and returns the literals that hard clauses lack, if no hard clause has their opposite.
func (c *covering) count(values wcnf.Assignment) (candidates []wcnf.Lit) {
	f := c.formula
	held, lacked := make([]bool, len(values)), make([]bool, len(values))
	for i := range c.trues {
		if !f.IsHard(i) {
			c.trues[i] = 2
			continue
		}
		for _, l := range f.Clause(i) {
			if values.Holds(l) {
				c.trues[i]++
				held[l.Var()] = true
			} else {
				lacked[l.Var()] = true
			}
		}
	}
	for v := range wcnf.Var(len(values)) {
		if lacked[v] && !held[v] {
			candidates = append(candidates, values.Lit(v).Not())
		}
	}
	return candidates
}

func (c *covering) clausesOf(l wcnf.Lit) []uint32 {
	clauses := c.formula.Occurrences().Of(l)
	c.work += int64(4 + len(clauses)/2)
	return clauses
}

// open returns how many falsified clauses l would satisfy.
func (c *covering) open(l wcnf.Lit) (n int) {
	for _, i := range c.clausesOf(l) {
		if c.trues[i] == 0 {
			n++
		}
	}
	return n
}

func (c *covering) add(l wcnf.Lit, delta int32) {
	for _, i := range c.clausesOf(l) {
		c.trues[i] += delta
	}
}

func (c *covering) isNeeded(l wcnf.Lit) bool {
	return slices.ContainsFunc(c.clausesOf(l), func(i uint32) bool { return c.trues[i] == 1 })
}
