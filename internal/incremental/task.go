package incremental

import (
	"math"
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

// Task is one level of a problem under a request, frozen as a formula. Its variables are the
// problem's, and then those that keep the costs of the higher levels under their ceilings.
type Task struct {
	*wcnf.Formula
	numOwn  int
	derived []wcnf.Sum // for each further variable, when it is false
	carries []carry
}

// A carry is a number in binary: how many times the base the low digits' sum is above its maximum.
type carry struct {
	low  wcnf.Sum
	bits []wcnf.Var
}

// carryBase splits the weights of a level that are too large for one sum.
const carryBase = 1 << 8

// Task returns the level that follows those that have a ceiling, counting from the highest priority.
func (p *Problem) Task(r Request, ceilings []uint64) (*Task, error) {
	t, priorities := &Task{numOwn: p.numVars}, p.Priorities()
	var b wcnf.Builder
	b.Grow(spacious(p.Len()+len(r.Assumptions)), spacious(len(p.lits)+len(r.Assumptions)))
	paid := make([][]weighted, len(ceilings))
	for c, k := range p.constraints {
		clause, sum := p.body(c)
		i := len(ceilings)
		if k.weight != wcnf.Hard && len(priorities) > 1 {
			i, _ = p.levelOf(p.Priority(c))
		}
		switch {
		case k.weight == 0 || i > len(ceilings):
		case i < len(ceilings):
			paid[i] = append(paid[i], weighted{t.indicate(&b, clause, sum), k.weight})
		case sum != nil:
			s := *sum
			s.Weight = k.weight
			b.AddSum(s)
		default:
			b.Add(k.weight, clause...)
		}
	}
	for _, l := range r.Assumptions {
		b.Add(wcnf.Hard, l)
	}
	for _, clause := range r.clauses() {
		b.Add(wcnf.Hard, clause...)
	}
	next := wcnf.Var(t.numOwn + len(t.derived))
	for i, ceiling := range ceilings {
		next = t.limit(&b, paid[i], ceiling, next)
	}
	b.Declare(int(next))
	var err error
	t.Formula, err = b.Build()
	return t, err
}

type weighted struct {
	lit    wcnf.Lit
	weight uint64
}

// indicate returns a literal that is true wherever a soft clause or sum is violated.
func (t *Task) indicate(b *wcnf.Builder, clause []wcnf.Lit, sum *wcnf.Sum) wcnf.Lit {
	if sum == nil && len(clause) == 1 {
		return clause[0].Not()
	}
	violated := wcnf.Var(t.numOwn + len(t.derived)).Pos()
	if sum == nil {
		b.Add(wcnf.Hard, append(clause[:len(clause):len(clause)], violated)...)
		sum = &wcnf.Sum{Min: 1, Max: math.MaxInt64}
		for _, l := range clause {
			sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1, Lit: l})
		}
	} else {
		t.relax(b, *sum, violated)
	}
	t.derived = append(t.derived, *sum)
	return violated
}

// relax adds hard sums that make a sum in normal form hold unless violated does.
func (t *Task) relax(b *wcnf.Builder, sum wcnf.Sum, violated wcnf.Lit) {
	with := func(coef int64) []wcnf.Term {
		return append(sum.Terms[:len(sum.Terms):len(sum.Terms)], wcnf.Term{Coef: coef, Lit: violated})
	}
	if sum.Parity {
		b.AddSum(wcnf.Sum{Terms: with(1), Min: sum.Min, Parity: true, Weight: wcnf.Hard})
		return
	}
	if sum.Min > 0 {
		b.AddSum(wcnf.Sum{Terms: with(sum.Min), Min: sum.Min, Max: math.MaxInt64, Weight: wcnf.Hard})
	}
	if excess := sum.Total() - sum.Max; excess > 0 {
		b.AddSum(wcnf.Sum{Terms: with(-excess), Min: math.MinInt64, Max: sum.Max, Weight: wcnf.Hard})
	}
}

// limit keeps the weights of the true literals at or under the ceiling. It numbers any
// variables that it needs from next, and returns the one after them.
func (t *Task) limit(b *wcnf.Builder, paid []weighted, ceiling uint64, next wcnf.Var) wcnf.Var {
	atMost := func(digit func(uint64) uint64) wcnf.Sum {
		s := wcnf.Sum{Min: math.MinInt64, Max: int64(digit(ceiling)), Weight: wcnf.Hard}
		for _, p := range paid {
			s.Terms = append(s.Terms, wcnf.Term{Coef: int64(digit(p.weight)), Lit: p.lit})
		}
		return s
	}
	var total uint64
	for _, p := range paid {
		total += p.weight
	}
	if total <= uint64(wcnf.MaxSum) {
		b.AddSum(atMost(func(w uint64) uint64 { return w }))
		return next
	}
	low, high := atMost(func(w uint64) uint64 { return w % carryBase }), atMost(func(w uint64) uint64 { return w / carryBase })
	c := carry{low: low}
	for bit := range bits.Len(uint(len(paid))) {
		low.Terms = append(low.Terms, wcnf.Term{Coef: -carryBase << bit, Lit: next.Pos()})
		high.Terms = append(high.Terms, wcnf.Term{Coef: 1 << bit, Lit: next.Pos()})
		c.bits, next = append(c.bits, next), next+1
	}
	b.AddSum(low)
	b.AddSum(high)
	t.carries = append(t.carries, c)
	return next
}

// Extend returns a copy of an assignment of the problem, with the values that it gives the further variables.
func (t *Task) Extend(a wcnf.Assignment) wcnf.Assignment {
	all := make(wcnf.Assignment, t.NumVars())
	copy(all[:t.numOwn], a)
	for i := range t.derived {
		all[t.numOwn+i] = t.derived[i].Violation(t.derived[i].Value(all)) > 0
	}
	for _, c := range t.carries {
		times := (c.low.Value(all) - c.low.Max + carryBase - 1) / carryBase
		for bit, v := range c.bits {
			all[v] = times>>bit&1 == 1
		}
	}
	return all
}
