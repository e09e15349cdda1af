package parity

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// system is a formula with a solution. Its first variables have prices.
type system struct {
	wcnf.Builder
	values wcnf.Assignment
}

// short states clause by clause the parity that the solution has.
func (s *system) short(vars ...wcnf.Var) {
	for pattern := range uint(1) << len(vars) {
		if bits.OnesCount(pattern)%2 == 1 {
			var clause []wcnf.Lit
			for i, v := range vars {
				clause = append(clause, v.Lit(s.values[v] == (pattern>>i&1 == 1)))
			}
			s.Add(wcnf.Hard, clause...)
		}
	}
}

// chain cuts a parity into gates.
func (s *system) chain(vars []wcnf.Var) {
	sum := vars[0]
	for _, v := range vars[1:] {
		s.values = append(s.values, s.values[sum] != s.values[v])
		next := wcnf.Var(len(s.values) - 1)
		s.short(sum, v, next)
		sum = next
	}
	s.short(sum)
}

func (s *system) env(t *testing.T) *search.Env {
	t.Helper()
	f, err := s.Build()
	if err != nil {
		t.Fatal(err)
	}
	reduction := simplify.Normalize(f)
	env := search.NewEnv(t.Context(), reduction.Formula, 1)
	if !env.Offer(reduction.Project(s.values)) {
		t.Fatal("the start is no solution")
	}
	return env
}

func TestItFindsTheCheapestSolutionOfASmallSystem(t *testing.T) {
	const priced = 9
	gains := 0
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := system{values: make(wcnf.Assignment, priced)}
		for v := range wcnf.Var(priced) {
			if s.values[v] = rng.IntN(2) == 0; v > 0 { // one is free, wherever it occurs
				s.Add(1+rng.Uint64N(20), v.Lit(rng.IntN(4) == 0))
			}
		}
		some := func(n int) (vars []wcnf.Var) {
			for _, v := range rng.Perm(priced)[:n] {
				vars = append(vars, wcnf.Var(v))
			}
			return vars
		}
		s.chain(some(4))
		s.chain(some(3))
		s.short(some(3 + rng.IntN(2))...)
		native := wcnf.Sum{Parity: true, Weight: wcnf.Hard}
		for _, v := range some(5) {
			native.Terms = append(native.Terms, wcnf.Term{Coef: 1, Lit: v.Lit(!s.values[v])})
		}
		s.AddSum(native)
		env := s.env(t)
		_, want := brute.Optimum(env.Formula)
		if env.Cost() > want {
			gains++
		}
		if New(env).Run(200_000); env.Cost() != want {
			t.Errorf("seed %d: cost %d, want %d", seed, env.Cost(), want)
		}
	}
	if gains < 10 {
		t.Errorf("only %d starts could be improved", gains)
	}
}

// A path must cross a grid, whose inner nodes have an even number of its edges.
// It starts along the first line, and the last is the cheapest: nothing in between gains.
func TestItFindsAShortestPathFarFromTheSolution(t *testing.T) {
	const side = 20
	var s system
	var nodes [side][side + 1][]wcnf.Var
	edge := func(weight uint64, used bool, ends ...*[]wcnf.Var) {
		v := wcnf.Var(len(s.values))
		s.values = append(s.values, used)
		s.Add(weight, v.Neg())
		for _, end := range ends {
			*end = append(*end, v)
		}
	}
	for y := range side {
		for x := range side {
			edge(cmp.Or(map[int]uint64{0: 2, side - 1: 1}[y], 5), y == 0, &nodes[y][x], &nodes[y][x+1])
			if x > 0 && y > 0 {
				edge(5, false, &nodes[y][x], &nodes[y-1][x])
			}
		}
	}
	var entrance []wcnf.Var
	for y := range side {
		entrance = append(entrance, nodes[y][0]...)
		for _, node := range nodes[y][1:side] {
			s.chain(node)
		}
	}
	s.chain(entrance)
	env := s.env(t)
	before := env.Cost()
	if New(env).Run(500_000); before != 2*side || env.Cost() != side {
		t.Errorf("the cost went from %d to %d, want %d", before, env.Cost(), side)
	}
}

func TestAMoveThatBreaksAnotherConstraintGivesWayToTheNextBest(t *testing.T) {
	s := system{values: wcnf.Assignment{true, false, false, false}}
	s.short(0, 1, 2)
	s.Hard(-2, 4)
	for v, weight := range []uint64{9, 1, 5, 100} {
		s.Soft(weight, -1-v)
	}
	env := s.env(t)
	if New(env).Run(100_000); env.Cost() != 5 {
		t.Errorf("cost %d, want 5", env.Cost())
	}
}

func TestItFindsTheCheapestSolutionUnderSideClauses(t *testing.T) {
	const priced, seeds = 10, 60
	missed := 0
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, 2))
		s := system{values: make(wcnf.Assignment, priced)}
		for v := range wcnf.Var(priced) {
			s.values[v] = rng.IntN(2) == 0
			s.Add(1+rng.Uint64N(20), v.Neg())
		}
		for range 3 {
			var vars []wcnf.Var
			for _, v := range rng.Perm(priced)[:4] {
				vars = append(vars, wcnf.Var(v))
			}
			s.short(vars...)
		}
		for _, weight := range []uint64{wcnf.Hard, wcnf.Hard, wcnf.Hard, 100} {
			if clause := brute.Clause(rng, priced, 3); s.values.Satisfies(clause) {
				s.Add(weight, clause...)
			}
		}
		env := s.env(t)
		_, want := brute.Optimum(env.Formula)
		env.RaiseBound(want) // so that it stops there
		if New(env).Run(500_000); env.Cost() != want {
			missed++
		}
	}
	if missed > seeds/5 {
		t.Errorf("it missed %d of %d", missed, seeds)
	}
}

// On a ring of parities, each step of the search works out a syndrome from a longer path.
func TestASearchOfFewNodesStillEndsInTime(t *testing.T) {
	const length = 20_000
	x := &extraction{price: slices.Repeat([]float64{1}, length)}
	for v := range int32(length) {
		x.parities.Add(v, (v+1)%length)
		x.parities.Close()
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, most := range map[context.Context]int64{t.Context(): 2_000_000, ended: 200_000} {
		d := newDecoder(newCode(x, make([]bool, length)), new(random.Source))
		d.decode(ctx, []int32{0, length / 2}, limits{cost: length, rows: 2, nodes: maxNodes, ticks: 1_000_000, greed: 1})
		if d.ticks > most {
			t.Errorf("it took %d ticks, want at most %d", d.ticks, most)
		}
	}
}

func TestAGateThatLacksAClauseIsNoParity(t *testing.T) {
	s := system{values: make(wcnf.Assignment, 3)}
	s.Hard(-1, 2, 3)
	s.Hard(1, -2, 3)
	s.Hard(1, 2, -3)
	s.Soft(1, -1, -2, -3)
	if New(s.env(t)) != nil {
		t.Error("there is a search")
	}
}
