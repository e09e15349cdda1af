package bound

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// run gives a search a solution and some ticks.
func run(t *testing.T, create func(*search.Env) search.Search, f *wcnf.Formula, start wcnf.Assignment, ticks int64) (env *search.Env, more bool) {
	env = search.NewEnv(t.Context(), f, 1)
	if !env.Offer(start) {
		t.Fatal("the start is no solution")
	}
	s := create(env)
	for more = true; more && ticks > 0 && !env.Done(); {
		var spent int64
		spent, more = s.Run(1000)
		ticks -= spent
	}
	return env, more
}

// dearest returns the worst solution, or nil. From there a wrong bound cannot hide behind the incumbent's cost.
func dearest(f *wcnf.Formula) (worst wcnf.Assignment) {
	var highest uint64
	for bits := range 1 << f.NumVars() {
		a := make(wcnf.Assignment, f.NumVars())
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		if cost, ok := brute.Evaluate(f, a); ok && cost >= highest {
			worst, highest = a, cost
		}
	}
	return worst
}

func TestNoBoundExceedsTheOptimum(t *testing.T) {
	searches := map[string]func(*search.Env) search.Search{
		"relax": SharedRelax,
		"small regions": func(env *search.Env) search.Search {
			s := newRegions(env)
			s.size = 3
			return s
		},
		"branch and cut": func(env *search.Env) search.Search {
			s := newRelax(env)
			s.tree.LoadProgram(env.Formula, s.program, s.permanent, s.cut, env, env.Rand)
			s.phase = s.branch
			return s
		},
	}
	reached, beyondFloats, positive := map[string]int{}, map[string]int{}, 0
	for seed := range uint64(250) {
		for i, f := range []*wcnf.Formula{brute.Formula(seed, 9), brute.WithSums(seed, 8), brute.WithGroups(seed)} {
			f = simplify.Normalize(f).Formula
			_, optimum := brute.Optimum(f)
			if optimum == 0 {
				continue
			}
			positive++
			start := dearest(f)
			for name, create := range searches {
				env, _ := run(t, create, f, start, 50_000)
				if env.Bound > optimum {
					t.Fatalf("%s, seed %d, formula %d: a bound of %d on an optimum of %d", name, seed, i, env.Bound, optimum)
				}
				if env.Bound == optimum {
					reached[name]++
				}
				if env.Bound > 1<<53 {
					beyondFloats[name]++
				}
			}
		}
	}
	for name := range searches {
		if reached[name] < positive/3 || beyondFloats[name] < 20 {
			t.Errorf("%s reached %d of %d optima, and had %d bounds beyond 2^53", name, reached[name], positive, beyondFloats[name])
		}
	}
}

// strip returns a spin glass on a narrow planar grid, with its optimum by dynamic programming over the columns.
func strip(length int) (f *wcnf.Formula, optimum uint64) {
	const width = 4
	rng := rand.New(rand.NewPCG(1, 0))
	var b wcnf.Builder
	couple := func(u, v int) (cost func(x, y int) uint64) {
		weight, opposed := 1+rng.Uint64N(100), rng.IntN(2)
		b.Soft(weight, u+1, -(v+1)*(1-2*opposed))
		b.Soft(weight, -u-1, (v+1)*(1-2*opposed))
		return func(x, y int) uint64 { return weight * uint64((x^y^opposed)&1) }
	}
	var least [1 << width]uint64
	for column := range length {
		for k := 0; k < width && column > 0; k++ {
			cost, before := couple(width*(column-1)+k, width*column+k), least
			for spins := range least {
				least[spins] = min(before[spins]+cost(0, 0), before[spins^1<<k]+cost(0, 1))
			}
		}
		for k := range width - 1 {
			cost := couple(width*column+k, width*column+k+1)
			for spins := range least {
				least[spins] += cost(spins>>k, spins>>(k+1))
			}
		}
	}
	f, _ = b.Build()
	optimum = least[0]
	for _, cost := range least {
		optimum = min(optimum, cost)
	}
	return f, optimum
}

// All halves satisfy the clauses of a spin glass, but on a planar one the cycles' relaxation is exact.
func TestBoundsASpinGlass(t *testing.T) {
	f, optimum := strip(150)
	for name, c := range map[string]struct {
		create  func(*search.Env) search.Search
		percent uint64
	}{"relax": {SharedRelax, 98}, "regions": {func(env *search.Env) search.Search { return newRegions(env) }, 85}} {
		if env, _ := run(t, c.create, f, make(wcnf.Assignment, f.NumVars()), 2*trial); env.Bound > optimum || 100*env.Bound < c.percent*optimum {
			t.Errorf("%s: a bound of %d on an optimum of %d", name, env.Bound, optimum)
		}
	}
}

