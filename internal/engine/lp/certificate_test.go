package lp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// optimumWith returns the least cost of a solution in which the literals hold, or Infeasible.
func optimumWith(f *wcnf.Formula, lits ...wcnf.Lit) uint64 {
	least, a := Infeasible, make(wcnf.Assignment, f.NumVars())
	for bits := range 1 << len(a) {
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		cost, ok := brute.Evaluate(f, a)
		for _, l := range lits {
			ok = ok && a.Holds(l)
		}
		if ok {
			least = min(least, cost)
		}
	}
	return least
}

func anyFormula(seed uint64) *wcnf.Formula {
	if seed%2 == 0 {
		return brute.Formula(seed, 7)
	}
	return brute.WithSums(seed, 7)
}

func TestNoMultipliersGiveAWrongBound(t *testing.T) {
	var s Simplex
	var c Certificate
	wild := []float64{0, 1, -1, 1e-30, 1e19, -1e19, 1e36, 1e300, math.Inf(1), math.Inf(-1), math.NaN()}
	for seed := range uint64(1000) {
		f, rng := anyFormula(seed), rand.New(rand.NewPCG(seed, 0))
		s.Load(f)
		fixed, l := brute.Clause(rng, f.NumVars(), rng.IntN(2)), brute.Clause(rng, f.NumVars(), 1)[0]
		for _, l := range fixed {
			s.Fix(l)
		}
		optimum, optimumIf := optimumWith(f, fixed...), optimumWith(f, append(fixed, l)...)
		s.Solve(math.Inf(1), ample)
		if bound := s.Prove(&c, fixed); bound > optimum {
			t.Fatalf("seed %d: the simplex method proves %d, and the optimum is %d", seed, bound, optimum)
		}
		multipliers := s.tau
		for i := range multipliers {
			multipliers[rng.IntN(i+1)] += wild[rng.IntN(len(wild)*(i+1)/len(multipliers)+1)%len(wild)] * rng.Float64()
			if bound := c.Check(s.program, multipliers, fixed); bound > optimum || c.BoundIf(l) > optimumIf {
				t.Fatalf("seed %d: %v prove %d and %d; the optima are %d and %d", seed, multipliers, bound, c.BoundIf(l), optimum, optimumIf)
			}
			if c.Refutes(s.program, multipliers, fixed) && optimum != Infeasible {
				t.Fatalf("seed %d: %v refute a formula that has a solution", seed, multipliers)
			}
		}
	}
}

// lagrangian returns the least value of the Lagrangian, rounded up, in fractions of any size.
func lagrangian(p *Program, multipliers []float64) *big.Int {
	whole := func(n uint64) *big.Rat { return new(big.Rat).SetUint64(n) }
	total, costs := whole(p.constant), make([]*big.Rat, 2*p.NumColumns())
	for l := range costs {
		costs[l] = whole(p.PriceOf(wcnf.Lit(l)))
	}
	for i, multiplier := range multipliers {
		y, limit := new(big.Rat).SetFloat64(multiplier), p.rows[i].min
		if multiplier < 0 {
			limit = p.rows[i].max
		}
		total.Add(total, new(big.Rat).Mul(y, whole(uint64(limit))))
		lits, coefs := p.terms(i)
		for k, l := range lits {
			costs[l].Sub(costs[l], new(big.Rat).Mul(y, whole(uint64(coefs.at(k)))))
		}
	}
	for l := 0; l < len(costs); l += 2 {
		total.Add(total, costs[l+max(costs[l].Cmp(costs[l+1]), 0)])
	}
	below := new(big.Int).Div(new(big.Int).Neg(total.Num()), total.Denom())
	return below.Neg(below)
}

func TestCheckIsExact(t *testing.T) {
	var s Simplex
	var c Certificate
	beyondFloats := 0
	for seed := range uint64(1000) {
		s.Load(anyFormula(seed))
		s.Solve(math.Inf(1), ample)
		s.Prove(&c, nil)
		for i, y := range s.tau { // so that the certificate has nothing to round
			s.tau[i] = math.Round(math.Mod(y, 0x1p50)*16) / 16
		}
		want := lagrangian(s.program, s.tau)
		if got := c.Check(s.program, s.tau, nil); want.IsUint64() && got != want.Uint64() || want.Sign() < 0 && got != 0 {
			t.Fatalf("seed %d: got %d, want %v", seed, got, want)
		}
		if want.IsUint64() && want.BitLen() > 53 {
			beyondFloats++
		}
	}
	if beyondFloats < 20 {
		t.Errorf("only %d bounds were beyond 2^53", beyondFloats)
	}
}

// oddCycle returns the vertex cover of a cycle of 9 at a price of 2 each, and a program without rows.
// The edges alone give a bound of 9, and the optimum is 10.
func oddCycle() (*wcnf.Formula, *Program) {
	var b wcnf.Builder
	for v := range 9 {
		b.Hard(v+1, (v+1)%9+1)
	}
	for v := range 9 {
		b.Soft(2, -v-1)
	}
	f, _ := b.Build()
	return f, Price(f)
}

func TestBothMethodsFollowNewRows(t *testing.T) {
	var c Certificate
	for name, start := range map[string]func(*Program) (solve func() uint64){
		"simplex": func(p *Program) func() uint64 {
			var s Simplex
			s.LoadProgram(p)
			return func() uint64 {
				s.Revise(0)
				s.Solve(math.Inf(1), ample)
				return s.Prove(&c, nil)
			}
		},
		"multipliers": func(p *Program) func() uint64 {
			r := NewRough(p, new(int64))
			return func() uint64 {
				r.Revise(0)
				for n := range 200 {
					r.Sweep(n)
				}
				return r.Prove(&c)
			}
		},
	} {
		f, p := oddCycle()
		solve, all := start(p), []wcnf.Lit(nil)
		for v := range wcnf.Var(9) {
			p.AddClause(f, int(v))
			all = append(all, v.Pos())
		}
		p.AddAtLeast(1, all)
		if bound := solve(); bound != 9 {
			t.Errorf("%s: the edges give %d", name, bound)
		}
		if solve(); solve() != 9 || p.NumRows() != 9 {
			t.Errorf("%s: %d rows are left, and only the edges bind", name, p.NumRows())
		}
		if p.AddAtLeast(5, all); solve() != 10 {
			t.Errorf("%s: the cycle's row gives %d", name, solve())
		}
	}
}
