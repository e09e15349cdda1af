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

// mixed has groups of either sign, free variables, soft clauses of up to four literals, and so many side clauses.
func mixed(t *testing.T, seed uint64, heaviest uint64, sides int) *search.Env {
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
		b.Add(1+rng.Uint64N(heaviest), brute.Clause(rng, vars, 1+rng.IntN(4))...)
	}
	for sides > 0 {
		if clause := brute.Clause(rng, vars, 1+rng.IntN(4)); a.Satisfies(clause) {
			b.Add(wcnf.Hard, clause...)
			sides--
		}
	}
	return envAt(t, &b, a)
}

func TestAnnealingNearlyAlwaysFindsTheOptimum(t *testing.T) {
	var missed []uint64
	for seed := range uint64(60) {
		env := mixed(t, seed, []uint64{1, 100, wcnf.MaxTotalWeight / 50}[seed%3], int(seed%4))
		_, want := brute.Optimum(env.Formula)
		if New(env).Run(300_000); env.Cost() != want {
			missed = append(missed, seed)
		}
	}
	if len(missed) > 2 {
		t.Errorf("it misses on the seeds %v", missed)
	}
}

func TestAFieldIsWhatItsSpinCosts(t *testing.T) {
	for seed := range uint64(30) {
		env := mixed(t, seed, 100, int(seed%4))
		f, s := env.Formula, newSearch(env)
		s.beginCycle(1, 1)
		for range 20 {
			s.sweep(int64(s.first))
		}
		s.copyTo(s.values, s.on)
		if _, err := f.Cost(s.values); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		hard := findConstraints(f)
		scaled, _ := scaledWeights(f, hard.sideDegree)
		costWith := func(l wcnf.Lit) (cost int32) {
			a := slices.Clone(s.values)
			a.Set(l)
			for c := range f.NumClauses() {
				if (!f.IsHard(c) || hard.isSide[c]) && !a.Satisfies(f.Clause(c)) {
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

// triangle has three cells whose colours differ, and would cost much if they did not.
func triangle(b *wcnf.Builder) wcnf.Assignment {
	a, differ := colouring(b, 0, 1, 2)
	differ(1000, 0, 1)
	differ(1000, 1, 2)
	differ(1000, 0, 2)
	return a
}

func TestAKempeChainPassesWhereNoSingleChangeCan(t *testing.T) {
	var b wcnf.Builder
	a := triangle(&b)
	b.Soft(1, -1)
	s := newSearch(envAt(t, &b, a))
	s.load(a)
	for range 50 {
		s.heatBath(s.groups, 0)
	}
	if s.copyTo(s.values, s.on); !s.values[0] {
		t.Fatal("a single change got through")
	}
	for s.potts = nil; s.ticks < 10_000; {
		s.sweep(0)
	}
	s.copyTo(s.values, s.on)
	if cost, err := s.judge.(*search.Env).Formula.Cost(s.values); cost != 0 || err != nil {
		t.Errorf("cost %d, error %v", cost, err)
	}
}

func TestWhatIsNoGroupIsASideClause(t *testing.T) {
	for name, hard := range map[string][][]int{
		"a clause without exclusions":    {{7, 8, 9}},
		"an exclusion is missing":        {{7, 8, 9}, {-7, -8}, {-7, -9}},
		"an exclusion between groups":    {{-1, -4}},
		"an implication within a group":  {{-1, 2}},
		"a group that overlaps another":  {{1, 7, 8}, {-1, -7}, {-1, -8}, {-7, -8}},
		"a pair that may both be chosen": {{7, 8}},
		"a forbidden choice":             {{-2}},
	} {
		var b wcnf.Builder
		_, differ := colouring(&b, 0, 0)
		for _, clause := range hard {
			b.Hard(clause...)
		}
		differ(1, 0, 1)
		if f, _ := b.Build(); Suits(f) {
			t.Errorf("it suits %s, beside three soft clauses", name)
		}
		b.Reset()
		_, differ = colouring(&b, 0, 0)
		for _, clause := range hard {
			b.Hard(clause...)
		}
		for range 6 {
			differ(1, 0, 1)
		}
		f, _ := b.Build()
		if found := findConstraints(f); found == nil || len(found.groups) != 2 || found.sides != len(hard) {
			t.Errorf("%s, beside many soft clauses: %+v", name, found)
		}
	}
}

func TestNoSweepBreaksASideClause(t *testing.T) {
	for seed := range uint64(300) {
		env := mixed(t, seed, []uint64{1, 100, wcnf.MaxTotalWeight / 50}[seed%3], 6)
		s := newSearch(env)
		s.beginCycle(1, s.params.Hottest)
		for range 50 {
			s.sweep(int64(s.first))
			s.copyTo(s.values, s.on)
			if _, feasible := brute.Evaluate(env.Formula, s.values); !feasible {
				t.Fatalf("seed %d: %v is no solution", seed, s.values)
			}
		}
	}
}

// Trading the colours of the first two cells would gain, and breaks the clause only if both change.
func TestAKempeChainKeepsALongSideClause(t *testing.T) {
	var b wcnf.Builder
	a := triangle(&b)
	b.Soft(1, 2)
	b.Hard(-2, -4, -9)
	env := envAt(t, &b, a)
	s := newSearch(env)
	for range 50 {
		s.load(a)
		s.tryChain(0, 0)
		s.copyTo(s.values, s.on)
		if _, feasible := brute.Evaluate(env.Formula, s.values); !feasible {
			t.Fatalf("%v is no solution", s.values)
		}
	}
}

// In the ground state of a ring, a flip breaks two couplings.
func TestAFewHeavyClausesDoNotRaiseTheTemperature(t *testing.T) {
	const spins = 200
	for _, weight := range []uint64{wcnf.Hard, 1e6} {
		var b wcnf.Builder
		for v := 1; v <= spins; v++ {
			b.Soft(8, v, -(v%spins + 1))
			b.Soft(8, -v, v%spins+1)
			if v%20 == 0 {
				b.Add(weight, wcnf.Var(v-1).Neg(), wcnf.Var(v-2).Pos(), wcnf.Var(v-3).Pos())
			}
		}
		env := envAt(t, &b, make(wcnf.Assignment, spins))
		s := newSearch(env)
		s.load(make(wcnf.Assignment, spins))
		scaled, _ := scaledWeights(env.Formula, findConstraints(env.Formula).sideDegree)
		if got, want := s.meanLoss(), 2*float64(scaled(0)); got != want {
			t.Errorf("weight %d: the mean loss is %v, want %v", weight, got, want)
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
			if spent, more = c.Run(1); !c.last {
				clock += float64(spent)
			} else {
				clock += slowdown * float64(spent)
			}
		}
		if !c.last || clock > limit || clock < limit*0.7 || env.Cost() >= c.before {
			t.Errorf("slowdown %v: the cycles took %v ticks; the last went from %d to %d", slowdown, clock, c.before, env.Cost())
		}
	}
}
