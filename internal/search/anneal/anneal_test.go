package anneal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func exactlyOne(b *wcnf.Builder, lits ...wcnf.Lit) {
	b.Add(wcnf.Hard, lits...)
	for i, l := range lits {
		for _, other := range lits[:i] {
			b.Add(wcnf.Hard, l.Not(), other.Not())
		}
	}
}

func envAt(t *testing.T, b *wcnf.Builder, a wcnf.Assignment) *search.Env {
	t.Helper()
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	reduction := simplify.Normalize(f)
	env := search.NewEnv(t.Context(), reduction.Formula, 1)
	if !env.Offer(reduction.Project(a)) {
		t.Fatal("the start is no solution")
	}
	return env
}

// mixed has groups of either sign, free variables, and soft clauses of up to that many literals.
func mixed(t *testing.T, seed uint64, heaviest uint64, longest int) *search.Env {
	const vars = 13
	rng, a := rand.New(rand.NewPCG(seed, 1)), make(wcnf.Assignment, vars)
	var b wcnf.Builder
	for v := wcnf.Var(0); v < 8; {
		var group []wcnf.Lit
		for range 2 + rng.IntN(3) {
			l := v.Lit(rng.IntN(2) == 0)
			a[v], group, v = l.IsPos() == (len(group) == 0), append(group, l), v+1
		}
		exactlyOne(&b, group...)
	}
	for range 50 {
		b.Add(1+rng.Uint64N(heaviest), brute.Clause(rng, vars, 1+rng.IntN(longest))...)
	}
	return envAt(t, &b, a)
}

func TestAnnealingNearlyAlwaysFindsTheOptimum(t *testing.T) {
	var missed []uint64
	for seed := range uint64(30) {
		env := mixed(t, seed, []uint64{1, 100, wcnf.MaxTotalWeight / 50}[seed%3], 4)
		_, want := brute.Optimum(env.Formula)
		if New(env).Run(300_000); env.Cost() != want {
			missed = append(missed, seed)
		}
	}
	if len(missed) > 1 {
		t.Errorf("it misses on the seeds %v", missed)
	}
}

func TestAFieldIsWhatItsSpinCosts(t *testing.T) {
	for seed := range uint64(30) {
		env := mixed(t, seed, 100, 4)
		f, s := env.Formula, newSearch(env)
		s.beginCycle(1, 1)
		for range 20 {
			s.sweep(int64(5 * s.first))
		}
		s.copyTo(s.values, s.on)
		if _, err := f.Cost(s.values); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		scaled := scaledWeights(f)
		costWith := func(l wcnf.Lit) (cost int32) {
			a := slices.Clone(s.values)
			a.Set(l)
			for c := range f.NumClauses() {
				if !f.IsHard(c) && !a.Satisfies(f.Clause(c)) {
					cost += scaled(c)
				}
			}
			return cost
		}
		for spin, l := range s.lits {
			if want := costWith(l) - costWith(l.Not()); s.field[spin] != want {
				t.Fatalf("seed %d: spin %d has the field %d, want %d", seed, spin, s.field[spin], want)
			}
		}
	}
}

// colouring has a variable for each of three colours of each cell, and starts each cell at a colour.
func colouring(b *wcnf.Builder, colours ...int) (a wcnf.Assignment, differ func(weight uint64, x, y int)) {
	a = make(wcnf.Assignment, 3*len(colours))
	for cell, colour := range colours {
		v := wcnf.Var(3 * cell)
		exactlyOne(b, v.Pos(), (v + 1).Pos(), (v + 2).Pos())
		a[3*cell+colour] = true
	}
	return a, func(weight uint64, x, y int) {
		for colour := 1; colour <= 3; colour++ {
			b.Soft(weight, -3*x-colour, -3*y-colour)
		}
	}
}

func TestAKempeChainPassesWhereNoSingleChangeCan(t *testing.T) {
	var b wcnf.Builder
	a, differ := colouring(&b, 0, 1, 2)
	differ(1000, 0, 1)
	differ(1000, 1, 2)
	differ(1000, 0, 2)
	b.Soft(1, -1)
	s := newSearch(envAt(t, &b, a))
	s.load(a)
	for range 50 {
		s.heatBath(s.groups, 0)
	}
	if s.copyTo(s.values, s.on); !s.values[0] {
		t.Fatal("a single change got through")
	}
	for range 50 {
		s.sweep(0)
	}
	s.copyTo(s.values, s.on)
	if cost, err := s.judge.(*search.Env).Formula.Cost(s.values); cost != 0 || err != nil {
		t.Errorf("cost %d, error %v", cost, err)
	}
}

func TestOtherHardClausesDoNotSuit(t *testing.T) {
	for name, hard := range map[string][][]int{
		"a clause without exclusions":    {{7, 8, 9}},
		"an exclusion is missing":        {{7, 8, 9}, {-7, -8}, {-7, -9}},
		"an exclusion between groups":    {{-1, -4}},
		"an implication within a group":  {{-1, 2}},
		"a group that overlaps another":  {{1, 7, 8}, {-1, -7}, {-1, -8}, {-7, -8}},
		"a pair that may both be chosen": {{7, 8}},
	} {
		var b wcnf.Builder
		colouring(&b, 0, 0)
		for _, clause := range hard {
			b.Hard(clause...)
		}
		if f, _ := b.Build(); Suits(f) {
			t.Errorf("it suits %s", name)
		}
	}
}

func TestCoolingEndsItsLastCycleWithinTheLimit(t *testing.T) {
	const cells, limit = 600, 6_000_000
	// The clock runs faster than the first cycles suggested, or it does not.
	for _, slowdown := range []float64{1, 1.5} {
		var b wcnf.Builder
		a, differ := colouring(&b, make([]int, cells)...)
		rng := rand.New(rand.NewPCG(1, 1))
		for i := range 4 * cells {
			differ(1+rng.Uint64N(100), i%cells, (i+1+rng.IntN(20))%cells)
		}
		env, clock := envAt(t, &b, a), 0.0
		env.Repeatable, env.SecondsLeft = true, func() float64 { return (limit - clock) / search.TicksPerSecond }
		c := NewCooling(env).(*cooling)
		for more := true; more; {
			var spent int64
			if spent, more = c.Run(1); c.cycles < 3 {
				clock += float64(spent)
			} else {
				clock += slowdown * float64(spent)
			}
		}
		if c.cycles != 3 || clock > limit || clock < limit*0.7 || env.Cost() >= c.before {
			t.Errorf("slowdown %v: %d cycles took %v ticks; the last went from %d to %d", slowdown, c.cycles, clock, c.before, env.Cost())
		}
	}
}
