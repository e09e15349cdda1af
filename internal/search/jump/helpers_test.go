package jump

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// testJudge keeps the best solution that it is shown.
type testJudge struct {
	t    *testing.T
	f    *wcnf.Formula
	best wcnf.Assignment
	cost uint64
}

func newJudge(t *testing.T, f *wcnf.Formula) *testJudge {
	return &testJudge{t: t, f: f, cost: search.NoCost}
}

func (j *testJudge) Cost() uint64      { return j.cost }
func (j *testJudge) RaiseBound(uint64) { j.t.Error("local search raised the bound") }

func (j *testJudge) CopyBest(dst wcnf.Assignment) uint64 {
	copy(dst, j.best)
	return j.cost
}

func (j *testJudge) Absorb(a wcnf.Assignment) bool { return j.Offer(a) }

func (j *testJudge) Offer(a wcnf.Assignment) bool {
	cost, err := j.f.Cost(a)
	if err != nil || cost >= j.cost {
		return false
	}
	j.best, j.cost = slices.Clone(a), cost
	return true
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 7)) }

func build(b *wcnf.Builder) *wcnf.Formula {
	f, err := b.Build()
	if err != nil {
		panic(err)
	}
	return f
}

// problem returns a small formula whose sums are hard: a random one, or one made of the shapes that a model looks for.
func problem(seed uint64) *wcnf.Formula {
	if seed%10 == 9 {
		return ordered(seeded(seed))
	}
	if seed%2 == 1 {
		return shaped(seeded(seed))
	}
	f := brute.WithSums(seed, 10)
	var b wcnf.Builder
	b.Declare(f.NumVars())
	for c := range f.NumClauses() {
		b.Add(f.Weight(c), f.Clause(c)...)
	}
	for i := range f.NumSums() {
		if s := f.Sum(i); s.Weight == wcnf.Hard {
			b.AddSum(*s)
		}
	}
	return build(&b)
}

// shaped has two groups of three, an integer of three digits, and three variables in random roles.
func shaped(rng *rand.Rand) *wcnf.Formula {
	var b wcnf.Builder
	var x [12]wcnf.Lit
	b.Declare(len(x))
	for i, v := range rng.Perm(len(x)) {
		x[i] = wcnf.Var(v).Lit(rng.IntN(4) > 0)
	}
	var objective []wcnf.Term
	charge := func(price uint64, l wcnf.Lit) {
		b.Add(price, l.Not())
		objective = append(objective, wcnf.Term{Coef: int64(price), Lit: l})
	}
	terms := func(lits []wcnf.Lit, largest int64) (terms []wcnf.Term) {
		for _, l := range lits {
			terms = append(terms, wcnf.Term{Coef: 1 + rng.Int64N(largest), Lit: l})
		}
		return terms
	}
	add := func(least, most int64, parts ...[]wcnf.Term) {
		b.AddSum(wcnf.Sum{Terms: slices.Concat(parts...), Min: least, Max: most, Weight: wcnf.Hard})
	}
	for _, group := range [][]wcnf.Lit{x[:3], x[3:6]} {
		add(rng.Int64N(2), 1, terms(group, 1))
		if rng.IntN(2) == 0 {
			b.Add(wcnf.Hard, group...)
		}
		for _, l := range group {
			charge(rng.Uint64N(6), l)
		}
	}
	base, price := 1+rng.Int64N(2), rng.Uint64N(2)
	integer := func(unit int64) []wcnf.Term {
		return []wcnf.Term{{Coef: unit, Lit: x[6]}, {Coef: unit * base, Lit: x[7]}, {Coef: unit * base * base, Lit: x[8]}}
	}
	for _, digit := range integer(1) {
		charge(price*uint64(digit.Coef), digit.Lit)
	}
	sums := rng.IntN(3)
	if odd := rng.Int64N(2); sums == 0 {
		add(odd, odd, terms(x[rng.IntN(2):6], 1), integer(-2))
	}
	for range sums {
		bound := rng.Int64N(4)
		add(bound, bound+rng.Int64N(3)/2, terms(x[:6], 1+rng.Int64N(3)), integer([]int64{-2, -1, 1}[rng.IntN(3)]))
	}
	for i, y := range x[9:] {
		charge(rng.Uint64N(4), y)
		switch rng.IntN(4) {
		case 0:
			for j := range 3 {
				b.Add(wcnf.Hard, x[j].Not(), x[3+rng.IntN(3)].Not(), y)
			}
		case 1:
			b.Add(wcnf.Hard, x[rng.IntN(3)].Not(), y)
			b.Add(wcnf.Hard, x[rng.IntN(10+i)].Not(), y)
			add(math.MinInt64, 3+rng.Int64N(3), terms([]wcnf.Lit{y, x[0], x[3], x[4], x[9+rng.IntN(3)]}, 3))
		case 2:
			add(math.MinInt64, 0, terms(x[2:5], 2), []wcnf.Term{{Coef: -2 - rng.Int64N(6), Lit: y}})
		default:
			b.Add(wcnf.Hard, y, x[rng.IntN(len(x))])
		}
	}
	if rng.IntN(4) == 0 {
		add(0, 5+rng.Int64N(10), objective)
	}
	return build(&b)
}

// ordered has three ranks of two digits, and rewards for putting one above another.
func ordered(rng *rand.Rand) *wcnf.Formula {
	var b wcnf.Builder
	rank := func(i int, sign int64) []wcnf.Term {
		return []wcnf.Term{{Coef: sign, Lit: wcnf.Var(2 * i).Pos()}, {Coef: 2 * sign, Lit: wcnf.Var(2*i + 1).Pos()}}
	}
	for i := range 6 {
		from, to := i%3, (i+1+i/3)%3
		guard, gap, big := wcnf.Var(6+i).Lit(rng.IntN(2) == 0), 1+rng.Int64N(3)/2, 5+rng.Int64N(3)-rng.Int64N(30)/29*3
		terms := slices.Concat(rank(to, 1), rank(from, -1), []wcnf.Term{{Coef: big, Lit: guard.Not()}})
		b.AddSum(wcnf.Sum{Terms: terms, Min: gap, Max: math.MaxInt64, Weight: wcnf.Hard})
		b.Add(1+rng.Uint64N(9), guard)
		b.Add(rng.Uint64N(3), guard.Not(), wcnf.Var(6+rng.IntN(6)).Pos())
	}
	b.AddSum(wcnf.Sum{Terms: rank(rng.IntN(3), 1), Min: rng.Int64N(2), Max: 2 + rng.Int64N(2), Weight: wcnf.Hard})
	return build(&b)
}

var defaults = params.All{}.Resolved().Jump