// triangles returns the colouring in two of separate triangles, with a price of 1 on each edge within a colour.
func triangles(count int) (*wcnf.Formula, wcnf.Assignment) {
	var b wcnf.Builder
	var start wcnf.Assignment
	for node := range 3 * count {
		next := node - node%3 + (node+1)%3
		b.Hard(2*node+1, 2*node+2)
		b.Soft(1, -2*node-1, -2*next-1)
		b.Soft(1, -2*node-2, -2*next-2)
		start = append(start, true, false)
	}
	f, _ := b.Build()
	return f, start
}

func TestAddsUpRegionsAndThenEnds(t *testing.T) {
	f, start := triangles(500)
	if env, more := run(t, SharedRegions, f, start, 10*trial); env.Bound != 500 || more {
		t.Errorf("a bound of %d on an optimum of 500; goes on: %v", env.Bound, more)
	}
}

// Twelve pigeons in eleven holes, with a price on each pair that shares one, are beyond propagation and the relaxation.
func TestRelaxEndsWhereItGainsNothing(t *testing.T) {
	const pigeons, holes = 12, 11
	var b wcnf.Builder
	start := make(wcnf.Assignment, pigeons*holes)
	for p := range pigeons {
		var places []int
		for h := range holes {
			places = append(places, p*holes+h+1)
			for q := range p {
				b.Soft(1, -(p*holes + h + 1), -(q*holes + h + 1))
			}
		}
		b.Hard(places...)
		start[p*holes+p%holes] = true
	}
	f, _ := b.Build()
	if env, more := run(t, SharedRelax, f, start, 2*trial); more || env.Bound > 0 {
		t.Errorf("a bound of %d; goes on: %v", env.Bound, more)
	}
}

// An auction of runs of goods, with its conflicts in pairs, has an exact relaxation only with the cliques.
func TestProvesAnAuctionByItsCliques(t *testing.T) {
	const goods, bids = 30, 150
	rng := rand.New(rand.NewPCG(1, 0))
	var b wcnf.Builder
	var first, end [bids]int
	var price [bids]uint64
	for i := range bids {
		first[i] = rng.IntN(goods - 3)
		end[i] = min(first[i]+2+rng.IntN(8), goods)
		price[i] = uint64(end[i]-first[i]) * (90 + rng.Uint64N(20))
		b.Soft(price[i], i+1)
		for k := range i {
			if first[k] < end[i] && first[i] < end[k] {
				b.Hard(-i-1, -k-1)
			}
		}
	}
	var revenue [goods + 1]uint64 // from the first so many goods
	for n := 1; n <= goods; n++ {
		revenue[n] = revenue[n-1]
		for i := range bids {
			if end[i] == n {
				revenue[n] = max(revenue[n], revenue[first[i]]+price[i])
			}
		}
	}
	f, _ := b.Build()
	optimum := f.SoftWeight() - revenue[goods]
	if env, _ := run(t, SharedRelax, f, make(wcnf.Assignment, bids), 10*trial); env.Bound != optimum || env.Cost() != optimum {
		t.Errorf("from %d to %d, and the optimum is %d", env.Bound, env.Cost(), optimum)
	}
}

// An independent set in a random graph has a good bound from its cliques, which then rises slowly.
func TestATreeKeepsItsShareForATrial(t *testing.T) {
	const nodes = 150
	rng := rand.New(rand.NewPCG(1, 0))
	var b wcnf.Builder
	for v := range nodes {
		b.Soft(100+rng.Uint64N(10), v+1)
		for u := range v {
			if rng.IntN(5) == 0 {
				b.Hard(-u-1, -v-1)
			}
		}
	}
	f, _ := b.Build()
	env := search.NewEnv(t.Context(), f, 1)
	env.Offer(make(wcnf.Assignment, nodes))
	s := newRelax(env)
	for s.work < 9*trial {
		if _, more := s.Run(trial / 10); !more || s.share != relaxShare {
			t.Fatalf("a share of %g after %d ticks; goes on: %v", s.share, s.work, more)
		}
	}
}

func TestTheFirstRoundsGetMoreOfTheRunAsALargeFormulaGrows(t *testing.T) {
	const literals = 18 // of a triangle
	for excess, want := range map[float64]float64{0.5: relaxShare, 1.25: 1.25 * relaxShare, 2: maxOpening * relaxShare} {
		f, _ := triangles(int(excess * search.LargeFormula / literals))
		if got := newRelax(search.NewEnv(t.Context(), f, 1)).share; math.Abs(got-want) > 1e-3 {
			t.Errorf("at %g times the size of a large formula the share is %g, want %g", excess, got, want)
		}
	}
}
