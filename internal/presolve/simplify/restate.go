package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/wcnf"
)

// A restatement has made the sums of a formula hard and tidy. It keeps the variables' names, and adds new ones after them.
type restatement struct {
	dense      *Reduction       // from the input to the formula that was restated
	encoding   *encode.Encoding // of the soft sums that have no room for an indicator
	indicators []wcnf.Sum       // for each later variable, the sum that holds exactly if it is true
	carries    []carry
	numVars    int
}

// normalizeSums tidies the sums of a formula that is otherwise normal.
func normalizeSums(dense *Reduction) *Reduction {
	// An indicator's coefficient may double the total.
	tooLarge := func(s *wcnf.Sum) bool { return s.Weight != wcnf.Hard && s.Total() > wcnf.MaxSum/2 }
	encoding, err := encode.Some(dense.Formula, tooLarge)
	if err != nil {
		panic("simplify: " + err.Error())
	}
	f := encoding.Formula
	re := &restatement{dense: dense, encoding: encoding, numVars: f.NumVars()}
	var list sumList
	for i := range f.NumSums() {
		if sum := *f.Sum(i); sum.Weight == wcnf.Hard {
			list.sums = append(list.sums, sum)
		} else {
			re.harden(&list, sum)
		}
	}
	absorbed := list.absorbClauses(f)
	list.join()
	re.carries = list.recoverParities(f, re.numVars)
	list.tidy()
	work := int64(tidyTicks * f.NumTerms())
	if !list.changed && f == dense.Formula {
		dense.Work += work
		return dense
	}

	var b wcnf.Builder
	b.Declare(re.numVars)
	b.Grow(f.NumClauses(), f.NumLits())
	for c := range f.NumClauses() {
		if !absorbed[c] {
			b.Add(f.Weight(c), f.Clause(c)...)
		}
	}
	list.addTo(&b, func(l wcnf.Lit) wcnf.Lit { return l })
	r := normalizeClauses(build(&b))
	r.Offset += dense.Offset
	r.Work += dense.Work + 2*work
	r.restatement = re
	return r
}

// harden replaces a soft sum by a soft clause, with the hard sums that define its literal.
func (re *restatement) harden(list *sumList, sum wcnf.Sum) {
	list.changed = true
	weight, total := sum.Weight, sum.Total()
	sum.Weight = wcnf.Hard
	switch {
	case weight == 0:
	case sum.Min > sum.Max:
		list.addClause(weight)
	case sum.Parity:
		holds := re.indicate(sum)
		sum.Terms = append(slices.Clip(sum.Terms), wcnf.Term{Coef: 1, Lit: holds.Not()})
		list.sums = append(list.sums, sum)
		list.addClause(weight, holds)
	case sum.Min == 0 && sum.Max == total:
	case sum.Min == 0:
		re.chargeBelow(list, negated(sum), weight)
	case sum.Max == total:
		re.chargeBelow(list, sum, weight)
	default:
		enough, few, holds := re.atLeast(list, sum), re.atLeast(list, negated(sum)), re.indicate(sum)
		list.addClause(wcnf.Hard, holds.Not(), enough)
		list.addClause(wcnf.Hard, holds.Not(), few)
		list.addClause(wcnf.Hard, holds, enough.Not(), few.Not())
		list.addClause(weight, holds)
	}
}

// chargeBelow makes it cost the weight to fall short of the sum's Min.
func (re *restatement) chargeBelow(list *sumList, sum wcnf.Sum, weight uint64) {
	if sum.Terms[len(sum.Terms)-1].Coef >= sum.Min {
		list.addClause(weight, literalsOf(sum.Terms)...)
	} else {
		list.addClause(weight, re.atLeast(list, sum))
	}
}

// atLeast returns a new literal that is true exactly if the sum reaches its Min.
func (re *restatement) atLeast(list *sumList, sum wcnf.Sum) wcnf.Lit {
	total := sum.Total()
	sum.Max = total
	reached := re.indicate(sum)
	for _, side := range [...]struct {
		sum    wcnf.Sum
		least  int64
		unless wcnf.Lit
	}{{sum, sum.Min, reached.Not()}, {negated(sum), total - sum.Min + 1, reached}} {
		terms := append(slices.Clip(side.sum.Terms), wcnf.Term{Coef: side.least, Lit: side.unless})
		sortTerms(terms)
		list.sums = append(list.sums, wcnf.Sum{Terms: terms, Min: side.least, Max: total + side.least, Weight: wcnf.Hard})
	}
	return reached
}

func (re *restatement) indicate(sum wcnf.Sum) wcnf.Lit {
	v := wcnf.Var(re.numVars)
	re.numVars++
	re.indicators = append(re.indicators, sum)
	return v.Pos()
}

// lift turns a solution of the restated formula, which it changes, into one of the input.
func (re *restatement) lift(a wcnf.Assignment) wcnf.Assignment {
	for _, c := range re.carries {
		c.fill(a)
	}
	return re.dense.Lift(a)
}

// project turns a solution of the input into one of the restated formula.
func (re *restatement) project(a wcnf.Assignment) wcnf.Assignment {
	a = re.encoding.Extend(re.dense.Project(a))
	for _, sum := range re.indicators {
		a = append(a, sum.Violation(sum.Value(a)) == 0)
	}
	return a
}

// origin numbers the new variables on from the input's.
func (re *restatement) origin(v wcnf.Var) wcnf.Var {
	if added := int(v) - re.dense.Formula.NumVars(); added >= 0 {
		return wcnf.Var(re.dense.inputVars + added)
	}
	return re.dense.Origin(v)
}
