package incremental

import (
	"math"
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Task is one level of a problem under a request, frozen as a formula. Its variables are the
// problem's, and then those that keep the costs of the higher levels under their ceilings.
type Task struct {
	*wcnf.Formula
	numOwn, numVars int
	indicators      []indicator
	carries         []carry

	// What it was made from.
	version, priority int
	request           Request
	numExcluded       int
	ceilings          []uint64
}

// isFor reports whether the task, which may be nil, is what Problem.Task would return.
func (t *Task) isFor(p *Problem, r Request, ceilings []uint64) bool {
	return t != nil && t.version == p.version && slices.Equal(t.ceilings, ceilings) && slices.Equal(t.request.Assumptions, r.Assumptions) &&
		t.numExcluded == len(r.clauses()) && (t.numExcluded == 0 || t.request.Excluded == r.Excluded)
}

// An indicator is a variable that stands for the violation of a clause, or of a sum if there is one.
type indicator struct {
	v      wcnf.Var
	clause []wcnf.Lit
	sum    *wcnf.Sum
}

// A carry is a number in binary: how many times the base the low digits' sum is above its maximum.
type carry struct {
	low  wcnf.Sum
	bits []wcnf.Var
}

// carryBase splits weights that are too large for one sum.
const carryBase = 1 << 8

// Task returns the level that follows those that have a ceiling, counting from the highest priority.
func (p *Problem) Task(r Request, ceilings []uint64) (*Task, error) {
	priorities := p.Priorities()
	t := &Task{numOwn: p.numVars, numVars: p.numVars, version: p.version, priority: priorities[len(ceilings)], request: r, numExcluded: len(r.clauses()), ceilings: ceilings}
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
	for i, ceiling := range ceilings {
		t.limit(&b, paid[i], ceiling)
	}
	b.Declare(t.numVars)
	var err error
	t.Formula, err = b.Build()
	return t, err
}

type weighted struct {
	lit    wcnf.Lit
	weight uint64
}

func (t *Task) newVar() wcnf.Var {
	t.numVars++
	return wcnf.Var(t.numVars - 1)
}

// indicate returns a literal that is true wherever a soft clause or sum is violated.
func (t *Task) indicate(b *wcnf.Builder, clause []wcnf.Lit, sum *wcnf.Sum) wcnf.Lit {
	if sum == nil && len(clause) == 1 {
		return clause[0].Not()
	}
	violated := t.newVar().Pos()
	switch {
	case sum == nil:
		b.Add(wcnf.Hard, append(slices.Clip(clause), violated)...)
	case sum.Parity:
		b.AddSum(wcnf.Sum{Terms: append(slices.Clip(sum.Terms), wcnf.Term{Coef: 1, Lit: violated}), Min: sum.Min, Parity: true, Weight: wcnf.Hard})
	default:
		total := sum.Total()
		for flip, excess := range []int64{total - sum.Max, sum.Min} { // of the terms, and of their negations
			terms := []weighted{{violated.Not(), uint64(excess)}}
			for _, term := range sum.Terms {
				terms = append(terms, weighted{term.Lit ^ wcnf.Lit(flip), uint64(term.Coef)})
			}
			t.limit(b, terms, uint64(total))
		}
	}
	t.indicators = append(t.indicators, indicator{violated.Var(), clause, sum})
	return violated
}

// limit keeps the weights of the true literals at or under the ceiling.
func (t *Task) limit(b *wcnf.Builder, paid []weighted, ceiling uint64) {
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
	if total <= ceiling {
		return
	}
	if total <= uint64(wcnf.MaxSum) {
		b.AddSum(atMost(func(w uint64) uint64 { return w }))
		return
	}
	low, high := atMost(func(w uint64) uint64 { return w % carryBase }), atMost(func(w uint64) uint64 { return w / carryBase })
	c := carry{low: low}
	for bit := range bits.Len(uint(len(paid))) {
		v := t.newVar()
		low.Terms = append(low.Terms, wcnf.Term{Coef: -carryBase << bit, Lit: v.Pos()})
		high.Terms = append(high.Terms, wcnf.Term{Coef: 1 << bit, Lit: v.Pos()})
		c.bits = append(c.bits, v)
	}
	b.AddSum(low)
	b.AddSum(high)
	t.carries = append(t.carries, c)
}

// Extend returns a copy of an assignment of the problem, with the values that it gives the further variables.
func (t *Task) Extend(a wcnf.Assignment) wcnf.Assignment {
	all := make(wcnf.Assignment, t.NumVars())
	copy(all[:t.numOwn], a)
	for _, i := range t.indicators {
		all[i.v] = !holds(i.clause, i.sum, all)
	}
	for _, c := range t.carries {
		times := (c.low.Value(all) - c.low.Max + carryBase - 1) / carryBase
		for bit, v := range c.bits {
			all[v] = times>>bit&1 == 1
		}
	}
	return all
}
