package branch

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// choice is what the search knows about branching on each literal.
type choice struct {
	// Pseudocosts (Bénichou et al., 1971): the rise in cost for each unit that a literal's value had to rise.
	rises  []mean
	all    mean
	member []bool // of an at-most-one
	digits lp.Digits
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

func (c *choice) reset(f *wcnf.Formula) {
	c.rises, c.all = append(c.rises[:0], make([]mean, 2*f.NumVars())...), mean{1e-9, 1e-9}
	c.digits = lp.FindDigits(f)
	c.member = append(c.member[:0], make([]bool, 2*f.NumVars())...)
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.IsGroup() {
			for _, t := range sum.Terms {
				c.member[t.Lit] = true
			}
		}
	}
}

func (c *choice) pseudocost(l wcnf.Lit) float64 {
	if m := c.rises[l]; m.count > 0 {
		return m.sum / m.count
	}
	return c.all.sum / c.all.count
}

// measure notes what the latest branch has cost.
func (s *Search) measure(status lp.Status, cutoff float64) {
	if len(s.path) == 0 {
		return
	}
	n, cost := &s.path[len(s.path)-1], s.relaxation.Cost()
	if status == lp.Beyond && !math.IsInf(cutoff, 1) {
		cost = max(cost, cutoff)
	}
	if !n.measured && n.value < 1-integral {
		rise := max(cost-n.cost, 0) / max(1-n.value, 0.01)
		s.choice.rises[n.lit].add(rise)
		s.choice.all.add(rise)
	}
	n.measured = true
}

// choose returns the literal to try first, or NoLit if the relaxation's point is integral.
// Until there is a solution it dives, by the literal that is nearest to true. Digits come last.
func (s *Search) choose() wcnf.Lit {
	best, highest, diving := sat.NoLit, -1.0, s.judge.Cost() == search.NoCost
	s.remaining = 0
	digit, widest := sat.NoLit, int64(0)
	c, least := &s.choice, 1e-4*s.choice.all.sum/s.choice.all.count
	s.work += int64(len(s.values) / 2)
	for v := range wcnf.Var(len(s.values)) {
		x := s.relaxation.Value(v)
		if x < integral || x > 1-integral || s.propagator.IsAssigned(v) {
			continue
		}
		if s.work += 4; c.digits.Of(v) != nil {
			if l, size := s.bisect(c.digits.Of(v)); size > widest {
				digit, widest = l, size
			}
			continue
		}
		l := v.Lit(c.member[v.Pos()] || x > 0.5 && !c.member[v.Neg()])
		score := max(c.pseudocost(v.Pos())*(1-x), least) * max(c.pseudocost(v.Neg())*x, least)
		s.remaining += min(c.pseudocost(v.Pos())*(1-x), c.pseudocost(v.Neg())*x)
		if diving {
			if score = s.value(l) + 0.1*s.rng.Float64(); c.member[l] {
				score++
			}
		}
		if score > highest {
			best, highest = l, score
		}
	}
	if best == sat.NoLit {
		return digit
	}
	return best
}

// bisect returns the largest open digit of an integer, as the relaxation's value would set it, and its size.
func (s *Search) bisect(digits []wcnf.Term) (l wcnf.Lit, size int64) {
	var value, rest float64
	for _, t := range digits {
		if s.propagator.IsAssigned(t.Lit.Var()) {
			continue
		}
		if value += float64(t.Coef) * s.value(t.Lit); size == 0 {
			l, size = t.Lit, t.Coef
		} else {
			rest += float64(t.Coef)
		}
	}
	if s.work += int64(len(digits)); value < (float64(size)+rest)/2 {
		l = l.Not()
	}
	return l, size
}
