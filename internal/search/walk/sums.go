package walk

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// sums is the engine's state for the sums of a formula, which are all hard. A sum weighs by
// how far it is violated, in units of its mean coefficient, as in NuPBO (Chu et al., 2023).
type sums struct {
	sides    []side
	lits     []wcnf.Lit // of one side after another
	coefs    []int64    // of the same, descending in each side
	sidesOf  flat.Lists[membership]
	violated []uint32
	helpful  []wcnf.Lit // see repairs
}

// A side is one bound of a sum, stated as a least value. Each has a search weight of its own.
type side struct {
	slack    int64   // the value less the bound; of a parity, -1 or 0
	weight   float64 // of a violation by 1
	reach    int64   // the greatest coefficient; with that much slack, no flip matters
	unit     float32 // the first weight: a power of two, which keeps the scores exact
	from, to uint32  // its terms
	position uint32  // among the violated
	bound    int64
	parity   bool
	count    bool // all its coefficients are 1
}

// membership is a variable's part in a side: the side, and the term's place in lits.
type membership struct{ side, term uint32 }

// build states the sums of f as sides.
func (s *sums) build(f *wcnf.Formula) {
	for i := range f.NumSums() {
		sum := f.Sum(i)
		if sum.Min > 0 || sum.Parity {
			s.addSide(sum, sum.Min, 0)
		}
		if total := sum.Total(); sum.Max < total && !sum.Parity {
			s.addSide(sum, total-sum.Max, 1)
		}
	}
	if len(s.sides) == 0 {
		return
	}
	s.sidesOf = flat.Gather(f.NumVars(), func(add func(int32, membership)) {
		for i, d := range s.sides {
			for t := d.from; t < d.to; t++ {
				add(int32(s.lits[t].Var()), membership{uint32(i), t})
			}
		}
	})
}

// addSide adds a least value for the sum's literals, or with a sign of 1 for their opposites.
func (s *sums) addSide(sum *wcnf.Sum, bound int64, sign wcnf.Lit) {
	d := side{bound: bound, parity: sum.Parity, from: uint32(len(s.lits))}
	var total float64
	for _, t := range sum.Terms {
		coef := min(t.Coef, max(bound, 1)) // more would not help
		s.lits, s.coefs = append(s.lits, t.Lit^sign), append(s.coefs, coef)
		d.reach, total = max(d.reach, coef), total+float64(coef)
	}
	d.to, d.count = uint32(len(s.lits)), d.reach == 1
	d.unit = float32(math.Exp2(-math.Round(math.Log2(max(total, 1) / float64(max(len(sum.Terms), 1))))))
	s.sides = append(s.sides, d)
}

// relief returns by how much the violation falls if a term that is true or false is flipped.
func (d *side) relief(slack, coef int64, holds bool) int64 {
	switch {
	case d.parity:
		return -2*slack - 1
	case holds:
		coef = -coef
	}
	return min(slack+coef, 0) - min(slack, 0)
}

// restartSums gives each side its first weight, at the current assignment.
func (e *Engine) restartSums() {
	e.violated = e.violated[:0]
	for i := range e.sides {
		d := &e.sides[i]
		d.slack, d.weight = -d.bound, 0
		for t := d.from; t < d.to; t++ {
			if e.values.Holds(e.lits[t]) {
				d.slack += e.coefs[t]
			}
		}
		if d.parity {
			d.slack = -(d.slack & 1)
		}
		if d.slack < 0 {
			e.enlistSide(uint32(i), d)
		}
		e.raiseSide(d, 1)
	}
}

// raiseSide adds steps to a side's weight.
func (e *Engine) raiseSide(d *side, steps int32) {
	delta := float64(steps) * float64(d.unit)
	d.weight += delta
	for t := d.from; t < d.to; t++ {
		l := e.lits[t]
		e.shift(l.Var(), delta*float64(d.relief(d.slack, e.coefs[t], e.values.Holds(l))))
	}
	e.ticks += int64(2 + d.to - d.from)
}

// flipInSums updates the sides of a variable that has been inverted, and returns the ticks.
func (e *Engine) flipInSums(v wcnf.Var) (ticks int) {
	for _, m := range e.sidesOf.Of(int32(v)) {
		d := unchecked.At(e.sides, m.side)
		before := d.slack
		switch coef := *unchecked.At(e.coefs, m.term); {
		case d.parity:
			d.slack = -1 - before
		case e.values.Holds(*unchecked.At(e.lits, m.term)):
			d.slack += coef
		default:
			d.slack -= coef
		}
		if ticks += 2; min(before, d.slack) < d.reach {
			ticks += e.rescore(d, before, v)
		}
		if before >= 0 && d.slack < 0 {
			e.enlistSide(m.side, d)
		} else if before < 0 && d.slack >= 0 {
			e.delistSide(d)
		}
	}
	return ticks
}

// rescore updates the variables other than v for a side's new slack, and returns the ticks.
func (e *Engine) rescore(d *side, before int64, v wcnf.Var) int {
	least, lits := min(before, d.slack), e.lits[d.from:d.to]
	if d.count {
		// All true literals change alike, and all false ones.
		change := [2]float64{}
		for holds := range change {
			change[holds] = d.weight * float64(d.relief(d.slack, 1, holds == 1)-d.relief(before, 1, holds == 1))
		}
		if change == [2]float64{} {
			return 0
		}
		for _, l := range lits {
			delta := change[0]
			if e.values.Holds(l) {
				delta = change[1]
			}
			if delta != 0 && l.Var() != v {
				e.shift(l.Var(), delta)
			}
		}
		return len(lits)
	}
	for i, coef := range e.coefs[d.from:d.to] {
		if coef <= least {
			return 2 * i
		}
		l := lits[i]
		holds := e.values.Holds(l)
		if change := d.relief(d.slack, coef, holds) - d.relief(before, coef, holds); change != 0 && l.Var() != v {
			e.shift(l.Var(), d.weight*float64(change))
		}
	}
	return 2 * len(lits)
}

// shift changes a hard score either way.
func (e *Engine) shift(v wcnf.Var, delta float64) {
	x := unchecked.At(e.vars, v)
	x.score[Hard] += delta
	e.classify(v, x)
}

func (s *sums) enlistSide(i uint32, d *side) {
	d.position, s.violated = uint32(len(s.violated)), append(s.violated, i)
}

func (s *sums) delistSide(d *side) {
	last := s.violated[len(s.violated)-1]
	s.violated[d.position], s.sides[last].position = last, d.position
	s.violated = s.violated[:len(s.violated)-1]
}

// repairs returns the literals whose flip would bring a violated side nearer to its bound, until the next call.
func (e *Engine) repairs(i uint32) []wcnf.Lit {
	d := &e.sides[i]
	e.helpful = e.helpful[:0]
	for _, l := range e.lits[d.from:d.to] {
		if d.parity || !e.values.Holds(l) {
			e.helpful = append(e.helpful, l)
		}
	}
	e.ticks += int64(d.to - d.from)
	return e.helpful
}
