package anneal

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// clustering has cells that pay for equal colours or for different ones, and for some colours outright.
// Each cell lists its colours in an order of its own, and may lack one. With a stray, a clause fits no Potts model.
func clustering(t *testing.T, seed uint64, cells, colours int, stray bool) *search.Env {
	var b wcnf.Builder
	var a wcnf.Assignment
	rng, has := rand.New(rand.NewPCG(seed, 2)), make([]map[int]wcnf.Lit, cells)
	for cell := range has {
		var group []wcnf.Lit
		has[cell] = map[int]wcnf.Lit{}
		for _, colour := range rng.Perm(colours)[rng.IntN(4)/3:] {
			l := wcnf.Var(len(a)).Lit(rng.IntN(2) == 0)
			has[cell][colour], a, group = l, append(a, l.IsPos() == (len(group) == 0)), append(group, l)
		}
		exactlyOne(&b, group...)
		if seed%2 == 0 {
			b.Add(1+rng.Uint64N(9), group[0])
		}
		for other := range cell {
			weight, attracts := 1+rng.Uint64N(9), rng.IntN(4) == 0
			for colour := range colours {
				x, mine := has[cell][colour]
				if y, theirs := has[other][colour]; mine && theirs && attracts {
					b.Add(weight, x.Not(), y)
				} else if mine && theirs {
					b.Add(weight, x.Not(), y.Not())
				}
			}
		}
	}
	if stray {
		b.Add(5, wcnf.Var(0).Pos(), wcnf.Var(1).Pos())
	}
	return envAt(t, &b, a)
}

// Cluster moves and the heat bath must each keep the Boltzmann distribution, or the schedule of temperatures means nothing.
func TestPottsRoundsVisitEachCostAsOftenAsEnumerationSays(t *testing.T) {
	const temperature, rounds = 4, 30_000
	for seed := range uint64(6) {
		env := clustering(t, seed, 4, 3+int(seed%3/2), false)
		f, s := env.Formula, newSearch(env)
		if s.potts == nil || len(s.potts.groups) != 4 {
			t.Fatalf("seed %d: the model is %+v", seed, s.potts)
		}
		want, total := map[uint64]float64{}, 0.0
		for bits := range 1 << f.NumVars() {
			for v := range s.values {
				s.values[v] = bits>>v&1 != 0
			}
			if cost, ok := brute.Evaluate(f, s.values); ok {
				want[cost], total = want[cost]+math.Exp(-float64(cost)/temperature), total+math.Exp(-float64(cost)/temperature)
			}
		}
		scaled, _ := scaledWeights(f, 0)
		soft := f.NumClauses() - 1
		s.beginCycle(1, 0)
		s.potts.load(s.model)
		s.potts.anneal(0, temperature*int64(scaled(soft))/int64(f.Weight(soft)), s.noise, &s.rng)
		for range rounds {
			s.potts.heatBath(&s.rng)
			s.potts.swapClusters(&s.rng)
			s.potts.store(s.model)
			s.copyTo(s.values, s.on)
			cost, err := f.Cost(s.values)
			if want[cost] -= total / rounds; err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		for cost, excess := range want {
			if math.Abs(excess) > 0.025*total {
				t.Errorf("seed %d: the share of cost %d is off by %.3f", seed, cost, excess/total)
			}
		}
	}
}

func TestAClusterMovePassesWhereNoSingleChangeCan(t *testing.T) {
	var b wcnf.Builder
	a := triangle(&b)
	b.Soft(1, -1)
	s := newSearch(envAt(t, &b, a))
	s.load(a)
	s.potts.load(s.model)
	s.potts.anneal(20, 1, s.noise, &s.rng)
	s.potts.store(s.model)
	s.copyTo(s.values, s.on)
	if cost, err := s.judge.(*search.Env).Formula.Cost(s.values); cost != 0 || err != nil {
		t.Errorf("cost %d, error %v", cost, err)
	}
}

func TestAGroupThatFitsNoPottsModelStillMoves(t *testing.T) {
	for seed := range uint64(6) {
		env := clustering(t, seed, 7, 3, true)
		s := newSearch(env)
		if s.potts == nil || len(s.potts.groups) != 6 {
			t.Fatalf("seed %d: the model is %+v", seed, s.potts)
		}
		status, model := new(optimize.Solver).Solve(sat.New(), env.Formula, nil, 1e9, 1)
		want, _ := env.Formula.Cost(model)
		if s.Run(2_000_000); status != wcnf.Optimal || env.Cost() != want {
			t.Errorf("seed %d: cost %d; the SAT search says %v at %d", seed, env.Cost(), status, want)
		}
	}
}

func TestCouplingsOfUnequalChoicesMakeNoPottsModel(t *testing.T) {
	for name, clause := range map[string][]int{"another colour": {-1, -5}, "another weight": {-1, -4}} {
		var b wcnf.Builder
		a := triangle(&b)
		if b.Soft(1, clause...); newSearch(envAt(t, &b, a)).potts != nil {
			t.Errorf("it found one despite %s", name)
		}
	}
}

// All cells of a path would gain much by trading colours, but the last lacks the one that it would get.
func TestAClusterNeverTakesAColourThatASiteLacks(t *testing.T) {
	const cells = 41
	var b wcnf.Builder
	start := make([]int, cells)
	for cell := range start {
		start[cell] = cell % 2
	}
	a, differ := colouring(&b, start...)
	for cell := range cells - 1 {
		differ(100, cell, cell+1)
		b.Soft(90, 3*cell+2-cell%2)
		b.Soft(300, -3*cell-3)
	}
	exactlyOne(&b, wcnf.Var(3*cells).Pos(), wcnf.Var(3*cells+1).Pos())
	b.Soft(100, -3*cells-1, -3*cells+1)
	b.Soft(100, -3*cells-2, -3*cells)
	s := newSearch(envAt(t, &b, append(a, true, false)))
	s.load(append(a, true, false))
	s.potts.load(s.model)
	s.potts.anneal(0, 1, s.noise, &s.rng)
	for range 100 {
		s.potts.swapClusters(&s.rng)
		for site, c := range s.potts.color {
			if s.potts.spins[site*s.potts.colors+int(c)] == noSpin {
				t.Fatalf("site %d has the colour %d", site, c)
			}
		}
	}
}
